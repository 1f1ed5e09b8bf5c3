//! Model checking of the transducer, for automata with hundreds of bits, on finite and infinite words.
//!
//! Constraints on the whole word are checked exactly, those on classes only in part, and the order
//! inside classes not at all. So an automaton that is found empty is empty, but with those a run
//! proves nothing.

mod fixpoint;
mod induction;
mod latches;
mod obligations;
mod persistence;
mod prepare;
mod race;
mod run;
mod simplify;
mod simulation;
mod stuck_at;
#[cfg(test)]
mod tests;
mod trim;

use race::{Method, Outcome, race};

use super::{Argument, Attempt, Engine, EngineName, Finding, Task};
use crate::base::budget::Budget;
use crate::model::wda::Wda;
use crate::proof::induction::{CHAIN_PART, Lemma, Proof};

/// Cutting a proof down may cost this, and half of what finding it did.
const TRIMMING_WORK: u64 = 20_000_000;
/// A larger decision diagram is slow to check, and trimming would do that once more.
const MOST_TRIMMED_GATES: usize = 2000;

/// It runs on the caller's thread, and gives the same answer every time.
pub struct Symbolic;

impl Engine for Symbolic {
    fn search(&self, task: &Task, budget: &Budget) -> Attempt {
        decide_by(&Method::ALL, task.wda, budget)
    }
}

fn decide_by(methods: &[Method], wda: &Wda, budget: &Budget) -> Attempt {
    let budget = &budget.child();
    let (mut system, lemmas, method) = match race(methods, wda, budget)? {
        Outcome::Word(word) => return Ok(Some(Finding::model(word, EngineName::Symbolic, false))),
        Outcome::Nothing => return Ok(None),
        Outcome::Lemmas(refutation) => *refutation,
    };
    let is_chain = method == Method::Fixpoint && lemmas.len() > CHAIN_PART;
    let allowance = budget.with_work_limit(TRIMMING_WORK + budget.work() / 2);
    let size = |lemma: &Lemma| system.circuit.cone(lemma.excluded.iter().copied()).len();
    let is_large = method == Method::Fixpoint
        && !is_chain
        && lemmas.iter().any(|one| size(one) > MOST_TRIMMED_GATES);
    let trimmed = (!is_chain && !is_large)
        .then(|| trim::trim(&mut system, wda.items.len(), &lemmas, &allowance));
    let (items, lemmas) = match trimmed {
        Some(Ok(trimmed)) => trimmed,
        _ => ((0..wda.items.len()).collect(), lemmas),
    };
    log::debug!("symbolic: {method:?} has {} lemmas", lemmas.len());
    let proof = Proof::new(&system.circuit, &lemmas, is_chain);
    proof.check(wda, &items, None, budget)?;
    Ok(Some(Finding::empty(wda, items, Argument::Induction(proof))))
}
