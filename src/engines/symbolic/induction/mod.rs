//! Searches for a run that learn, from every dead end, a lemma that is proved by induction.
//!
//! One search goes forward from the first position and one backward from the goals. The first
//! learns which positions have no future, the second which have no past.

mod backward;
mod forward;
mod frames;
mod knowledge;
mod oracle;
mod path;
mod question;

pub use backward::Backward;
pub use forward::Forward;

use super::run::Run;
use crate::base::budget::Stop;
use crate::model::wda::Circuit;
use crate::proof::induction::Lemma;

/// Obligations, by index and in order. It stands for the positions that meet them all.
type Cube = Vec<usize>;

pub enum Progress {
    Busy,
    Found(Run),
    Refuted,
    /// The search can tell nothing more.
    Idle,
}

pub trait Induction {
    /// Asks the SAT solver a few questions.
    fn advance(&mut self) -> Result<Progress, Stop>;

    /// After a refutation: lemmas that leave no first position, and the circuit of their gates.
    fn into_lemmas(self: Box<Self>) -> (Circuit, Vec<Lemma>);
}
