//! A finite data word or a lasso, over the predicates of some [`Problem`].

use fixedbitset::FixedBitSet;

use super::Position;
use crate::model::logic::{PredicateId, Problem};

/// A prefix, followed by a loop that repeats for ever unless it is empty.
///
/// The entries of the prefix and then of the loop are called slots. A slot of the loop carries the
/// value `data + step·i` in round i = 0, 1, ….
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// The letter of each slot.
    pub letters: Vec<PredicateId>,
    /// The value of each slot, in round 0.
    pub data: Vec<u64>,
    /// The step of each slot of the loop: the loop is the last `steps.len()` slots.
    pub steps: Vec<u64>,
    /// By predicate, the slots in that set. Missing entries and bits are absent, as are letters.
    pub sets: Vec<FixedBitSet>,
}

impl Word {
    /// The number of slots.
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn is_infinite(&self) -> bool {
        !self.steps.is_empty()
    }

    /// The length of the prefix, which is all of a finite word.
    pub fn loop_start(&self) -> usize {
        self.len() - self.steps.len()
    }

    /// The step of a slot; 0 in the prefix.
    pub fn step(&self, slot: usize) -> u64 {
        slot.checked_sub(self.loop_start())
            .map_or(0, |offset| self.steps[offset])
    }

    /// The slot and the round of a position.
    pub fn locate(&self, position: Position) -> (usize, Position) {
        let (start, period) = (self.loop_start(), self.steps.len() as Position);
        match position.checked_sub(start as Position) {
            Some(offset) if period > 0 => (start + (offset % period) as usize, offset / period),
            _ => (position as usize, 0),
        }
    }

    /// Whether the slot carries this letter or is in this set.
    pub fn holds(&self, predicate: PredicateId, slot: usize) -> bool {
        let set = self.sets.get(predicate.index());
        self.letters[slot] == predicate || set.is_some_and(|set| set.contains(slot))
    }

    /// By slot, the names of the sets that it is in.
    pub fn members<'a>(&self, problem: &'a Problem) -> Vec<Vec<&'a str>> {
        let mut names = vec![Vec::new(); self.len()];
        for set in problem.sets() {
            let members = self.sets.get(set.index()).into_iter();
            let members = members.flat_map(|members| members.ones());
            for member in members.take_while(|&member| member < self.len()) {
                names[member].push(problem.name(set));
            }
        }
        names
    }

    /// Adds a slot to the end. A slot of the loop also needs an entry in `steps`.
    pub fn push(&mut self, letter: PredicateId, data: u64) {
        self.letters.push(letter);
        self.data.push(data);
    }

    /// Puts a slot into a set.
    pub fn insert(&mut self, set: PredicateId, slot: usize) {
        if self.sets.len() <= set.index() {
            self.sets.resize(set.index() + 1, FixedBitSet::new());
        }
        let members = &mut self.sets[set.index()];
        if members.len() <= slot {
            members.grow((slot + 1).next_power_of_two());
        }
        members.insert(slot);
    }
}
