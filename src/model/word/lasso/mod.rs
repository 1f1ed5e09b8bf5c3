//! Sets of positions of a lasso: for each slot, the rounds in which it is a member.
//!
//! Two slots share a value where a linear equation in their rounds has a solution, so every such
//! set is ultimately periodic. The sets are computed exactly. A slot of the prefix has only round
//! 0, and its set is always constant.

mod classes;
mod column;
mod integers;
mod links;
mod periodic;
mod reach;
mod rounds;
mod scans;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use self::column::Column;
use self::integers::{Int, product};
use self::links::Link;
use self::rounds::Rounds;
use super::Word;
use super::space::{Operation, Position, Reach, Space};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{PredicateId, Scan};

/// Slots in increasing order, each with rounds that are not empty.
type Group = Vec<(usize, Rounds)>;

pub struct Lasso<'a> {
    word: &'a Word,
    budget: &'a Budget,
    links: OnceCell<Result<Vec<Link>, Stop>>,
}

impl<'a> Lasso<'a> {
    pub fn new(word: &'a Word, budget: &'a Budget) -> Self {
        Self {
            word,
            budget,
            links: OnceCell::new(),
        }
    }

    fn period(&self) -> Int {
        self.word.steps.len() as Int
    }

    fn position(&self, slot: usize, round: Int) -> Result<Int, Stop> {
        Ok(slot as Int + product(self.period(), round)?)
    }

    /// The slot's value in round 0, and its step.
    fn progression(&self, slot: usize) -> (Int, Int) {
        (self.word.data[slot].into(), self.word.step(slot).into())
    }

    /// Those of the rounds that the slot has.
    fn confine(&self, slot: usize, rounds: Rounds) -> Rounds {
        match slot < self.word.loop_start() {
            true => Rounds::Constant(rounds.contains(0)),
            false => rounds,
        }
    }

    fn column(&self, rounds: impl Fn(usize) -> Result<Rounds, Stop>) -> Result<Vec<Rounds>, Stop> {
        self.budget.spend(self.word.len())?;
        let confined = |slot| Ok(self.confine(slot, rounds(slot)?));
        (0..self.word.len()).map(confined).collect()
    }
}

