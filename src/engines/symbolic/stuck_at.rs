//! Stuck-at latches: bits that have one value at the first position, and that no step can change.
//!
//! A temporal "always" that must hold from the start leaves such a bit. Finding them first saves
//! both methods from carrying them in every set of states.

use indexmap::IndexSet;

use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{as_literal, disjuncts};
use crate::base::sat::Encoder;
use crate::base::sat::Solver;
use crate::model::wda::{Gate, Place};
use crate::proof::induction::Lemma;
use crate::proof::induction::Reason;
use crate::proof::induction::System;

/// Excludes the other value of each such bit.
pub fn stuck_at_latches(system: &System, budget: &Budget) -> Result<Lemma, Stop> {
    let circuit = &system.circuit;
    let mut candidates = IndexSet::new();
    for step in &system.steps {
        budget.spend(20)?;
        if let [a, b] = disjuncts(circuit, step.gate)[..] {
            candidates.extend([(a, b), (b, a)].into_iter().filter_map(|(here, there)| {
                let (bit, place, value) = as_literal(circuit, here)?;
                let stays = as_literal(circuit, there) == Some((bit, Place::There, !value));
                (place == Place::Here && stays).then_some(here)
            }));
        }
    }
    Ok(Lemma {
        reason: Reason::Unreachable,
        excluded: false_at_first(system, candidates.into_iter().collect(), budget)?,
    })
}

/// Those of the literals that no first position satisfies.
fn false_at_first(
    system: &System,
    mut candidates: Vec<Gate>,
    budget: &Budget,
) -> Result<Vec<Gate>, Stop> {
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let (circuit, mut encoder) = (&system.circuit, Encoder::new(budget));
    for &candidate in &candidates {
        encoder.prefer(candidate);
    }
    encoder.require(circuit, None, system.first)?;
    for demand in &system.always {
        encoder.require(circuit, None, demand.gate)?;
    }
    let mut found = Vec::new();
    while let Some(candidate) = candidates.pop() {
        let literal = encoder.literal(circuit, candidate)?;
        match encoder.solver().solve(&[literal])? {
            true => candidates.retain(|&other| !encoder.holds(other)),
            false => found.push(candidate),
        }
    }
    Ok(found)
}
