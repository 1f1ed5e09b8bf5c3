//! Finds fewer items that suffice for emptiness, as far as that is cheap.
//!
//! Each function may spend a part of what its budget has seen so far, and then settles for what it
//! has. Every proof that it returns has passed the checker.

use super::check::{accepted, check};
use super::lemma::Lemma;
use super::prepare::Prepared;
use super::proof::{Ending, Proof};
use super::system::System;
use super::trim::trim;
use crate::budget::{Budget, Stop};
use crate::wda::Wda;

/// The work that is allowed even if the proof took none.
const FREE_WORK_FOR_TRIMMING: u64 = 20_000_000;
const FREE_WORK_FOR_RETRYING: u64 = 300_000;

/// `None` if the checker rejects the lemmas, which would be a fault of the search.
pub fn checked_core(
    wda: &Wda,
    (mut system, lemmas): (System, Vec<Lemma>),
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    let allowance = budget.with_work_limit(FREE_WORK_FOR_TRIMMING + budget.work() / 2);
    let (items, lemmas) = match trim(&mut system, wda.items.len(), &lemmas, &allowance) {
        Ok(trimmed) => trimmed,
        Err(_) => ((0..wda.items.len()).collect(), lemmas),
    };
    budget.check()?;
    let proof = Proof::new(items, &system.circuit, &lemmas, Ending::NoStart);
    let verdict = accepted(check(wda, &proof, budget))?;
    debug_assert!(verdict.is_some(), "the search found a wrong lemma");
    Ok(verdict.map(|()| proof))
}

pub fn smaller_fixpoint(wda: &Wda, mut proof: Proof, budget: &Budget) -> Proof {
    let allowance = budget.with_work_limit(FREE_WORK_FOR_RETRYING + budget.work() / 8);
    // Whatever stops this, the proof so far stands.
    retry_without_some(wda, &mut proof, &allowance).ok();
    proof
}

/// A fixpoint doesn't tell what it used. So this drops halves of the items, then quarters, and so on.
fn retry_without_some(wda: &Wda, proof: &mut Proof, budget: &Budget) -> Result<(), Stop> {
    let mut dropped = proof.items.len();
    while dropped > 1 {
        dropped = dropped.div_ceil(2);
        let mut start = 0;
        while start < proof.items.len() {
            let mut fewer = proof.items.clone();
            fewer.drain(start..fewer.len().min(start + dropped));
            let smaller = Prepared::new(wda, fewer, budget)?.proof_by_fixpoint();
            match accepted(check(wda, &smaller, budget))? {
                Some(()) => *proof = smaller,
                None => start += dropped,
            }
        }
    }
    Ok(())
}
