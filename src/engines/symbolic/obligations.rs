//! What a position can ask of the next one.
//!
//! The steps are read as functions of this position's bits and of *obligations*: conditions on the
//! next position alone, none of which a step ever needs to be false. A set of obligations is all
//! that must be remembered between two positions, and a smaller set is never worse.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{as_literal, conjuncts, moved};
use crate::model::wda::{Circuit, Gate, Logic, Place};
use crate::proof::induction::{System, gates_of};

type Gates = IndexSet<Gate, FxBuildHasher>;

pub struct Obligations {
    /// The system's steps, with each obligation as one gate.
    pub steps: Vec<Gate>,
    /// The obligations, as the steps read them.
    pub there: Gates,
    /// The same, read at the position that must meet them.
    pub here: Vec<Gate>,
    reads: Reads,
}

/// By node, whether it reads here and whether it reads there.
#[derive(Default)]
struct Reads(FxHashMap<usize, [bool; 2]>);

impl Reads {
    fn of(&mut self, circuit: &Circuit, gate: Gate) -> [bool; 2] {
        if let Some(&known) = self.0.get(&gate.node()) {
            return known;
        }
        let mut reads = [false; 2];
        if let Some((_, place, _)) = as_literal(circuit, gate) {
            reads[place as usize] = true;
        }
        for &input in circuit.logic(gate).inputs() {
            let [here, there] = self.of(circuit, input);
            reads = [reads[0] || here, reads[1] || there];
        }
        self.0.insert(gate.node(), reads);
        reads
    }
}

struct Splitter<'a> {
    circuit: &'a mut Circuit,
    budget: &'a Budget,
    reads: Reads,
    grouped: FxHashMap<Gate, Gate>,
}

impl Obligations {
    pub fn new(system: &mut System, budget: &Budget) -> Result<Self, Stop> {
        let mut splitter = Splitter {
            circuit: &mut system.circuit,
            budget,
            reads: Reads::default(),
            grouped: FxHashMap::default(),
        };
        let steps = gates_of(&system.steps).into_iter();
        let steps: Vec<_> = (steps.map(|step| splitter.group(step))).collect::<Result<_, _>>()?;
        // Many different conditions on few bits are better remembered as those bits.
        let (whole, bits) = (
            splitter.leaves(&steps, true)?,
            splitter.leaves(&steps, false)?,
        );
        let there = if bits.len() < whole.len() {
            bits
        } else {
            whole
        };
        let Splitter { circuit, reads, .. } = splitter;
        let listed: Vec<_> = there.iter().copied().collect();
        Ok(Self {
            here: moved(circuit, &listed, Place::Here, budget)?,
            there,
            steps,
            reads,
        })
    }

    /// Obligations that hold and that make the steps hold, given a pair of neighbours that satisfies
    /// the steps.
    pub fn incurred(&self, circuit: &Circuit, holds: impl Fn(Gate) -> bool) -> Vec<usize> {
        let reads_there = |gate: Gate| self.reads.0[&gate.node()][Place::There as usize];
        let (mut pending, mut seen) = (self.steps.clone(), FxHashSet::default());
        let mut incurred = Vec::new();
        while let Some(gate) = pending.pop() {
            if !reads_there(gate) || !seen.insert(gate) {
                continue;
            }
            if let Some(obligation) = self.there.get_index_of(&gate) {
                incurred.push(obligation);
                continue;
            }
            let logic = circuit.logic(gate);
            let inputs = logic.inputs().iter();
            if matches!(logic, Logic::And(_)) && gate.is_negated() {
                let reasons = inputs.map(|&input| !input).filter(|&reason| holds(reason));
                pending.extend(reasons.min_by_key(|r| reads_there(*r) && !seen.contains(r)));
            } else {
                pending.extend(inputs.map(|&input| input.negated_if(!holds(input))));
            }
        }
        incurred.sort_unstable();
        incurred
    }
}

impl Splitter<'_> {
    /// An equal gate in which the inputs of a node that read only there are joined into one.
    fn group(&mut self, gate: Gate) -> Result<Gate, Stop> {
        if self.reads.of(self.circuit, gate) != [true; 2] {
            return Ok(gate);
        }
        let node = gate.positive();
        if !self.grouped.contains_key(&node) {
            let grouped = if let Logic::Xor([a, b]) = *self.circuit.logic(node) {
                let (a, b) = (self.group(a)?, self.group(b)?);
                self.circuit.xor(a, b)
            } else {
                let (mut there, mut others) = (Vec::new(), Vec::new());
                for part in conjuncts(self.circuit, node) {
                    self.budget.spend(20)?;
                    match self.reads.of(self.circuit, part) {
                        [false, true] => there.push(part),
                        _ => others.push(self.group(part)?),
                    }
                }
                others.push(self.circuit.and(there));
                self.circuit.and(others)
            };
            self.grouped.insert(node, grouped);
        }
        Ok(self.grouped[&node].negated_if(gate.is_negated()))
    }

    /// The parts of the steps that read only there, with the signs in which they occur: the
    /// largest such parts if `whole`, and otherwise the bits.
    fn leaves(&mut self, steps: &[Gate], whole: bool) -> Result<Gates, Stop> {
        let mut pending: Vec<_> = steps.iter().rev().copied().collect();
        let (mut leaves, mut seen) = (Gates::default(), FxHashSet::default());
        while let Some(gate) = pending.pop() {
            self.budget.spend(5)?;
            let [here, there] = self.reads.of(self.circuit, gate);
            if !there || !seen.insert(gate) {
                continue;
            }
            match self.circuit.logic(gate) {
                Logic::And(inputs) if here || !whole => {
                    pending.extend(inputs.iter().map(|i| i.negated_if(gate.is_negated())));
                }
                &Logic::Xor([a, b]) if here || !whole => pending.extend([a, !a, b, !b]),
                _ => drop(leaves.insert(gate)),
            }
        }
        Ok(leaves)
    }
}
