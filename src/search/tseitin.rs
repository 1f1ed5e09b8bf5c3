//! Tseitin's encoding of circuits as clauses, with only the directions that are needed.
//!
//! Conjunctions and disjunctions near the top become clauses with no variable of their own. A gate
//! is written out a bounded number of times and named after that, so the output is linear.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::sat::{Clauses, Lit};
use crate::wda::{BitId, Circuit, Gate, Logic, Place};

/// A longer clause is not copied into every part of a conjunction.
const LONGEST_COPIED_CLAUSE: usize = 6;
const WIDEST_REPEATED_GATE: usize = 3;

type Clause = SmallVec<[Lit; 8]>;

/// Encodes gates over one pair of positions. Every call must be given the same `clauses`.
pub struct Tseitin<'a, F> {
    circuit: &'a Circuit,
    input: F,
    nodes: FxHashMap<usize, Encoded>,
    /// Clauses still to be written, each with a gate as its last disjunct.
    pending: Vec<(Clause, Gate)>,
}

/// The arrays are indexed by whether the gate is negated.
#[derive(Default)]
struct Encoded {
    lit: Option<Lit>,
    defined: [bool; 2],
    inlined: [bool; 2],
}

impl<'a, F> Tseitin<'a, F> {
    /// `input` gives the literal of a bit, and is asked once for each.
    pub fn new<C: Clauses>(circuit: &'a Circuit, input: F) -> Self
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        Self {
            circuit,
            input,
            nodes: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// Requires that the gate holds, or else one of the literals in `unless`.
    pub fn require<C: Clauses>(&mut self, clauses: &mut C, unless: &[Lit], gate: Gate)
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        self.schedule(clauses, unless.into(), gate);
        self.flush(clauses);
    }

    /// A literal that implies the gate, and that can be true whenever the gate is.
    ///
    /// The literals for a gate and for its negation are each other's negation, so after asking for
    /// both, the literal is equivalent to the gate.
    pub fn implying<C: Clauses>(&mut self, clauses: &mut C, gate: Gate) -> Lit
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        let lit = self.name(clauses, gate);
        self.flush(clauses);
        lit
    }

    fn name<C: Clauses>(&mut self, clauses: &mut C, gate: Gate) -> Lit
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        let logic = self.circuit.logic(gate);
        let node = self.nodes.entry(gate.node()).or_default();
        let lit = *node.lit.get_or_insert_with(|| match *logic {
            Logic::Input(bit, place) => (self.input)(clauses, bit, place),
            _ => clauses.fresh(),
        });
        let lit = lit.with_value(!gate.is_negated());
        let defined = &mut node.defined[usize::from(gate.is_negated())];
        if !matches!(logic, Logic::Input(..)) && !std::mem::replace(defined, true) {
            self.pending.push((smallvec![!lit], gate));
        }
        lit
    }

    /// Whether to write the gate out in place, instead of naming it.
    fn inline(&mut self, gate: Gate) -> bool {
        let is_input = |gate: &Gate| matches!(self.circuit.logic(*gate), Logic::Input(..));
        let inputs = self.circuit.logic(gate).inputs();
        if is_input(&gate) {
            return false;
        }
        if inputs.len() <= WIDEST_REPEATED_GATE && inputs.iter().all(is_input) {
            return true;
        }
        let node = self.nodes.entry(gate.node()).or_default();
        let sign = usize::from(gate.is_negated());
        !node.defined[sign] && !std::mem::replace(&mut node.inlined[sign], true)
    }

    fn schedule<C: Clauses>(&mut self, clauses: &mut C, mut clause: Clause, gate: Gate)
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        if clause.len() <= LONGEST_COPIED_CLAUSE && self.inline(gate) {
            self.pending.push((clause, gate));
        } else {
            clause.push(self.name(clauses, gate));
            clauses.add(&clause);
        }
    }

    fn flush<C: Clauses>(&mut self, clauses: &mut C)
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        while let Some((clause, gate)) = self.pending.pop() {
            match self.circuit.logic(gate) {
                Logic::True if gate.is_negated() => clauses.add(&clause),
                Logic::True => {}
                Logic::Input(..) => unreachable!("inputs are named, never written out"),
                Logic::And(_) if gate.is_negated() => self.disjunction(clauses, clause, gate),
                Logic::And(inputs) => {
                    for &input in inputs {
                        self.schedule(clauses, clause.clone(), input);
                    }
                }
                &Logic::Xor([a, b]) => {
                    let b = b.negated_if(gate.is_negated());
                    for (a, b) in [(a, b), (!a, !b)] {
                        let mut clause = clause.clone();
                        clause.push(self.name(clauses, a));
                        self.schedule(clauses, clause, b);
                    }
                }
            }
        }
    }

    /// Flattens nested disjunctions, and distributes over the last part that is not an input.
    fn disjunction<C: Clauses>(&mut self, clauses: &mut C, mut clause: Clause, gate: Gate)
    where
        F: FnMut(&mut C, BitId, Place) -> Lit,
    {
        let circuit = self.circuit;
        let parts_of = |gate| circuit.logic(gate).inputs().iter().map(|&input| !input);
        let mut parts: SmallVec<[Gate; 8]> = parts_of(gate).collect();
        let mut compound = None;
        while let Some(part) = parts.pop() {
            match circuit.logic(part) {
                Logic::And(_) if part.is_negated() && self.inline(part) => {
                    parts.extend(parts_of(part));
                }
                Logic::And(_) | Logic::Xor(_) if compound.is_none() => compound = Some(part),
                _ => clause.push(self.name(clauses, part)),
            }
        }
        match compound {
            Some(part) => self.schedule(clauses, clause, part),
            None => clauses.add(&clause),
        }
    }
}
