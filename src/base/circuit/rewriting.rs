//! Taking gates apart, and rewriting many of them at once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BitId, Circuit, Gate, Logic, Place};
use crate::base::budget::{Budget, Stop};

/// Gates that are no conjunctions, and whose conjunction is `gate`.
pub fn conjuncts(circuit: &Circuit, gate: Gate) -> Vec<Gate> {
    let (mut pending, mut seen, mut found) = (vec![gate], FxHashSet::default(), Vec::new());
    while let Some(gate) = pending.pop() {
        match circuit.logic(gate) {
            _ if gate == Gate::TRUE => {}
            Logic::And(parts) if !gate.is_negated() => {
                pending.extend(parts.iter().rev().filter(|&&part| seen.insert(part)));
            }
            _ => found.push(gate),
        }
    }
    found
}

/// Gates that are no disjunctions, and whose disjunction is `gate`.
pub fn disjuncts(circuit: &Circuit, gate: Gate) -> Vec<Gate> {
    let negated = conjuncts(circuit, !gate).into_iter();
    negated.map(|part| !part).collect()
}

/// The input that `gate` tests, and the value that makes it true, if it is that simple.
pub fn as_literal(circuit: &Circuit, gate: Gate) -> Option<(BitId, Place, bool)> {
    match *circuit.logic(gate) {
        Logic::Input(bit, place) => Some((bit, place, !gate.is_negated())),
        _ => None,
    }
}

/// The gates with some nodes replaced. A node that they share is visited once.
pub fn substituted(
    circuit: &mut Circuit,
    roots: &[Gate],
    budget: &Budget,
    replace: impl Fn(&mut Circuit, Gate) -> Option<Gate>,
) -> Result<Vec<Gate>, Stop> {
    type Images = FxHashMap<Gate, Gate>;
    let image =
        |images: &Images, gate: Gate| images[&gate.positive()].negated_if(gate.is_negated());
    let mut images = Images::default();
    for gate in circuit.cone(roots.iter().copied()) {
        let inputs = circuit.logic(gate).inputs().iter();
        let inputs: Vec<_> = inputs.map(|&input| image(&images, input)).collect();
        budget.spend(20 + inputs.len())?;
        let replaced = replace(circuit, gate).unwrap_or_else(|| match circuit.logic(gate) {
            Logic::Input(..) => gate,
            Logic::Xor(_) => circuit.xor(inputs[0], inputs[1]),
            Logic::True | Logic::And(_) => circuit.and(inputs),
        });
        images.insert(gate, replaced);
    }
    Ok(roots.iter().map(|&root| image(&images, root)).collect())
}

/// Conditions on one position, read at `place`.
pub fn moved(
    circuit: &mut Circuit,
    roots: &[Gate],
    place: Place,
    budget: &Budget,
) -> Result<Vec<Gate>, Stop> {
    substituted(circuit, roots, budget, |circuit, gate| {
        as_literal(circuit, gate).map(|(bit, ..)| circuit.input(bit, place))
    })
}
