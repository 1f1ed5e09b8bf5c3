//! An automaton from a file: which words it accepts, and by which runs.

use super::{Fault, Membership, Sets, membership};
use crate::automata::{self, Machine, MembershipError, Rejection, RunTable, vocabulary};
use crate::budget::{Budget, Stop};
use crate::logic::Problem;
use crate::syntax::automaton::Places;
use crate::translate::explicit::{Encoding, MOST_REGISTERS, Register, to_formula};
use crate::word::{Position, Word};

#[derive(Clone, Debug)]
pub struct Automaton {
    pub machine: Machine,
    /// Its letters and no sets: the problem over which to read and show its words.
    pub vocabulary: Problem,
    /// There is no formula past [`MOST_REGISTERS`].
    encoding: Option<Encoding>,
}

#[derive(Clone, Debug)]
pub enum Acceptance {
    /// The run checker has confirmed the run. A lasso may have been unrolled to fit it.
    Accepted(Word, RunTable),
    Rejected(Blame),
    /// Only on a lasso: see [`Acceptance::WHY_UNKNOWN`].
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Blame {
    pub why: Rejection,
    /// Statements of the automaton's formula that the word cannot satisfy together, if it has one.
    pub statements: Vec<usize>,
    pub positions: Vec<Position>,
}

impl Acceptance {
    pub const WHY_UNKNOWN: &str =
        "no run that repeats with the loop was found, and others could not be ruled out";
}

impl From<MembershipError> for Fault {
    fn from(error: MembershipError) -> Self {
        match error {
            MembershipError::Stopped(stop) => Self::Stopped(stop),
            MembershipError::SelfCheckFailed(flaw) => Self::SelfCheckFailed(flaw.to_string()),
        }
    }
}

impl Automaton {
    /// Also gives its formula (Theorem 3), or just its letters if it has none.
    pub fn new(
        machine: Machine,
        places: &Places,
        budget: &Budget,
    ) -> Result<(Self, Problem), Stop> {
        let vocabulary = vocabulary(machine.letters(), machine.words());
        let (problem, encoding) = match &machine {
            Machine::Register(automaton) if automaton.registers.len() > MOST_REGISTERS => {
                (vocabulary.clone(), None)
            }
            _ => to_formula(&machine, places, budget).map(|(p, e)| (p, Some(e)))?,
        };
        Ok((
            Self {
                machine,
                vocabulary,
                encoding,
            },
            problem,
        ))
    }

    pub fn has_formula(&self) -> bool {
        self.encoding.is_some()
    }

    /// Those of its formula, if it is a register automaton.
    pub fn registers(&self) -> Option<&[Register]> {
        self.encoding.as_ref()?.registers()
    }

    pub fn accepts_empty_word(&self) -> bool {
        self.machine.accepts_empty_word()
    }

    /// The run that a model of its formula spells out, confirmed on the automaton itself.
    pub fn run_of(&self, model: &Word, budget: &Budget) -> Result<RunTable, Fault> {
        let encoding = self.encoding.as_ref().expect("the model is its formula's");
        let run = encoding.checked_run(&self.machine, model, budget)?;
        Ok(run.map_err(MembershipError::from)?)
    }

    /// `formula` is the one that came with it. Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
    pub fn acceptance(
        &self,
        formula: &Problem,
        word: &Word,
        budget: &Budget,
    ) -> Result<Acceptance, Fault> {
        let rejected = |why, statements, positions| {
            Ok(Acceptance::Rejected(Blame {
                why,
                statements,
                positions,
            }))
        };
        let why = match word.is_infinite() {
            true => Rejection::Lasso,
            false => match automata::membership(&self.machine, word, budget)? {
                Ok(run) => return Ok(Acceptance::Accepted(word.clone(), run)),
                Err(why @ Rejection::Stuck(slot)) => {
                    return rejected(why, vec![], vec![slot as Position]);
                }
                Err(Rejection::Constraints) => Rejection::Constraints,
                Err(why) => return rejected(why, vec![], vec![]),
            },
        };
        // The formula decides lassos, and tells which constraints are to blame.
        match membership(formula, word, Sets::Open, budget)? {
            Membership::Model(model) if word.is_infinite() => {
                let run = self.run_of(&model, budget)?;
                Ok(Acceptance::Accepted(model, run))
            }
            Membership::Model(_) => Err(Fault::SelfCheckFailed(
                "the automaton rejects a model of its formula".to_owned(),
            )),
            Membership::Broken {
                statement,
                positions,
            } => rejected(why, vec![statement], positions),
            Membership::NoSets {
                statements,
                positions,
            } => rejected(why, statements, positions),
            Membership::Flawed(_) => rejected(why, vec![], vec![]),
            Membership::Unknown => Ok(Acceptance::Unknown),
        }
    }
}
