//! The results of solving and of evaluating.

use std::fmt;

use std::sync::Arc;

use super::{Formula, Word};
use crate::model::logic::Problem;
use crate::present::report::{StatementJson, undecided_reason};
use crate::solve;
use crate::solve::input::Loaded;

/// Whether a formula has a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It has this one.
    Sat(Model),
    /// It has none.
    Unsat(Contradiction),
    /// The solver stopped without an answer.
    Unknown(Unknown),
}

impl Verdict {
    /// The verdict is no failed self-check, and only `unknown` can do without the file.
    pub(super) fn of(
        loaded: Option<&Arc<Loaded>>,
        verdict: solve::Verdict,
        searched_length: usize,
    ) -> Self {
        match (verdict, loaded) {
            (
                solve::Verdict::Sat {
                    model,
                    engine,
                    shortest,
                },
                Some(loaded),
            ) => Self::Sat(Model {
                word: Formula(loaded.clone()).word(model, true),
                is_shortest: shortest,
                engine: engine.name(),
            }),
            (solve::Verdict::Unsat(refutation), Some(loaded)) => Self::Unsat(Contradiction {
                core: Statement::all(&loaded.problem, &refutation.core),
                is_minimal: refutation.core_is_minimal,
                why: refutation.why,
                engine: refutation.engine.name(),
            }),
            (solve::Verdict::Unknown(undecided), _) => Self::Unknown(Unknown {
                reason: undecided_reason(undecided),
                searched_length,
            }),
            _ => unreachable!("a verdict is about a file that was read"),
        }
    }

    /// The name of the engine that decided, such as `bounded`, `counting` or `symbolic`.
    pub fn engine(&self) -> Option<&'static str> {
        match self {
            Self::Sat(model) => Some(model.engine),
            Self::Unsat(contradiction) => Some(contradiction.engine),
            Self::Unknown(_) => None,
        }
    }
}

/// Writes `sat`, `unsat` or `unknown`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Sat(_) => "sat",
            Self::Unsat(_) => "unsat",
            Self::Unknown(_) => "unknown",
        })
    }
}

/// A word that the evaluator has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The word, with its sets.
    pub word: Word,
    /// Whether it is proved that no finite model is shorter.
    pub is_shortest: bool,
    pub(super) engine: &'static str,
}

/// Why there is no model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contradiction {
    /// Statements that have no model together, in order.
    pub core: Vec<Statement>,
    /// Whether it is proved that each of them is needed.
    pub is_minimal: bool,
    /// The argument, in sentences for people.
    pub why: Vec<String>,
    pub(super) engine: &'static str,
}

/// Why there is no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unknown {
    /// The same text as the JSON key `reason`, such as `timeout`.
    pub reason: String,
    /// No finite model has so many positions or fewer. On infinite words, the length up to which
    /// the search has tried lassos.
    pub searched_length: usize,
}

/// Whether a word is a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Evaluation {
    /// It is, with the sets that it gave or else with those that were found.
    Model(Word),
    /// It is not.
    NotModel(Violation),
    /// The evaluation or the search for sets stopped without an answer.
    Unknown(Unknown),
}

/// Why a word is not a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Violation {
    /// A sentence for people.
    pub reason: String,
    /// The first false statement, or statements that no choice of sets satisfies together.
    pub statements: Vec<Statement>,
    /// Positions that break them, counted from 1 as in `reason`. In a lasso they can lie in any round.
    pub positions: Vec<u128>,
}

/// A statement of a formula file, or a piece of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// The file that holds it, which may be an included one.
    pub file: String,
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// Its source text.
    pub text: String,
    /// Where that text lies in the file, in bytes of UTF-8 after any byte-order mark.
    pub bytes: std::ops::Range<usize>,
    /// The name of a named rule or question.
    pub name: Option<String>,
}

impl Statement {
    pub(super) fn of(statement: StatementJson) -> Self {
        Self {
            file: statement.file.to_owned(),
            line: statement.line,
            text: statement.text.to_owned(),
            bytes: statement.span.start as usize..statement.span.end as usize,
            name: statement.name,
        }
    }

    pub(super) fn all(problem: &Problem, indices: &[usize]) -> Vec<Self> {
        Vec::from_iter(
            StatementJson::all(problem, indices)
                .into_iter()
                .map(Self::of),
        )
    }
}
