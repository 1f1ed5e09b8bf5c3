//! Runs, in numbers and in names.

use super::check::{check_data_run, check_register_run};
use super::labels::Labels;
use super::{
    DataAutomaton, Flaw, OutputId, RegisterAutomaton, RegisterMove, StateId, Transducer, Transition,
};
use crate::model::word::Word;

/// A run of a transducer, with one entry for each slot of a word. On a lasso it repeats with the loop.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// The state after each slot.
    pub states: Vec<StateId>,
    pub outputs: Vec<OutputId>,
}

/// A run of any machine, in names. Each list has an entry for each slot, or is empty if the machine
/// has no such thing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RunTable {
    pub initial: String,
    /// After each slot.
    pub states: Labels,
    pub outputs: Labels,
    /// Of the class automaton, after each slot.
    pub class_states: Labels,
    /// The register that takes the slot's value.
    pub stores: Labels,
}

impl RunTable {
    pub fn of(transducer: &Transducer, run: &Run) -> Self {
        let nfa = &transducer.nfa;
        let outputs = run
            .outputs
            .iter()
            .map(|&output| transducer.output_name(output).to_owned());
        Self {
            initial: nfa.name(nfa.initial).to_owned(),
            states: nfa.names(run.states.iter().copied()),
            outputs: outputs.collect(),
            ..Self::default()
        }
    }

    /// `class_states` has the state of the class automaton after each position.
    pub fn checked_data(
        automaton: &DataAutomaton,
        word: &Word,
        run: &Run,
        class_states: Vec<StateId>,
    ) -> Result<Self, Flaw> {
        check_data_run(automaton, word, run, &class_states)?;
        Ok(Self {
            class_states: automaton.class.names(class_states),
            ..Self::of(&automaton.transducer, run)
        })
    }

    pub fn checked_registers(
        automaton: &RegisterAutomaton,
        word: &Word,
        run: &[Transition<RegisterMove>],
    ) -> Result<Self, Flaw> {
        check_register_run(automaton, word, run)?;
        let (nfa, registers) = (&automaton.nfa, &automaton.registers);
        let stores = run
            .iter()
            .map(|t| Some(registers[t.label.store?.index()].clone()));
        Ok(Self {
            initial: nfa.name(nfa.initial).to_owned(),
            states: nfa.names(run.iter().map(|t| t.to)),
            stores: stores.collect(),
            ..Self::default()
        })
    }

    pub fn store(&self, slot: usize) -> Option<&String> {
        self.stores.get(slot)
    }
}
