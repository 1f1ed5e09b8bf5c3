//! Replays a proof. Nothing in it is believed: every index is tested, and every lemma proved.

use super::encoder::Encoder;
use super::fixpoint::Fixpoint;
use super::lemma::Lemma;
use super::proof::{Ending, Proof};
use super::simplify::Constants;
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::sat::{Clauses, Solver};
use crate::wda::Wda;

/// Why a proof was not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("{0}")]
    Invalid(&'static str),
}

fn ensure(holds: bool, otherwise: &'static str) -> Result<(), Rejection> {
    holds.then_some(()).ok_or(Rejection::Invalid(otherwise))
}

/// Tells a rejection, as `None`, from a stop.
pub(super) fn accepted<T>(outcome: Result<T, Rejection>) -> Result<Option<T>, Stop> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Rejection::Invalid(_)) => Ok(None),
        Err(Rejection::Stopped(stop)) => Err(stop),
    }
}

/// Succeeds only if the items that the proof names accept no word.
pub fn check(wda: &Wda, proof: &Proof, budget: &Budget) -> Result<(), Rejection> {
    match proof.ending {
        Ending::NoStart => {
            let (system, _, mut encoder) = prove_lemmas(wda, proof, budget)?;
            let first = encoder.literal(&system.circuit, system.first)?;
            let can_start = encoder.solver.solve(&[first])?;
            ensure(!can_start, "the lemmas leave a first position")
        }
        Ending::Fixpoint => {
            let mut fixpoint = Fixpoint::new(remainder(wda, proof, budget)?.0, budget)?;
            loop {
                if let Some(has_run) = fixpoint.advance()? {
                    return ensure(!has_run, "the fixpoints leave a run");
                }
            }
        }
    }
}

/// Proves the lemmas, and gives the system that they leave.
pub(super) fn remainder(
    wda: &Wda,
    proof: &Proof,
    budget: &Budget,
) -> Result<(System, Constants), Rejection> {
    let (mut system, lemmas, _) = prove_lemmas(wda, proof, budget)?;
    system.exclude(&lemmas);
    let constants = system.simplify(budget)?;
    Ok((system, constants))
}

/// The encoder holds a pair of neighbours that satisfies the lemmas.
fn prove_lemmas(
    wda: &Wda,
    proof: &Proof,
    budget: &Budget,
) -> Result<(System, Vec<Lemma>, Encoder), Rejection> {
    let items = &proof.items;
    ensure(
        items.is_sorted_by(|a, b| a < b),
        "the items are out of order",
    )?;
    let in_range = items.iter().all(|&item| item < wda.items.len());
    ensure(in_range, "the proof uses an item that doesn't exist")?;
    let mut system = System::new(wda, items, budget)?;
    let lemmas = proof.lemmas_in(&mut system, budget)?;
    let mut encoder = Encoder::new(budget);
    for demand in system.pair(budget)? {
        encoder.require(&system.circuit, None, demand.gate)?;
    }
    for lemma in &lemmas {
        prove(lemma, &mut system, &mut encoder, budget)?;
    }
    Ok((system, lemmas, encoder))
}

fn prove(
    lemma: &Lemma,
    system: &mut System,
    encoder: &mut Encoder,
    budget: &Budget,
) -> Result<(), Rejection> {
    let cases = lemma.cases(system, budget)?;
    let cases = cases.ok_or(Rejection::Invalid("a lemma names no fairness set"))?;
    let (circuit, induction) = (&system.circuit, encoder.solver.fresh());
    for case in &cases {
        encoder.require(circuit, Some(induction), case.hypothesis)?;
    }
    for &exception in cases.iter().flat_map(|case| &case.exceptions) {
        let mut assumptions = encoder.assumptions(circuit, exception)?;
        assumptions.push(induction);
        let can_occur = encoder.solver.solve(&assumptions)?;
        ensure(!can_occur, "a lemma is not inductive")?;
    }
    encoder.solver.add(&[!induction]);
    for case in &cases {
        encoder.require(circuit, None, case.conclusion)?;
    }
    Ok(())
}
