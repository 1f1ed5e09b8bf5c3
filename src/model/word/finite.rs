//! Sets of positions of a finite word: a column is a bit vector, and a group a sorted list.

use std::cell::{OnceCell, RefCell};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Word;
use super::scans::Scopes;
use super::space::{Operation, Position, Reach, Space};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{PredicateId, Scan, Scope};

const TOP_BIT: u32 = usize::BITS - 1;
/// With more predicates, sorting the positions by letter beats one pass for each letter.
const FEW_PREDICATES: usize = 16;
const NO_POSITION: u32 = u32::MAX;
const NO_EXTENT: (u32, u32) = (u32::MAX, 0);

/// A finite word of fewer than 2³² − 2 positions.
pub struct Finite<'a> {
    word: &'a Word,
    len: usize,
    budget: &'a Budget,
    by_letter: Option<Vec<Vec<u32>>>,
    same_as_next: OnceCell<FixedBitSet>,
    /// For each position, a number below `len` that stands for its value.
    classes: OnceCell<Vec<u32>>,
    /// The previous and the next of each position's class; `NO_POSITION` if there is none.
    links: OnceCell<[Vec<u32>; 2]>,
    /// For each class, its first and last witness; `NO_EXTENT` between calls.
    extents: RefCell<Vec<(u32, u32)>>,
    /// For each position, the least witness met so far. Empty unless they are recorded.
    witnesses: RefCell<Vec<u32>>,
}

impl<'a> Finite<'a> {
    pub fn new(word: &'a Word, predicates: usize, budget: &'a Budget) -> Self {
        let by_letter = (predicates > FEW_PREDICATES).then(|| {
            let mut by_letter = vec![Vec::new(); predicates];
            for (position, letter) in word.letters.iter().enumerate() {
                by_letter[letter.index()].push(position as u32);
            }
            by_letter
        });
        Self {
            word,
            len: word.len(),
            budget,
            by_letter,
            same_as_next: OnceCell::new(),
            classes: OnceCell::new(),
            links: OnceCell::new(),
            extents: RefCell::default(),
            witnesses: RefCell::default(),
        }
    }

    /// By position, a witness that the search marks it for, or else `u32::MAX`.
    pub fn recording_witnesses<T>(
        &self,
        search: impl FnOnce() -> Result<T, Stop>,
    ) -> Result<Vec<u32>, Stop> {
        self.witnesses.replace(vec![NO_POSITION; self.len]);
        let result = search();
        result.and(Ok(self.witnesses.take()))
    }

    /// The next position with the same value, or one beyond the word.
    pub fn class_next(&self, position: usize) -> usize {
        self.links()[1][position] as usize
    }

    /// A column of these blocks, without their bits beyond the word's end.
    fn of_blocks(&self, blocks: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut column = FixedBitSet::with_capacity_and_blocks(self.len, blocks);
        let excess = self.len.next_multiple_of(usize::BITS as usize) - self.len;
        if let Some(last) = column.as_mut_slice().last_mut() {
            *last &= usize::MAX >> excess;
        }
        column
    }

    fn column(&self, holds: impl Fn(usize) -> bool) -> FixedBitSet {
        let blocks = (0..self.len).step_by(usize::BITS as usize).map(|start| {
            let positions = start..self.len.min(start + usize::BITS as usize);
            (positions.rev()).fold(0, |block, p| block << 1 | usize::from(holds(p)))
        });
        self.of_blocks(blocks)
    }

    fn classes(&self) -> &[u32] {
        self.classes.get_or_init(|| {
            let data = &self.word.data;
            if data.iter().all(|&value| value < self.len as u64) {
                return data.iter().map(|&value| value as u32).collect();
            }
            let mut first = FxHashMap::default();
            let numbered = data.iter().zip(0..);
            numbered
                .map(|(value, position)| *first.entry(value).or_insert(position))
                .collect()
        })
    }

    /// One more than the highest number of a class.
    fn class_count(&self) -> usize {
        self.classes()
            .iter()
            .max()
            .map_or(0, |&most| most as usize + 1)
    }

