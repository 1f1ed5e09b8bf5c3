//! Weak data automata and data automata, as sections 2, 3 and 5 of the paper define them.

use super::{Constraint, Nfa, RegisterAutomaton};
use crate::model::logic::{PredicateId, PredicateKind, Problem, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OutputId(pub u32);

impl OutputId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a transition of a transducer reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Move {
    pub letter: PredicateId,
    pub output: OutputId,
    /// The profile: there is a next position, and it has this position's value.
    pub same: bool,
}

/// A letter-to-letter transducer over the profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transducer {
    pub letters: Vec<String>,
    pub outputs: Vec<String>,
    pub nfa: Nfa<Move>,
}

impl Transducer {
    pub fn output_ids(&self) -> impl Iterator<Item = OutputId> + use<> {
        (0..self.outputs.len() as u32).map(OutputId)
    }

    pub fn output_name(&self, output: OutputId) -> &str {
        &self.outputs[output.index()]
    }
}

/// A WDA, or on infinite words a WBDA. It is extended if a constraint is disjunctive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeakAutomaton {
    pub words: Words,
    pub transducer: Transducer,
    pub constraints: Vec<Constraint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub states: usize,
    pub transitions: usize,
    pub outputs: usize,
    pub constraints: usize,
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = |n: usize, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        write!(
            f,
            "{}, {}, {} and {}",
            count(self.states, "state"),
            count(self.transitions, "transition"),
            count(self.outputs, "output"),
            count(self.constraints, "constraint"),
        )
    }
}

impl WeakAutomaton {
    pub fn size(&self) -> Size {
        Size {
            states: self.transducer.nfa.states.len(),
            transitions: self.transducer.nfa.transitions.len(),
            outputs: self.transducer.outputs.len(),
            constraints: self.constraints.len(),
        }
    }
}

/// A data automaton, on finite words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataAutomaton {
    pub transducer: Transducer,
    /// It must accept the outputs of each class, read from left to right.
    pub class: Nfa<OutputId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Machine {
    Weak(WeakAutomaton),
    Data(DataAutomaton),
    Register(RegisterAutomaton),
}

impl Machine {
    pub fn letters(&self) -> &[String] {
        match self {
            Self::Weak(weak) => &weak.transducer.letters,
            Self::Data(data) => &data.transducer.letters,
            Self::Register(register) => &register.letters,
        }
    }

    pub fn words(&self) -> Words {
        match self {
            Self::Weak(weak) => weak.words,
            Self::Data(_) | Self::Register(_) => Words::Finite,
        }
    }

    /// The names of its states, without those of a class automaton.
    pub fn states(&self) -> &[String] {
        match self {
            Self::Weak(weak) => &weak.transducer.nfa.states,
            Self::Data(data) => &data.transducer.nfa.states,
            Self::Register(register) => &register.nfa.states,
        }
    }

    pub fn transducer(&self) -> Option<&Transducer> {
        match self {
            Self::Weak(weak) => Some(&weak.transducer),
            Self::Data(data) => Some(&data.transducer),
            Self::Register(_) => None,
        }
    }

    /// The logic has no empty word, so no formula shows this.
    pub fn accepts_empty_word(&self) -> bool {
        let (initial, accepting) = match self {
            Self::Weak(WeakAutomaton { transducer, .. })
            | Self::Data(DataAutomaton { transducer, .. }) => {
                (transducer.nfa.initial, &transducer.nfa.accepting)
            }
            Self::Register(RegisterAutomaton { nfa, .. }) => (nfa.initial, &nfa.accepting),
        };
        self.words() == Words::Finite && accepting[initial.index()]
    }

    /// The kind of machine, to follow "a".
    pub fn kind(&self) -> &'static str {
        match (self, self.words()) {
            (Self::Weak(_), Words::Finite) => "weak data automaton",
            (Self::Weak(_), Words::Infinite) => "weak Büchi data automaton",
            (Self::Data(_), _) => "data automaton",
            (Self::Register(_), _) => "register automaton",
        }
    }
}

/// A problem with these letters and no statements, over which to read and print a machine's words.
pub fn vocabulary(letters: &[String], words: Words) -> Problem {
    let mut problem = Problem {
        words,
        ..Problem::default()
    };
    for letter in letters {
        problem.declare(letter, PredicateKind::Letter);
    }
    problem
}
