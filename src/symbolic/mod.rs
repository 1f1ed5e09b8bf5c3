//! Emptiness of the transducer, for automata with hundreds of bits, on finite and infinite words.
//!
//! Constraints on the whole word are checked exactly, those on classes only in part, and `<` not at
//! all. So an automaton that is found empty is empty, but with those a run proves nothing.

mod check;
mod encoder;
mod fixpoint;
mod gates;
mod induction;
mod lasting;
mod lemma;
mod obligations;
mod prepare;
mod proof;
mod race;
mod run;
mod shrink;
mod simplify;
mod system;
mod trim;

pub use check::{Rejection, check};
pub use proof::Proof;
use race::{Finding, Method, race};
use shrink::{checked_core, smaller_fixpoint};

use crate::budget::{Budget, Stop};
use crate::wda::Wda;
use crate::word::Word;

#[derive(Clone, Debug)]
pub enum Emptiness {
    /// The automaton accepts nothing, as the items at these indices show. The proof was checked.
    Empty { proof: Proof, items: Vec<usize> },
    /// The automaton accepts this word. It need not be a shortest one.
    Accepts(Word),
    /// There is a run, but it may break a class constraint or a use of `<`.
    Inconclusive,
}

/// Runs on the caller's thread, and gives the same answer every time.
pub fn decide(wda: &Wda, budget: &Budget) -> Result<Emptiness, Stop> {
    decide_by(&Method::ALL, wda, budget)
}

fn decide_by(methods: &[Method], wda: &Wda, budget: &Budget) -> Result<Emptiness, Stop> {
    let budget = &budget.child();
    let proof = match race(methods, wda, budget)? {
        Finding::Word(word) => return Ok(Emptiness::Accepts(word)),
        Finding::Nothing => None,
        Finding::Lemmas(lemmas) => checked_core(wda, *lemmas, budget)?,
        Finding::Checked(proof) => Some(smaller_fixpoint(wda, proof, budget)),
    };
    Ok(proof.map_or(Emptiness::Inconclusive, |proof| {
        let items = proof.items.clone();
        Emptiness::Empty { proof, items }
    }))
}

#[cfg(test)]
mod tests;
