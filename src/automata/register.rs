//! Register automata on finite words, for Theorem 1(b).
//!
//! Registers start empty. A transition compares the position's value with some of them, and may then
//! store it in one.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Nfa, Rejection, StateId, Transition};
use crate::budget::{Budget, Stop};
use crate::logic::PredicateId;
use crate::word::Word;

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

type Configuration = (StateId, Vec<Option<u64>>);

impl RegisterAutomaton {
    /// An accepting run, found by following all configurations at once.
    pub(super) fn run(
        &self,
        word: &Word,
        budget: &Budget,
    ) -> Result<Result<Vec<Transition<RegisterMove>>, Rejection>, Stop> {
        let last_slot: FxHashMap<u64, usize> = word.data.iter().copied().zip(0..).collect();
        let mut current: Vec<Configuration> =
            vec![(self.nfa.initial, vec![None; self.registers.len()])];
        // For each slot and configuration after it: the configuration before, and the transition.
        let mut origins: Vec<Vec<(usize, &Transition<RegisterMove>)>> = Vec::new();
        for (slot, &value) in word.data.iter().enumerate() {
            let mut next: IndexMap<Configuration, _, FxBuildHasher> = IndexMap::default();
            for (index, (state, registers)) in current.iter().enumerate() {
                for transition in self.nfa.leaving(*state) {
                    budget.spend(10 + registers.len())?;
                    let RegisterMove {
                        letter,
                        tests,
                        store,
                    } = &transition.label;
                    let holds_value =
                        |register: RegisterId| registers[register.index()] == Some(value);
                    if *letter != word.letters[slot]
                        || tests.iter().any(|&(r, equal)| holds_value(r) != equal)
                    {
                        continue;
                    }
                    let mut registers = registers.clone();
                    if let Some(register) = store {
                        registers[register.index()] = Some(value);
                    }
                    // A value that never comes again is as good as none, and merges configurations.
                    if last_slot[&value] == slot {
                        registers
                            .iter_mut()
                            .for_each(|held| *held = held.filter(|&v| v != value));
                    }
                    next.entry((transition.to, registers))
                        .or_insert((index, transition));
                }
            }
            if next.is_empty() {
                return Ok(Err(Rejection::Stuck(slot)));
            }
            origins.push(next.values().copied().collect());
            current = next.into_keys().collect();
        }
        let Some(mut index) = current
            .iter()
            .position(|(state, _)| self.nfa.accepts_in(*state))
        else {
            return Ok(Err(Rejection::NotAccepting));
        };
        let mut run = Vec::new();
        for layer in origins.iter().rev() {
            run.push(layer[index].1.clone());
            index = layer[index].0;
        }
        run.reverse();
        Ok(Ok(run))
    }
}
