//! The stored form of a proof of emptiness. It is part of the certificate format.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Rejection;
use super::lemma::Lemma;
use super::system::System;
use crate::budget::Budget;
use crate::wda::{BitId, Circuit, Gate, Logic, Place};

/// Why an automaton accepts nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub(super) items: Vec<usize>,
    /// Conditions on one position, each built from earlier ones.
    pub(super) gates: Vec<Definition>,
    pub(super) lemmas: Vec<StoredLemma>,
    pub(super) ending: Ending,
}

/// `n` is the n-th gate, counted from 1, and `-n` its negation.
type Reference = i64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Definition {
    Bit(u32),
    And(Vec<Reference>),
    Xor([Reference; 2]),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredLemma {
    pub reason: Reason,
    pub excluded: Vec<Reference>,
}

/// Why no run contains a position from any of a lemma's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    /// No run starts in them or enters them.
    Unreachable,
    /// No run leaves them, and in them it misses this item's fairness set. With no item: it cannot
    /// end there if words are finite, and cannot go on if they are infinite.
    Misses(Option<usize>),
}

impl Reason {
    pub fn item(self) -> Option<usize> {
        match self {
            Self::Unreachable => None,
            Self::Misses(item) => item,
        }
    }
}

/// What remains to be shown once the lemmas' sets are excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// No position can be the first.
    NoStart,
    /// The fixpoints, computed anew, leave no run.
    Fixpoint,
}

impl Proof {
    /// The indices of the items that the proof uses, in order.
    pub fn items(&self) -> &[usize] {
        &self.items
    }

    pub(super) fn new(
        items: Vec<usize>,
        circuit: &Circuit,
        lemmas: &[Lemma],
        ending: Ending,
    ) -> Self {
        let cone = circuit.cone(lemmas.iter().flat_map(|lemma| &lemma.excluded).copied());
        let numbers: FxHashMap<Gate, Reference> = cone.iter().copied().zip(1..).collect();
        let refer =
            |&gate: &Gate| numbers[&gate.positive()] * if gate.is_negated() { -1 } else { 1 };
        let gates = cone.iter().map(|&gate| match circuit.logic(gate) {
            Logic::Input(bit, _) => Definition::Bit(bit.0),
            Logic::Xor(inputs) => Definition::Xor(inputs.each_ref().map(refer)),
            conjunction => Definition::And(conjunction.inputs().iter().map(refer).collect()),
        });
        let lemmas = lemmas.iter().map(|lemma| StoredLemma {
            reason: lemma.reason,
            excluded: lemma.excluded.iter().map(refer).collect(),
        });
        Self {
            items,
            gates: gates.collect(),
            lemmas: lemmas.collect(),
            ending,
        }
    }

    /// The lemmas, with their gates added to the system's circuit.
    pub(super) fn lemmas_in(
        &self,
        system: &mut System,
        budget: &Budget,
    ) -> Result<Vec<Lemma>, Rejection> {
        let mut gates = Vec::new();
        for definition in &self.gates {
            budget.spend(50)?;
            gates.push(match definition {
                &Definition::Bit(bit) if bit as usize >= system.width => {
                    return Err(Rejection::Invalid("a gate reads a bit that doesn't exist"));
                }
                &Definition::Bit(bit) => system.circuit.input(BitId(bit), Place::Here),
                Definition::And(inputs) => system.circuit.and(resolve(&gates, inputs)?),
                Definition::Xor(inputs) => {
                    let inputs = resolve(&gates, inputs)?;
                    system.circuit.xor(inputs[0], inputs[1])
                }
            });
        }
        let lemmas = self.lemmas.iter().map(|lemma| {
            Ok(Lemma {
                reason: lemma.reason,
                excluded: resolve(&gates, &lemma.excluded)?,
            })
        });
        lemmas.collect()
    }
}

fn resolve(gates: &[Gate], references: &[Reference]) -> Result<Vec<Gate>, Rejection> {
    let resolved = references.iter().map(|&reference| {
        let number = usize::try_from(reference.unsigned_abs()).ok()?;
        Some(gates.get(number.checked_sub(1)?)?.negated_if(reference < 0))
    });
    let resolved: Option<_> = resolved.collect();
    resolved.ok_or(Rejection::Invalid("a gate is used before it is defined"))
}
