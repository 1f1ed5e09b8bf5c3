//! Tseitin's encoding of circuits as clauses.
//!
//! By default only the directions that are needed are written (Plaisted and Greenbaum), and gates
//! near the top get no variable. A gate is written out a bounded number of times and named after
//! that, so the output is linear.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Clauses, Lit};
use crate::base::circuit::{Circuit, Gate, Logic};

/// A longer clause is not copied into every part of a conjunction.
const LONGEST_COPIED_CLAUSE: usize = 6;
const WIDEST_REPEATED_GATE: usize = 3;

type Clause = SmallVec<[Lit; 8]>;

/// Every call must be given the same circuit, which may grow.
pub struct Tseitin<C> {
    pub clauses: C,
    /// Each gate has a variable that equals it. Certificates depend on the order of those.
    is_exact: bool,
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

impl<C: Clauses> Tseitin<C> {
    pub fn new(clauses: C, is_exact: bool) -> Self {
        Self {
            clauses,
            is_exact,
            nodes: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// The number of gates met so far.
    pub fn gates(&self) -> usize {
        self.nodes.len()
    }

    /// The gate's literal, if it has one yet.
    pub fn known(&self, gate: Gate) -> Option<Lit> {
        Some(
            self.nodes
                .get(&gate.node())?
                .lit?
                .with_value(!gate.is_negated()),
        )
    }

    /// Gives an input, or its negation, that has no literal yet this one.
    pub fn bind(&mut self, input: Gate, lit: Lit) {
        self.nodes.entry(input.node()).or_default().lit = Some(lit.with_value(!input.is_negated()));
    }

    /// Requires that the gate holds, or else one of the literals in `unless`.
    pub fn require(&mut self, circuit: &Circuit, unless: &[Lit], gate: Gate) {
        self.schedule(circuit, unless.into(), gate);
        self.flush(circuit);
    }

    /// A literal that implies the gate, and that can be true whenever the gate is. That for the
    /// gate's negation is its negation.
    pub fn implying(&mut self, circuit: &Circuit, gate: Gate) -> Lit {
        let lit = self.name(circuit, gate);
        self.flush(circuit);
        lit
    }

    fn name(&mut self, circuit: &Circuit, gate: Gate) -> Lit {
        let logic = circuit.logic(gate);
        let node = self.nodes.entry(gate.node()).or_default();
        let lit = *node.lit.get_or_insert_with(|| match *logic {
            Logic::Input(bit, place) => self.clauses.fresh_input(bit, place),
            _ if self.is_exact => self.clauses.fresh_defined(),
            _ => self.clauses.fresh(),
        });
        let lit = lit.with_value(!gate.is_negated());
        for (lit, gate) in [(lit, gate), (!lit, !gate)]
            .into_iter()
            .take(1 + usize::from(self.is_exact))
        {
            let defined = &mut node.defined[usize::from(gate.is_negated())];
            if !matches!(logic, Logic::Input(..)) && !std::mem::replace(defined, true) {
                self.pending.push((smallvec![!lit], gate));
            }
        }
        lit
    }

    /// Whether to write the gate out in place, instead of naming it.
    fn inline(&mut self, circuit: &Circuit, gate: Gate) -> bool {
        let is_input = |gate: &Gate| matches!(circuit.logic(*gate), Logic::Input(..));
        let inputs = circuit.logic(gate).inputs();
        if self.is_exact || is_input(&gate) {
            return false;
        }
        if inputs.len() <= WIDEST_REPEATED_GATE && inputs.iter().all(is_input) {
            return true;
        }
        let node = self.nodes.entry(gate.node()).or_default();
        let sign = usize::from(gate.is_negated());
        !node.defined[sign] && !std::mem::replace(&mut node.inlined[sign], true)
    }

    fn schedule(&mut self, circuit: &Circuit, mut clause: Clause, gate: Gate) {
        if clause.len() <= LONGEST_COPIED_CLAUSE && self.inline(circuit, gate) {
            self.pending.push((clause, gate));
        } else {
            clause.push(self.name(circuit, gate));
            self.clauses.add(&clause);
        }
    }

    fn flush(&mut self, circuit: &Circuit) {
        while let Some((clause, gate)) = self.pending.pop() {
            match circuit.logic(gate) {
                Logic::True if gate.is_negated() => self.clauses.add(&clause),
                Logic::True => {}
                Logic::Input(..) => unreachable!("inputs are named, never written out"),
                Logic::And(_) if gate.is_negated() => self.disjunction(circuit, clause, gate),
                Logic::And(inputs) => {
                    for &input in inputs {
                        self.schedule(circuit, clause.clone(), input);
                    }
                }
                &Logic::Xor([a, b]) => {
                    let b = b.negated_if(gate.is_negated());
                    for (a, b) in [(a, b), (!a, !b)] {
                        let mut clause = clause.clone();
                        clause.push(self.name(circuit, a));
                        self.schedule(circuit, clause, b);
                    }
                }
            }
        }
    }

    /// Flattens nested disjunctions, and distributes over the last part that is not an input.
    fn disjunction(&mut self, circuit: &Circuit, mut clause: Clause, gate: Gate) {
        let parts_of = |gate| circuit.logic(gate).inputs().iter().map(|&input| !input);
        let mut parts: SmallVec<[Gate; 8]> = parts_of(gate).collect();
        let mut compound = None;
        while let Some(part) = parts.pop() {
            match circuit.logic(part) {
                Logic::And(_) if part.is_negated() && self.inline(circuit, part) => {
                    parts.extend(parts_of(part));
                }
                Logic::And(_) | Logic::Xor(_) if compound.is_none() => compound = Some(part),
                _ => clause.push(self.name(circuit, part)),
            }
        }
        match compound {
            Some(part) => self.schedule(circuit, clause, part),
            None => self.clauses.add(&clause),
        }
    }
}