    fn links(&self) -> &[Vec<u32>; 2] {
        self.links.get_or_init(|| {
            let (mut before, mut after) =
                (Vec::with_capacity(self.len), vec![NO_POSITION; self.len]);
            let mut latest = vec![NO_POSITION; self.class_count()];
            for (position, &class) in self.classes().iter().enumerate() {
                let previous = std::mem::replace(&mut latest[class as usize], position as u32);
                before.push(previous);
                if let Some(link) = after.get_mut(previous as usize) {
                    *link = position as u32;
                }
            }
            [before, after]
        })
    }

    /// The first of the witnesses whose value is not the subject's, if values must differ.
    fn outermost(
        &self,
        mut witnesses: impl Iterator<Item = u32>,
        must_differ: bool,
    ) -> impl Fn(u32) -> Option<u32> {
        let value = |position: u32| self.word.data[position as usize];
        let first = witnesses.next();
        let avoided = first.filter(|_| must_differ).map(value);
        let second = avoided.and_then(|avoided| witnesses.find(|&w| value(w) != avoided));
        move |subject| match avoided {
            Some(avoided) if value(subject) == avoided => second,
            _ => first,
        }
    }
}

impl Space for Finite<'_> {
    type Column = FixedBitSet;
    type Group = Vec<u32>;

    fn column_bytes(&self) -> usize {
        self.len / 8
    }

    fn constant(&self, value: bool) -> FixedBitSet {
        let mut column = FixedBitSet::with_capacity(self.len);
        if value {
            column.insert_range(..);
        }
        column
    }

    fn singleton(&self, position: Position) -> FixedBitSet {
        let mut column = self.constant(false);
        if position < self.len as Position {
            column.insert(position as usize);
        }
        column
    }

    fn predicate(&self, predicate: PredicateId) -> FixedBitSet {
        let set = self.word.sets.get(predicate.index());
        if let Some(set) = set.filter(|set| !set.is_clear()) {
            return self.of_blocks(set.as_slice().iter().copied());
        }
        let Some(by_letter) = &self.by_letter else {
            return self.column(|position| self.word.letters[position] == predicate);
        };
        let mut column = self.constant(false);
        for &position in &by_letter[predicate.index()] {
            column.insert(position as usize);
        }
        column
    }

    fn last(&self) -> FixedBitSet {
        self.singleton(self.len.saturating_sub(1) as Position)
    }

    fn same_as_next(&self) -> Result<FixedBitSet, Stop> {
        let data = &self.word.data;
        let compute = || self.column(|p| data.get(p + 1) == Some(&data[p]));
        Ok(self.same_as_next.get_or_init(compute).clone())
    }

    fn before(&self, column: &FixedBitSet) -> Result<FixedBitSet, Stop> {
        let blocks = column.as_slice();
        let next = blocks.iter().skip(1).chain([&0]);
        let shifted = blocks.iter().zip(next).map(|(b, n)| b >> 1 | n << TOP_BIT);
        Ok(self.of_blocks(shifted))
    }

    fn after(&self, column: &FixedBitSet) -> Result<FixedBitSet, Stop> {
        let blocks = column.as_slice();
        let previous = [&0].into_iter().chain(blocks);
        let pairs = blocks.iter().zip(previous);
        let shifted = pairs.map(|(b, p)| b << 1 | p >> TOP_BIT);
        Ok(self.of_blocks(shifted))
    }

    fn linked(&self, side: i8, column: &FixedBitSet) -> Result<FixedBitSet, Stop> {
        self.budget.spend(1 + self.len / 4)?;
        let links = self.links()[usize::from(side > 0)].chunks(usize::BITS as usize);
        let blocks = column.as_slice();
        let bit = |link: u32| {
            blocks
                .get((link / usize::BITS) as usize)
                .map_or(0, |block| block >> (link % usize::BITS) & 1)
        };
        Ok(self.of_blocks(links.map(|links| {
            links
                .iter()
                .rev()
                .fold(0, |block, &link| block << 1 | bit(link))
        })))
    }

    fn scan(&self, scan: &Scan, parts: &[&FixedBitSet]) -> Result<FixedBitSet, Stop> {
        let classes = (scan.scope == Scope::Class).then(|| self.classes());
        Scopes::new(self.len, classes, self.budget).scan(&scan.kind, parts)
    }

    fn negate(&self, column: &mut FixedBitSet) {
        column.toggle_range(..);
    }

    fn combine(
        &self,
        column: &mut FixedBitSet,
        operation: Operation,
        other: &FixedBitSet,
    ) -> Result<(), Stop> {
        operation.apply_to_all(column, other);
        self.budget.spend(1 + self.len / 1024)
    }

    fn is_empty(&self, column: &FixedBitSet) -> bool {
        column.is_clear()
    }

    fn least(&self, column: &FixedBitSet) -> Result<Option<Position>, Stop> {
        Ok(column.ones().next().map(|position| position as Position))
    }

    fn group(&self, column: &FixedBitSet) -> Result<Option<Vec<u32>>, Stop> {
        let mut group = Vec::with_capacity(column.count_ones(..));
        group.extend(column.ones().map(|position| position as u32));
        self.budget.spend(1 + group.len() / 4)?;
        Ok(Some(group).filter(|group| !group.is_empty()))
    }

    fn filter(
        &self,
        group: &Vec<u32>,
        column: &FixedBitSet,
        inside: bool,
    ) -> Result<Option<Vec<u32>>, Stop> {
        self.budget.spend(1 + group.len() / 4)?;
        let mut kept = group.clone();
        kept.retain(|&position| column.contains(position as usize) == inside);
        Ok(Some(kept).filter(|kept| !kept.is_empty()))
    }

    fn side(&self, group: &Vec<u32>, column: &FixedBitSet) -> Result<Option<bool>, Stop> {
        let inside = |position: &u32| column.contains(*position as usize);
        let side = inside(&group[0]);
        let agreeing = group.iter().take_while(|p| inside(p) == side).count();
        self.budget.spend(1 + agreeing / 8)?;
        Ok((agreeing == group.len()).then_some(side))
    }

    fn mark_neighboured(
        &self,
        subjects: &FixedBitSet,
        offset: i8,
        found: &mut FixedBitSet,
    ) -> Result<(), Stop> {
        let mut recorded = self.witnesses.borrow_mut();
        for subject in subjects.ones().take(recorded.len()) {
            let witness = match offset {
                -1..=1 => (subject as u32).wrapping_add_signed(offset.into()),
                _ => self.links()[usize::from(offset > 0)][subject],
            };
            recorded[subject] = witness.min(recorded[subject]);
        }
        self.combine(found, Operation::Or, subjects)
    }

    fn mark_reached(
        &self,
        subjects: &Vec<u32>,
        witnesses: &Vec<u32>,
        reach: Reach,
        found: &mut FixedBitSet,
    ) -> Result<(), Stop> {
        let mut recorded = self.witnesses.borrow_mut();
        let mut mark = |subject: u32, (first, last): (u32, u32)| {
            let [left, right] = match reach.skips_class_neighbour {
                true => self.links().each_ref().map(|links| links[subject as usize]),
                false => [subject.checked_sub(1).unwrap_or(NO_POSITION), subject + 1],
            };
            let is_left = reach.left && left != NO_POSITION && first < left;
            if is_left || reach.right && last > right {
                found.insert(subject as usize);
                if let Some(least) = recorded.get_mut(subject as usize) {
                    *least = (*least).min(if is_left { first } else { last });
                }
            }
        };
        if reach.same_value == Some(true) {
            let classes = self.classes();
            let class = |position: u32| classes[position as usize] as usize;
            let mut extents = self.extents.borrow_mut();
            if extents.is_empty() {
                extents.resize(self.class_count(), NO_EXTENT);
            }
            for &witness in witnesses {
                let extent = &mut extents[class(witness)];
                *extent = (extent.0.min(witness), witness);
            }
            for &subject in subjects {
                mark(subject, extents[class(subject)]);
            }
            for &witness in witnesses {
                extents[class(witness)] = NO_EXTENT;
            }
        } else {
            let must_differ = reach.same_value.is_some();
            let first = self.outermost(witnesses.iter().copied(), must_differ);
            let last = self.outermost(witnesses.iter().rev().copied(), must_differ);
            for &subject in subjects {
                let extent = first(subject).zip(last(subject));
                mark(subject, extent.unwrap_or(NO_EXTENT));
            }
        }
        self.budget.spend((subjects.len() + witnesses.len()) / 2)
    }
}
