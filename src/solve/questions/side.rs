//! One side of a comparison, and what its machine adds to its formula.

use super::alignment::own_letters;
use super::{Automaton, Fault};
use crate::base::budget::{Budget, Stop};
use crate::model::automata::{Machine, membership};
use crate::model::logic::{Problem, Words};
use crate::model::word::Word;
use crate::translate::explicit::Register;

/// In its methods, `aligned` is its problem over the letters of both sides.
#[derive(Clone, Copy, Debug)]
pub struct Side<'a> {
    pub problem: &'a Problem,
    /// The automaton whose formula the problem is.
    pub automaton: Option<&'a Automaton>,
}

impl<'a> From<&'a Problem> for Side<'a> {
    fn from(problem: &'a Problem) -> Self {
        let automaton = None;
        Self { problem, automaton }
    }
}

impl Side<'_> {
    fn machine(&self) -> Option<&Machine> {
        Some(&self.automaton?.machine)
    }

    pub(super) fn is_beyond_weak_automata(&self) -> bool {
        matches!(
            self.machine(),
            Some(Machine::Data(_) | Machine::Register(_))
        )
    }

    /// Its machine with a run on every word. A weak automaton that guesses does better with the
    /// sets of the other side.
    pub(super) fn completed(
        &self,
        aligned: &Problem,
        budget: &Budget,
    ) -> Result<Option<Machine>, Stop> {
        let is_worth_it = |machine: &&Machine| match machine {
            Machine::Weak(weak) => {
                weak.words == Words::Finite && weak.transducer.is_deterministic()
            }
            _ => true,
        };
        let Some(machine) = self.machine().filter(is_worth_it) else {
            return Ok(None);
        };
        let names = Vec::from_iter(aligned.letters().map(|l| aligned.name(l).to_owned()));
        match machine.completed(&names, &own_letters(self.problem, aligned), budget) {
            Err(Stop::TooLarge(_)) if !self.is_beyond_weak_automata() => Ok(None),
            completed => completed.map(Some),
        }
    }

    /// Its registers, if it is a register automaton or allows every word.
    pub(super) fn registers(&self, aligned: &Problem) -> Option<Vec<Register>> {
        let Some(automaton) = self.automaton else {
            return self.problem.statements.is_empty().then(Vec::new);
        };
        let more = aligned.letters().count() - self.problem.letters().count();
        let registers = automaton.registers()?.iter();
        Some(registers.map(|register| register.shifted(more)).collect())
    }

    /// Runs its machine on a finite counterexample, which it must accept just if `is_model`.
    pub(super) fn confirm(
        &self,
        word: &Word,
        aligned: &Problem,
        is_model: bool,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let Some(machine) = self.machine().filter(|_| !word.is_infinite()) else {
            return Ok(());
        };
        let own = own_letters(self.problem, aligned);
        let accepts = match word.letters.iter().map(|l| own[l.index()]).collect() {
            Some(letters) => {
                let word = Word {
                    letters,
                    ..word.clone()
                };
                membership(machine, &word, budget)?.is_ok()
            }
            None => false,
        };
        match accepts == is_model {
            true => Ok(()),
            false => Err(Fault::SelfCheckFailed(
                "an automaton and its formula differ on a counterexample".to_owned(),
            )),
        }
    }
}
