//! Gives each obligation a bit of the state, its *latch*, so that steps read only latches there.

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{as_literal, substituted};
use crate::engines::symbolic::obligations::Obligations;
use crate::model::wda::{BitId, Gate, Place};
use crate::proof::induction::System;

pub struct Latches {
    /// Each with the obligation that it stands for, read at the position that must meet it.
    pub bits: FxHashMap<BitId, Gate>,
    /// Say that a position meets the obligations of the state before it.
    pub links: Vec<Gate>,
    pub steps: Vec<Gate>,
}

impl Latches {
    pub fn new(system: &mut System, budget: &Budget) -> Result<Self, Stop> {
        let obligations = Obligations::new(system, budget)?;
        let circuit = &mut system.circuit;
        let (mut bits, mut links, mut latch_of) =
            (FxHashMap::default(), Vec::new(), FxHashMap::default());
        for (&there, &here) in obligations.there.iter().zip(&obligations.here) {
            // A condition that is asked for in both signs needs just one latch, equal to it.
            let exact = obligations.there.contains(&!there);
            if exact && there.is_negated() {
                continue;
            }
            let bit = match as_literal(circuit, there) {
                Some((bit, ..)) if exact && ![BitId::FIRST, BitId::LAST].contains(&bit) => bit,
                _ => BitId((system.width + bits.len()) as u32),
            };
            let latch = circuit.input(bit, Place::Here);
            links.push(match exact {
                true => circuit.iff(latch, here),
                false => circuit.implies(latch, here),
            });
            let next_latch = circuit.input(bit, Place::There);
            latch_of.insert(there.positive(), next_latch.negated_if(there.is_negated()));
            bits.insert(bit, here);
        }
        let steps = substituted(circuit, &obligations.steps, budget, |_, gate| {
            latch_of.get(&gate).copied()
        })?;
        Ok(Self { bits, links, steps })
    }
}
