//! The result of a run.

use std::sync::Arc;

use crate::base::budget::Stop;
use crate::base::fault::Fault;
use crate::engines::{Empty, EngineName, Model, order};
use crate::model::logic::Expectation;
use crate::model::word::Word;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The evaluator has accepted this word on the original problem.
    Sat {
        model: Word,
        engine: EngineName,
        /// Whether it is proved that no finite model is shorter.
        shortest: bool,
    },
    Unsat(Refutation),
    Unknown(Undecided),
    /// An engine's claim did not survive its check: our bug.
    SelfCheckFailed(String),
}

#[derive(Clone, Debug)]
pub struct Refutation {
    pub engine: EngineName,
    /// Indices of statements that contradict each other, in order.
    pub core: Vec<usize>,
    /// Whether it is proved that the core has a model once any one statement is dropped.
    pub core_is_minimal: bool,
    /// The reason in the user's terms, a sentence each. The solver leaves it to be filled in.
    pub why: Vec<String>,
    pub evidence: Arc<Empty>,
}

impl Verdict {
    /// `None` without a verdict.
    pub fn found(&self) -> Option<Expectation> {
        match self {
            Self::Sat { .. } => Some(Expectation::Sat),
            Self::Unsat(_) => Some(Expectation::Unsat),
            _ => None,
        }
    }
}

impl From<Model> for Verdict {
    fn from(
        Model {
            word,
            engine,
            shortest,
        }: Model,
    ) -> Self {
        Self::Sat {
            model: word,
            engine,
            shortest,
        }
    }
}

impl From<Fault> for Verdict {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(stop) => Self::Unknown(stop.into()),
            Fault::SelfCheckFailed(fault) => Self::SelfCheckFailed(fault),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecided {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("no model was found within the maximum length")]
    MaxLength,
    /// With how far the engine for order got, unless it was not chosen.
    #[error("neither a model nor a proof was found")]
    Exhausted(Option<order::Tried>),
}
