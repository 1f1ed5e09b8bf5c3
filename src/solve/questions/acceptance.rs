//! An automaton from a file: which words it accepts, and by which runs.

use super::{Fault, Membership, Sets, membership};
use crate::base::budget::{Budget, Stop};
use crate::model::automata::Places;
use crate::model::automata::{self, Machine, MembershipError, Rejection, RunTable, vocabulary};
use crate::model::logic::{Problem, Span};
use crate::model::word::{Breach, Position, Word};
use crate::translate::explicit::{Encoding, MOST_REGISTERS, Register, to_formula};

#[derive(Clone, Debug)]
pub struct Automaton {
    pub machine: Machine,
    /// Its letters and no sets: the problem over which to read and show its words.
    pub vocabulary: Problem,
    /// There is no formula past [`MOST_REGISTERS`].
    encoding: Option<Encoding>,
    constraint_places: Vec<Span>,
}

#[derive(Clone, Debug)]
pub enum Acceptance {
    /// The run checker has confirmed the run. A lasso may have been unrolled to fit it.
    Accepted(Word, Box<RunTable>),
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
    /// On a finite word, each class or constraint that fails by itself.
    breaches: Vec<Breach>,
}

impl Blame {
    pub fn all_breaches(&self) -> Vec<Breach> {
        let is_searched = |only: &Breach| only.statements.is_empty() && only.places.len() == 1;
        match self.breaches.first().is_none_or(is_searched) {
            true => vec![Breach {
                statements: self.statements.clone(),
                path: Vec::new(),
                places: vec![self.positions[..].into()],
            }],
            false => self.breaches.clone(),
        }
    }
}

/// On a longer word, asking the formula for a second opinion costs more than the run did.
const LONGEST_CROSS_CHECKED: usize = 10_000;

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
                constraint_places: places.constraints.clone(),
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

    fn breaches(&self, formula: &Problem, offences: &[automata::Offence]) -> Vec<Breach> {
        let breach = |alike: &[automata::Offence]| {
            let place = alike[0]
                .constraint
                .and_then(|c| self.constraint_places.get(c));
            let covers =
                |(own, place): (Span, &Span)| own.start <= place.start && place.end <= own.end;
            let statement =
                (formula.statements.iter()).rposition(|s| s.span.zip(place).is_some_and(covers));
            let slots = alike.iter().map(|offence| offence.slots.iter());
            Breach {
                statements: statement.into_iter().collect(),
                path: Vec::new(),
                places: slots
                    .map(|slots| slots.map(|&slot| slot as Position).collect())
                    .collect(),
            }
        };
        Vec::from_iter(
            offences
                .chunk_by(|a, b| a.constraint == b.constraint)
                .map(breach),
        )
    }

    /// `formula` is the one that came with it. Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn acceptance(
        &self,
        formula: &Problem,
        word: &Word,
        budget: &Budget,
    ) -> Result<Acceptance, Fault> {
        let (why, breaches) = match word.is_infinite() {
            true => (Rejection::Lasso, Vec::new()),
            false => match automata::membership(&self.machine, word, budget)? {
                Ok(run) => return Ok(Acceptance::Accepted(word.clone(), run.into())),
                Err(rejected) => (rejected.why, self.breaches(formula, &rejected.offences)),
            },
        };
        let first = breaches
            .first()
            .map(|b| (b.statements.clone(), b.places[0].to_vec()));
        let rejected = |why, statements, positions| {
            Ok(Acceptance::Rejected(Blame {
                why,
                statements,
                positions,
                breaches,
            }))
        };
        if let Some((statements, positions)) = first
            && (why != Rejection::Constraints || word.len() > LONGEST_CROSS_CHECKED)
        {
            return rejected(why, statements, positions);
        }
        // The formula decides lassos, and tells which constraints are to blame.
        match membership(formula, word, Sets::Open, budget)? {
            Membership::Model(model) if word.is_infinite() => {
                let run = self.run_of(&model, budget)?;
                Ok(Acceptance::Accepted(model, run.into()))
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
