//! One thing to decide, and what is known about it.

use crate::automaton::Automaton;
use crate::formula::{File, Vocabulary};
use crate::machine::Machine;
use crate::text::Names;
use crate::word::Word;

#[derive(Clone, Debug)]
pub enum Subject {
    Formulas(File),
    Automaton(Automaton),
    Machine(Machine),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub subject: Subject,
    /// The word around which the case was built. It is a model of [`Case::meaning`], or nearly one.
    pub planted: Word,
}

impl Case {
    /// Formulas with the same verdict. For a machine, which is run instead, just its letters.
    pub fn meaning(&self) -> File {
        match &self.subject {
            Subject::Formulas(file) => file.clone(),
            Subject::Automaton(automaton) => automaton.runs(),
            Subject::Machine(_) => File {
                vocabulary: Vocabulary {
                    letters: 2,
                    ..Vocabulary::default()
                },
                statements: Vec::new(),
            },
        }
    }

    pub fn machine(&self) -> Option<&Machine> {
        match &self.subject {
            Subject::Machine(machine) => Some(machine),
            _ => None,
        }
    }

    pub fn text(&self) -> String {
        match &self.subject {
            Subject::Formulas(file) => Names::plain(&file.vocabulary).file(file),
            Subject::Automaton(automaton) => automaton.text(),
            Subject::Machine(machine) => machine.text(),
        }
    }
}
