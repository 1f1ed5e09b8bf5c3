//! Emptiness of the transducer, for automata with hundreds of bits.

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Stop};
use crate::wda::Wda;
use crate::word::Word;

#[derive(Clone, Debug)]
pub enum Emptiness {
    /// The automaton accepts nothing. The items at these indices suffice for that.
    Empty {
        proof: Proof,
        items: Vec<usize>,
    },
    /// The automaton accepts this word, unless it has a class constraint or uses `<`.
    Accepts(Word),
    Inconclusive,
}

/// Why an automaton accepts nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    items: Vec<usize>,
}

impl Proof {
    pub fn items(&self) -> &[usize] {
        &self.items
    }
}

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("{0}")]
    Invalid(&'static str),
}

pub fn decide(_: &Wda, _: &Budget) -> Result<Emptiness, Stop> {
    Ok(Emptiness::Inconclusive)
}

/// Replays a proof against the automaton that [`decide`] was given.
pub fn check(_: &Wda, _: &Proof, _: &Budget) -> Result<(), Rejection> {
    Err(Rejection::Invalid("the proof is empty"))
}
