//! Register automata on finite words, for Theorem 1(b).
//!
//! Registers start empty. A transition compares the position's value with some of them, and may then
//! store it in one.

use super::configurations::accepting_stores;
use super::paths::Paths;
use super::{Nfa, Rejected, Transition};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::PredicateId;
use crate::model::word::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegisterId(pub u32);

impl RegisterId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegisterMove {
    pub letter: PredicateId,
    /// Registers, each with whether it must hold the position's value or must not.
    pub tests: Vec<(RegisterId, bool)>,
    pub store: Option<RegisterId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterAutomaton {
    pub letters: Vec<String>,
    pub registers: Vec<String>,
    pub nfa: Nfa<RegisterMove>,
}

impl RegisterMove {
    /// Whether the tests pass, where `holds_value` says which registers hold the position's value.
    pub(super) fn passes(&self, holds_value: impl Fn(RegisterId) -> bool) -> bool {
        (self.tests.iter()).all(|&(register, equal)| holds_value(register) == equal)
    }
}

impl RegisterAutomaton {
    /// An accepting run. Once its stores are known, so are the registers, and any path will do.
    pub(super) fn run(
        &self,
        word: &Word,
        budget: &Budget,
    ) -> Result<Result<Vec<Transition<RegisterMove>>, Rejected>, Stop> {
        let rejected = |why| Ok(Err(Rejected::without_path(why, word.len())));
        let stores = match accepting_stores(self, word, budget)? {
            Ok(stores) => stores,
            Err(why) => return rejected(why),
        };
        let (mut registers, mut passed) = (vec![None; self.registers.len()], 0);
        let fits = |slot: usize, label: &RegisterMove| {
            let earlier = std::mem::replace(&mut passed, slot)..slot;
            for (store, &value) in stores[earlier.clone()].iter().zip(&word.data[earlier]) {
                if let Some(register) = store {
                    registers[register.index()] = Some(value);
                }
            }
            (label.letter, label.store) == (word.letters[slot], stores[slot])
                && label.passes(|register| registers[register.index()] == Some(word.data[slot]))
        };
        let mut paths = Paths::new(&self.nfa);
        let steps = paths.add(word.len(), fits, budget)?;
        let steps = steps.expect("a run has these stores");
        Ok(Ok(paths.path(steps, |_| true).cloned().collect()))
    }
}
