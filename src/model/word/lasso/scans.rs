//! Scans on a lasso.
//!
//! A class without a still slot has fewer positions than the lasso has slots, so all of those are
//! followed at once. The word and the other classes are finitely many, and repeat in the end.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Lasso;
use super::column::Column;
use super::integers::{Int, gcd, product};
use super::links::{Link, Occurrence};
use super::rounds::Rounds;
use crate::base::budget::Stop;
use crate::model::logic::{Direction, Pattern, ScanKind, Scope};
use crate::model::word::scans::advance;
use crate::model::word::space::Operation::{And, AndNot, Or};
use crate::model::word::space::{Operation, Reach, Space};

/// How many rounds a scan follows, beyond one for each slot.
const MOST_ROUNDS: usize = 1 << 12;
const TOO_LONG: Stop = Stop::TooLarge("the number of rounds before the lasso repeats");

impl Lasso<'_> {
    pub(super) fn scanned(
        &self,
        kind: &ScanKind,
        scope: Scope,
        parts: &[&Column],
    ) -> Result<Column, Stop> {
        match *kind {
            ScanKind::Until(side) => self.until(scope, side, parts[0], parts[1]),
            ScanKind::AtLeast(count, Some(side)) => self.at_least(scope, side, count, parts[0]),
            ScanKind::AtLeast(count, None) => {
                let others = self.at_least(scope, Direction::Left, count - 1, parts[0])?;
                self.anywhere(scope, self.joined(others, And, parts[0])?)
            }
            ScanKind::Mismatch(ref pattern) => {
                let found = self.mismatches_in_still_scopes(scope, pattern, parts)?;
                match scope {
                    Scope::Word => Ok(found),
                    Scope::Class => {
                        self.joined(found, Or, &self.moving_mismatches(pattern, parts)?)
                    }
                }
            }
        }
    }

    fn joined(
        &self,
        mut column: Column,
        operation: Operation,
        other: &Column,
    ) -> Result<Column, Stop> {
        self.combine(&mut column, operation, other)?;
        Ok(column)
    }

    fn outside(&self, column: &Column) -> Column {
        let mut outside = column.clone();
        outside.negate();
        outside
    }

    fn links_of(&self, scope: Scope) -> Result<Cow<'_, [Link]>, Stop> {
        if scope == Scope::Class {
            return self.class_links().map(Cow::Borrowed);
        }
        let (len, start) = (self.word.len(), self.word.loop_start());
        let link = |slot: usize| match slot + 1 {
            next if next == len => Link::between([(slot, 0), (start, 1)], Rounds::ALL),
            next if slot < start => Link::once([(slot, 0), (next, 0)]),
            next => Link::between([(slot, 0), (next, 0)], Rounds::ALL),
        };
        Ok((0..len).map(link).collect())
    }

    /// The positions with a member of the column further to this side in their scope.
    fn beyond(&self, scope: Scope, side: Direction, column: &Column) -> Result<Column, Stop> {
        let mut found = match (scope, side) {
            (Scope::Word, Direction::Left) => self.after(column)?,
            (Scope::Word, Direction::Right) => self.before(column)?,
            (Scope::Class, Direction::Left) => self.linked(-1, column)?,
            (Scope::Class, Direction::Right) => self.linked(1, column)?,
        };
        let reach = Reach {
            left: side == Direction::Left,
            right: side == Direction::Right,
            same_value: (scope == Scope::Class).then_some(true),
            skips_class_neighbour: false,
        };
        if let Some((all, members)) = self.group(&self.constant(true))?.zip(self.group(column)?) {
            self.mark_reached(&all, &members, reach, &mut found)?;
        }
        Ok(found)
    }

    fn anywhere(&self, scope: Scope, column: Column) -> Result<Column, Stop> {
        let left = self.beyond(scope, Direction::Left, &column)?;
        let right = self.beyond(scope, Direction::Right, &column)?;
        self.joined(self.joined(column, Or, &left)?, Or, &right)
    }

    fn at_least(
        &self,
        scope: Scope,
        side: Direction,
        count: u32,
        part: &Column,
    ) -> Result<Column, Stop> {
        (0..count).try_fold(self.constant(true), |fewer, _| {
            self.beyond(scope, side, &self.joined(fewer, And, part)?)
        })
    }

    /// Spreads the truth from the goals. One that nothing shields serves all positions behind it at
    /// once; any other serves only a bounded number.
    fn until(
        &self,
        scope: Scope,
        side: Direction,
        hold: &Column,
        goal: &Column,
    ) -> Result<Column, Stop> {
        let shields = self.joined(self.outside(hold), AndNot, goal)?;
        let shielded = self.beyond(scope, side.opposite(), &shields)?;
        let open = self.joined(goal.clone(), AndNot, &shielded)?;
        let mut holds = self.joined(self.beyond(scope, side, &open)?, Or, goal)?;

        let (links, budget) = (self.links_of(scope)?, self.budget);
        let mine = usize::from(side == Direction::Left);
        let mut links = Vec::from_iter(links.iter());
        links.sort_by_key(|link| (link.meetings[mine].0, link.slots[mine]));
        if side == Direction::Right {
            links.reverse();
        }
        for _ in 0..MOST_ROUNDS + self.word.len() {
            let mut has_grown = false;
            for link in &links {
                let slot = link.slots[mine];
                let reached = self.confine(slot, link.facing(mine, &holds, budget)?);
                let reached = reached.combine(And, &hold.get(slot), budget)?;
                if !reached
                    .combine(AndNot, &holds.get(slot), budget)?
                    .is_empty()
                {
                    holds.set(slot, holds.get(slot).combine(Or, &reached, budget)?);
                    has_grown = true;
                }
            }
            if !has_grown {
                return Ok(holds);
            }
        }
        Err(TOO_LONG)
    }

    fn is_still(&self, slot: usize) -> bool {
        self.word.step(slot) == 0
    }

    /// A round from which the conditions and the links of the still scopes repeat, and a period.
    fn repetition(
        &self,
        scope: Scope,
        links: &[Link],
        conditions: &[&Column],
    ) -> Result<(Int, Int), Stop> {
        let counts = |slot: &usize| scope == Scope::Word || self.is_still(*slot);
        let (mut settled, mut period) = (0, 1);
        for link in links.iter().filter(|link| link.slots.iter().any(counts)) {
            settled =
                settled.max(link.meetings[0].0.max(link.meetings[1].0) + link.indices.tail().0);
        }
        for condition in conditions {
            for slot in (0..self.word.len()).filter(counts) {
                let (start, own) = condition.get(slot).tail();
                (settled, period) = (settled.max(start), product(period / gcd(period, own), own)?);
            }
        }
        Ok((settled + 1, period))
    }

    /// Reads the word, or each class with a still slot, until it ends, fails or repeats.
    fn mismatches_in_still_scopes(
        &self,
        scope: Scope,
        pattern: &Pattern,
        conditions: &[&Column],
    ) -> Result<Column, Stop> {
        let (links, slots) = (self.links_of(scope)?, 0..self.word.len());
        let (settled, period) = self.repetition(scope, &links, conditions)?;
        let mut leaving = vec![Vec::new(); slots.len()];
        links
            .iter()
            .for_each(|link| leaving[link.slots[0]].push(link));
        let value = |slot: usize| {
            if scope == Scope::Class {
                self.word.data[slot]
            } else {
                0
            }
        };
        let still = slots
            .clone()
            .filter(|&slot| scope == Scope::Word || self.is_still(slot));
        let mut unread = FxHashSet::from_iter(still.map(value));

        let mut found = vec![Vec::new(); slots.len()];
        for first in slots.filter(|&slot| unread.remove(&value(slot))) {
            let (mut slot, mut round): Occurrence = (first, 0);
            let (mut states, mut seen, mut rounds) = (pattern.start(), FxHashSet::default(), 0);
            loop {
                self.budget
                    .spend(16 + leaving[slot].len() + pattern.follow.len())?;
                states = advance(pattern, &states, |index| {
                    conditions[index].get(slot).contains(round)
                });
                let next = leaving[slot].iter().find_map(|link| link.after(round));
                let Some(next) = next.filter(|_| !states.is_clear()) else {
                    found[slot].extend(states.is_disjoint(&pattern.accepting).then_some(round));
                    break;
                };
                if next.1 > round {
                    if round > settled && !seen.insert((slot, round % period, states.clone())) {
                        break;
                    }
                    rounds += 1;
                    if rounds > MOST_ROUNDS * 64 + self.word.len() {
                        return Err(TOO_LONG);
                    }
                }
                (slot, round) = next;
            }
        }
        found.iter_mut().for_each(|rounds| rounds.sort_unstable());
        self.column(|slot| Ok(Rounds::listed(found[slot].iter().copied())))
            .map(Column::from)
    }

    /// Reads the first position of every other class, then the second, and so on.
    fn moving_mismatches(&self, pattern: &Pattern, conditions: &[&Column]) -> Result<Column, Stop> {
        let still = self.column(|slot| Ok(Rounds::Constant(self.is_still(slot))))?;
        let moving = self.outside(&self.anywhere(Scope::Class, still.into())?);
        let (everywhere, nowhere) = (self.constant(true), self.constant(false));
        let goes_on = self.linked(1, &everywhere)?;
        let mut due = self.joined(moving, AndNot, &self.linked(-1, &everywhere)?)?;
        // By state, the positions that are due and may be read from it.
        let mut frontier = vec![(0, due.clone())];
        let mut found = nowhere.clone();
        while !self.is_empty(&due) {
            let mut entered = BTreeMap::new();
            for (state, column) in std::mem::take(&mut frontier) {
                for next in pattern.follow[state].ones() {
                    self.combine(
                        entered.entry(next).or_insert_with(|| nowhere.clone()),
                        Or,
                        &column,
                    )?;
                }
            }
            let (mut read, mut complete) = (nowhere.clone(), nowhere.clone());
            for (state, column) in entered {
                let column = self.joined(column, And, conditions[pattern.conditions[state]])?;
                if !self.is_empty(&column) {
                    self.combine(&mut read, Or, &column)?;
                    if pattern.accepting[state] {
                        self.combine(&mut complete, Or, &column)?;
                    }
                    frontier.push((state, self.linked(-1, &column)?));
                }
            }
            let is_fine = self.joined(self.joined(complete, Or, &goes_on)?, And, &read)?;
            self.combine(&mut found, Or, &self.joined(due, AndNot, &is_fine)?)?;
            due = self.linked(-1, &read)?;
        }
        Ok(found)
    }
}
