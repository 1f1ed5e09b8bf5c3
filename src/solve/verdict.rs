//! The result of a run.

use std::sync::Arc;

use crate::budget::Stop;
use crate::word::Word;
use crate::{counting, order, symbolic};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Bounded,
    Counting,
    Symbolic,
    Order,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bounded => "bounded",
            Self::Counting => "counting",
            Self::Symbolic => "symbolic",
            Self::Order => "order",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    /// The evaluator has accepted this word on the original problem.
    Sat {
        model: Word,
        engine: Engine,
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
    pub engine: Engine,
    /// Indices of statements that contradict each other, in order.
    pub core: Vec<usize>,
    /// Whether it is proved that the core has a model once any one statement is dropped.
    pub core_is_minimal: bool,
    /// The reason in the user's terms, a sentence each.
    pub why: Vec<String>,
    pub evidence: Arc<Evidence>,
}

/// What an engine refuted, and how. A certificate is made from this.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// The statements that were translated; `None` for all of them.
    pub statements: Option<Vec<usize>>,
    /// The items of that translation that cannot hold together.
    pub items: Vec<usize>,
    pub argument: Argument,
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// No word has a beginning of this length, and none is shorter.
    Bounded {
        length: usize,
    },
    Counting(counting::Proof),
    Symbolic(symbolic::Proof),
    /// It has been replayed, and is not kept.
    Order(order::Method),
}

impl Argument {
    pub fn engine(&self) -> Engine {
        match self {
            Self::Bounded { .. } => Engine::Bounded,
            Self::Counting(_) => Engine::Counting,
            Self::Symbolic(_) => Engine::Symbolic,
            Self::Order(_) => Engine::Order,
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

#[derive(Clone, Debug)]
pub struct Outcome {
    pub verdict: Verdict,
    /// Named sizes and counts, for `--stats`.
    pub statistics: Vec<(&'static str, u64)>,
}
