//! Clausal proofs that an automaton accepts nothing.
//!
//! Every accepted word, of any length, satisfies the clauses of an unrolling. A proof is a list of
//! lemmas, each of which follows from those clauses and the earlier lemmas by unit propagation
//! (RUP), and after which propagation alone finds a conflict. The checker uses no solver.

use serde::{Deserialize, Serialize};

use super::plan::Purpose;
use super::unrolling::Unrolling;
use crate::budget::{Budget, Stop};
use crate::sat::{Batsat, Clauses, Lit, Propagator, Solver};
use crate::wda::Wda;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClausalProof {
    /// How many positions are unrolled.
    pub length: usize,
    /// Clauses, with literals numbered as in DIMACS.
    pub lemmas: Vec<Vec<i32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProofError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("lemma {} names a variable that the clauses don't have", .0 + 1)]
    UnknownVariable(usize),
    #[error("lemma {} doesn't follow from the clauses before it", .0 + 1)]
    NotImplied(usize),
    #[error("the lemmas don't end in a contradiction")]
    NoContradiction,
}

fn clauses_of<C: Clauses>(empty: C, wda: &Wda, length: usize, budget: &Budget) -> Result<C, Stop> {
    let mut unrolling = Unrolling::new(empty, wda, Purpose::Search, 0, budget)?;
    unrolling.longer_than(length)?;
    Ok(unrolling.sink.target)
}

/// A proof of `Found::Impossible` at this length, or `None` if the clauses have a solution.
pub fn prove_impossible(
    wda: &Wda,
    length: usize,
    budget: &Budget,
) -> Result<Option<ClausalProof>, Stop> {
    let mut solver = clauses_of(Batsat::recording(budget), wda, length, budget)?;
    if solver.solve(&[])? {
        return Ok(None);
    }
    let lemmas = solver.take_lemmas();
    Ok(Some(ClausalProof { length, lemmas }))
}

/// Rebuilds the clauses from the automaton and replays the proof, which may be anything.
pub fn check_impossible(
    wda: &Wda,
    proof: &ClausalProof,
    budget: &Budget,
) -> Result<(), ProofError> {
    let mut known = clauses_of(Propagator::default(), wda, proof.length, budget)?;
    for (index, lemma) in proof.lemmas.iter().enumerate() {
        let variables = 1..=known.variables();
        if !(lemma.iter()).all(|number| variables.contains(&(number.unsigned_abs() as usize))) {
            return Err(ProofError::UnknownVariable(index));
        }
        let lemma: Vec<Lit> = lemma.iter().copied().map(Lit::from_dimacs).collect();
        if known.conflict().is_none() {
            let mark = known.mark();
            if lemma.iter().all(|&lit| known.assume(!lit)) {
                return Err(ProofError::NotImplied(index));
            }
            known.undo(mark);
            known.add(&lemma);
        }
        budget.spend(lemma.len() + known.take_work() + 1)?;
    }
    match known.conflict() {
        Some(_) => Ok(()),
        None => Err(ProofError::NoContradiction),
    }
}
