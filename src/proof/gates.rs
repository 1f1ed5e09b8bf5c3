//! The sets that a proof speaks of, as a list of gates.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Checked, invalid};
use crate::base::bdd::{Bdd, Bdds, Diagrams, Gates, Level};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{BitId, Circuit, Gate, Logic, Place};

/// `n` is the n-th gate, counted from 1, and `-n` its negation.
pub type Reference = i64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Definition {
    Bit(u32),
    And(Vec<Reference>),
    Xor([Reference; 2]),
}

/// Each gate is built from earlier ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table(pub Vec<Definition>);

/// What each entry of a table has become.
pub struct Entries<T>(Vec<T>);

impl<T: Copy + std::ops::Not<Output = T>> Entries<T> {
    pub fn get(&self, reference: Reference) -> Checked<T> {
        let index = (reference.unsigned_abs() as usize).checked_sub(1);
        let entry = index.and_then(|index| self.0.get(index).copied());
        let entry = entry.ok_or_else(|| invalid("a gate is used before it is defined"))?;
        Ok(if reference < 0 { !entry } else { entry })
    }

    pub fn all(&self, references: &[Reference]) -> Checked<Vec<T>> {
        references
            .iter()
            .map(|&reference| self.get(reference))
            .collect()
    }
}

impl Table {
    /// With a reference for each root.
    pub fn of(circuit: &Circuit, roots: &[Gate]) -> (Self, Vec<Reference>) {
        let cone = circuit.cone(roots.iter().copied());
        let numbers: FxHashMap<Gate, Reference> = cone.iter().copied().zip(1..).collect();
        let refer =
            |&gate: &Gate| numbers[&gate.positive()] * if gate.is_negated() { -1 } else { 1 };
        let gates = cone.iter().map(|&gate| match circuit.logic(gate) {
            Logic::Input(bit, _) => Definition::Bit(bit.0),
            Logic::Xor(inputs) => Definition::Xor(inputs.each_ref().map(refer)),
            conjunction => Definition::And(conjunction.inputs().iter().map(refer).collect()),
        });
        (Self(gates.collect()), roots.iter().map(refer).collect())
    }

    /// Likewise for diagrams, in which bit n lies at level `n · stride`.
    pub fn of_diagrams(
        bdds: &Bdds,
        roots: &[Bdd],
        stride: Level,
    ) -> Result<(Self, Vec<Reference>), Stop> {
        let (mut circuit, mut gates) = (Circuit::default(), Gates::default());
        let bit = |circuit: &mut Circuit, level| circuit.input(BitId(level / stride), Place::Here);
        let roots = roots
            .iter()
            .map(|&root| gates.of(&mut circuit, (bdds, root), &bit));
        let roots = roots.collect::<Result<Vec<_>, _>>()?;
        Ok(Self::of(&circuit, &roots))
    }

    /// Adds the gates, which may read so many bits, to the circuit.
    pub fn gates(
        &self,
        circuit: &mut Circuit,
        width: usize,
        budget: &Budget,
    ) -> Checked<Entries<Gate>> {
        let mut entries = Entries(Vec::new());
        for definition in &self.0 {
            budget.spend(50)?;
            entries.0.push(match *definition {
                Definition::Bit(bit) if bit as usize >= width => {
                    return Err(invalid("a gate reads a bit that doesn't exist"));
                }
                Definition::Bit(bit) => circuit.input(BitId(bit), Place::Here),
                Definition::And(ref inputs) => circuit.and(entries.all(inputs)?),
                Definition::Xor([a, b]) => circuit.xor(entries.get(a)?, entries.get(b)?),
            });
        }
        Ok(entries)
    }

    pub fn diagrams(
        &self,
        bdds: &mut Bdds,
        [width, stride]: [Level; 2],
        budget: &Budget,
    ) -> Checked<Entries<Bdd>> {
        let (mut circuit, mut diagrams) = (Circuit::default(), Diagrams::default());
        let gates = self
            .gates(&mut circuit, width as usize, budget)?
            .0
            .into_iter();
        let variable = |bdds: &mut Bdds, bit: BitId, _| bdds.variable(bit.0 * stride);
        let entries = gates.map(|gate| diagrams.of(bdds, (&circuit, gate), variable));
        Ok(Entries(entries.collect::<Result<_, _>>()?))
    }
}

/// The bits, each once, in the stored order. Any that it leaves out come first.
pub fn ranked(bits: impl Iterator<Item = BitId>, order: &[u32]) -> Vec<BitId> {
    let ranks: FxHashMap<_, usize> = order.iter().copied().zip(0..).collect();
    let mut bits = Vec::from_iter(bits);
    bits.sort_unstable_by_key(|bit| (ranks.get(&bit.0), *bit));
    bits.dedup();
    bits
}
