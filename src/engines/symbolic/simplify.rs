//! Replaces bits that never change by constants, and cuts conditions into small pieces.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{as_literal, conjuncts, disjuncts, substituted};
use crate::model::wda::{BitId, Gate, Logic};
use crate::proof::induction::Lemma;
use crate::proof::induction::{Demand, System, gates_of};

/// Each round costs a pass over the system, and leaving a constant in is harmless.
const MOST_ROUNDS: usize = 8;
/// `a → (b ∧ c)` is cut in two, but only to this depth, since shared gates would multiply.
const CUTTING_DEPTH: usize = 2;

/// Bits that the system no longer reads, with their values.
pub type Constants = FxHashMap<BitId, bool>;

impl System {
    /// Makes the lemmas conditions on every position.
    pub fn exclude(&mut self, lemmas: &[Lemma]) {
        let sets = lemmas.iter().flat_map(|lemma| &lemma.excluded);
        self.always.extend(sets.map(|&set| Demand::fact(!set)));
    }

    /// The runs stay the same, once the constants are filled in.
    pub fn simplify(&mut self, budget: &Budget) -> Result<Constants, Stop> {
        let mut constants = Constants::default();
        for _ in 0..MOST_ROUNDS {
            self.cut(0, budget)?;
            let known = constants.len();
            let always = self.always.iter();
            let literals = always.filter_map(|demand| as_literal(&self.circuit, demand.gate));
            constants.extend(literals.map(|(bit, _, value)| (bit, value)));
            if constants.len() == known {
                break;
            }
            self.fill_in(&constants, budget)?;
        }
        self.cut(CUTTING_DEPTH, budget)?;
        let mut seen = FxHashSet::default();
        self.goals.retain(|goal| seen.insert(goal.gate));
        if self.goals.len() > 1 {
            self.goals.retain(|goal| goal.gate != Gate::TRUE);
        }
        Ok(constants)
    }

    fn fill_in(&mut self, constants: &Constants, budget: &Budget) -> Result<(), Stop> {
        let lists = [&mut self.always, &mut self.steps, &mut self.goals];
        let demanded = lists.into_iter().flatten().map(|demand| &mut demand.gate);
        let slots: Vec<_> = demanded.chain([&mut self.first, &mut self.last]).collect();
        let roots: Vec<_> = slots.iter().map(|slot| **slot).collect();
        let filled = substituted(&mut self.circuit, &roots, budget, |circuit, gate| {
            let (bit, ..) = as_literal(circuit, gate)?;
            constants.get(&bit).copied().map(Gate::constant)
        })?;
        for (slot, gate) in slots.into_iter().zip(filled) {
            *slot = gate;
        }
        Ok(())
    }

    /// The pieces belong to no item: cores are found on the system as it was.
    fn cut(&mut self, depth: usize, budget: &Budget) -> Result<(), Stop> {
        self.always = self.pieces(gates_of(&self.always), depth, budget)?;
        self.steps = self.pieces(gates_of(&self.steps), depth, budget)?;
        Ok(())
    }

    fn pieces(
        &mut self,
        gates: Vec<Gate>,
        depth: usize,
        budget: &Budget,
    ) -> Result<Vec<Demand>, Stop> {
        let circuit = &mut self.circuit;
        let mut pending: Vec<_> = gates.into_iter().rev().map(|gate| (gate, depth)).collect();
        let (mut pieces, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((gate, depth)) = pending.pop() {
            if !seen.insert(gate) {
                continue;
            }
            let parts = conjuncts(circuit, gate);
            budget.spend(20 * parts.len())?;
            if parts != [gate] {
                pending.extend(parts.into_iter().rev().map(|part| (part, depth)));
                continue;
            }
            let (compound, plain): (Vec<_>, Vec<_>) = disjuncts(circuit, gate)
                .into_iter()
                .partition(|&part| matches!(circuit.logic(part), Logic::And(_)));
            budget.spend(5 * plain.len())?;
            if let ([conjunction], 1..) = (&compound[..], depth) {
                let otherwise = circuit.or(plain);
                let parts = conjuncts(circuit, *conjunction).into_iter().rev();
                pending.extend(parts.map(|part| (circuit.or([otherwise, part]), depth - 1)));
            } else {
                pieces.push(Demand::fact(gate));
            }
        }
        Ok(pieces)
    }
}