impl Space for Lasso<'_> {
    type Column = Column;
    type Group = Group;

    fn column_bytes(&self) -> usize {
        self.word.len() / 8
    }

    fn constant(&self, value: bool) -> Column {
        let mut column = Column::of(self.word.len(), std::iter::empty());
        if value {
            column.negate();
        }
        column
    }

    fn singleton(&self, position: Position) -> Column {
        let mut column = self.constant(false);
        let start = self.word.loop_start();
        match position as Int - start as Int {
            ..0 => column.set(position as usize, Rounds::ALL),
            beyond => {
                let slot = start + (beyond % self.period()) as usize;
                column.set(slot, Rounds::listed([beyond / self.period()]));
            }
        }
        column
    }

    fn predicate(&self, predicate: PredicateId) -> Column {
        let len = self.word.len();
        Column::of(
            len,
            (0..len).filter(|&slot| self.word.holds(predicate, slot)),
        )
    }

    fn last(&self) -> Column {
        self.constant(false)
    }

    fn same_as_next(&self) -> Result<Column, Stop> {
        self.column(|slot| {
            let (data, step) = self.progression(slot);
            let (next_data, next_step) = if slot + 1 < self.word.len() {
                self.progression(slot + 1)
            } else {
                let (data, step) = self.progression(self.word.loop_start());
                (data + step, step)
            };
            Ok(Rounds::zero(data - next_data, step - next_step))
        })
        .map(Column::from)
    }

    fn before(&self, column: &Column) -> Result<Column, Stop> {
        self.budget.spend(1 + self.word.len() / 8)?;
        let (start, mut shifted) = (self.word.loop_start(), column.shifted(-1));
        if let Some(entry) = start.checked_sub(1) {
            shifted.set(entry, self.confine(entry, column.get(start)));
        }
        shifted.set(
            self.word.len() - 1,
            column.get(start).along(1, 1, self.budget)?,
        );
        Ok(shifted)
    }

    fn after(&self, column: &Column) -> Result<Column, Stop> {
        self.budget.spend(1 + self.word.len() / 8)?;
        let (start, mut shifted) = (self.word.loop_start(), column.shifted(1));
        let entered = Rounds::listed(shifted.get(start).least());
        let wrapped = column.get(self.word.len() - 1).spread(1, 1, self.budget)?;
        shifted.set(
            start,
            entered.combine(Operation::Or, &wrapped, self.budget)?,
        );
        Ok(shifted)
    }

    fn linked(&self, side: i8, column: &Column) -> Result<Column, Stop> {
        self.linked_to(side.into(), column).map(Column::from)
    }

    fn scan(&self, scan: &Scan, parts: &[&Column]) -> Result<Column, Stop> {
        self.scanned(&scan.kind, scan.scope, parts)
    }

    fn negate(&self, column: &mut Column) {
        column.negate();
    }

    fn combine(
        &self,
        column: &mut Column,
        operation: Operation,
        other: &Column,
    ) -> Result<(), Stop> {
        column.combine(operation, other, self.budget)
    }

    fn is_empty(&self, column: &Column) -> bool {
        column.is_empty()
    }

    fn least(&self, column: &Column) -> Result<Option<Position>, Stop> {
        let slots = column.iter().enumerate();
        let firsts = slots.filter_map(|(slot, rounds)| {
            let in_loop = slot >= self.word.loop_start();
            Some((in_loop, rounds.least()?, slot))
        });
        let position = |(_, round, slot)| Ok(self.position(slot, round)? as Position);
        firsts.min().map(position).transpose()
    }

    fn group(&self, column: &Column) -> Result<Option<Group>, Stop> {
        self.budget.spend(self.word.len())?;
        let slots = column.iter().enumerate();
        let group: Group = slots.filter(|(_, rounds)| !rounds.is_empty()).collect();
        Ok(Some(group).filter(|group| !group.is_empty()))
    }

    fn filter(&self, group: &Group, column: &Column, inside: bool) -> Result<Option<Group>, Stop> {
        self.budget.spend(group.len())?;
        let mut kept = Group::new();
        for (slot, rounds) in group {
            let rounds =
                rounds.combine(Operation::keeping(inside), &column.get(*slot), self.budget)?;
            if !rounds.is_empty() {
                kept.push((*slot, rounds));
            }
        }
        Ok(Some(kept).filter(|kept| !kept.is_empty()))
    }

    fn side(&self, group: &Group, column: &Column) -> Result<Option<bool>, Stop> {
        let (slot, rounds) = &group[0];
        let side = (rounds.least()).is_some_and(|round| column.get(*slot).contains(round));
        for (slot, rounds) in group {
            self.budget.spend(1)?;
            let across =
                rounds.combine(Operation::keeping(!side), &column.get(*slot), self.budget)?;
            if !across.is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(side))
    }

    fn mark_reached(
        &self,
        subjects: &Group,
        witnesses: &Group,
        reach: Reach,
        found: &mut Column,
    ) -> Result<(), Stop> {
        let reached = match reach.same_value {
            Some(true) if reach.skips_class_neighbour => {
                self.reached_beyond_links(subjects, witnesses, reach)?
            }
            Some(true) => self.reached_in_class(subjects, witnesses, reach)?,
            _ => self.reached_anywhere(subjects, witnesses, reach)?,
        };
        for ((slot, rounds), reached) in subjects.iter().zip(reached) {
            let reached = self.confine(*slot, reached);
            let reached = reached.combine(Operation::And, rounds, self.budget)?;
            found.set(
                *slot,
                found
                    .get(*slot)
                    .combine(Operation::Or, &reached, self.budget)?,
            );
        }
        Ok(())
    }
}
