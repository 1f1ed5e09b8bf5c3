//! Boolean circuits over the bits of two positions, with equal gates shared.

mod proximity;
mod rewriting;

use indexmap::IndexSet;
pub use proximity::Proximity;
pub use rewriting::{as_literal, conjuncts, disjuncts, moved, substituted};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// One of the bits that make up a position: three fixed ones, the predicates, then helpers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BitId(pub u32);

impl BitId {
    pub const FIRST: Self = Self(0);
    pub const LAST: Self = Self(1);
    /// The profile: there is a next position, and it has this position's value.
    pub const SAME: Self = Self(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Which of two positions a bit is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Here,
    /// The next position in a step; elsewhere, the second position of a pair.
    There,
}

/// The output of a node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Gate(u32);

impl Gate {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        Self::TRUE.negated_if(!value)
    }

    /// The node's index. Inputs of a node have smaller indices.
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl std::ops::Not for Gate {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// What a node computes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    True,
    Input(BitId, Place),
    And(Box<[Gate]>),
    Xor([Gate; 2]),
}

impl Logic {
    pub fn inputs(&self) -> &[Gate] {
        match self {
            Self::True | Self::Input(..) => &[],
            Self::And(inputs) => inputs,
            Self::Xor(inputs) => inputs,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Circuit {
    nodes: IndexSet<Logic, FxBuildHasher>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self {
            nodes: std::iter::once(Logic::True).collect(),
        }
    }
}

impl Circuit {
    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The gate's node. The gate is its negation if [`Gate::is_negated`].
    pub fn logic(&self, gate: Gate) -> &Logic {
        &self.nodes[gate.node()]
    }

    fn intern(&mut self, logic: Logic) -> Gate {
        Gate((self.nodes.insert_full(logic).0 as u32) << 1)
    }

    pub fn input(&mut self, bit: BitId, place: Place) -> Gate {
        self.intern(Logic::Input(bit, place))
    }

    pub fn and(&mut self, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        let mut inputs: Vec<_> = inputs.into_iter().filter(|&g| g != Gate::TRUE).collect();
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Gate::TRUE,
            [only] => only,
            [Gate::FALSE, ..] => Gate::FALSE,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Gate::FALSE,
            _ => self.intern(Logic::And(inputs.into())),
        }
    }

    pub fn or(&mut self, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        !self.and(inputs.into_iter().map(|gate| !gate))
    }

    pub fn implies(&mut self, premise: Gate, conclusion: Gate) -> Gate {
        self.or([!premise, conclusion])
    }

    pub fn xor(&mut self, a: Gate, b: Gate) -> Gate {
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (a.min(b).positive(), a.max(b).positive());
        let plain = match a {
            _ if a == b => Gate::FALSE,
            Gate::TRUE => !b,
            _ => self.intern(Logic::Xor([a, b])),
        };
        plain.negated_if(negate)
    }

    pub fn iff(&mut self, a: Gate, b: Gate) -> Gate {
        !self.xor(a, b)
    }

    pub fn if_then_else(&mut self, condition: Gate, then: Gate, otherwise: Gate) -> Gate {
        match (then, otherwise) {
            _ if then == otherwise => then,
            _ if then == !otherwise => self.iff(condition, then),
            (Gate::TRUE, _) => self.or([condition, otherwise]),
            (_, Gate::TRUE) => self.or([!condition, then]),
            _ => {
                let cases = [
                    self.and([condition, then]),
                    self.and([!condition, otherwise]),
                ];
                self.or(cases)
            }
        }
    }

    /// Whether one of the gates holds. Adds to `clashes` gates that hold only if two of them do.
    pub fn one_of(&mut self, gates: &[Gate], clashes: &mut Vec<Gate>) -> Gate {
        match *gates {
            [] => Gate::FALSE,
            [only] => only,
            _ => {
                let (left, right) = gates.split_at(gates.len() / 2);
                let halves = [self.one_of(left, clashes), self.one_of(right, clashes)];
                clashes.push(self.and(halves));
                self.or(halves)
            }
        }
    }

    /// The nodes that these gates depend on, as positive gates, inputs before their users.
    pub fn cone(&self, roots: impl IntoIterator<Item = Gate>) -> Vec<Gate> {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = roots.into_iter().collect();
        let mut cone = Vec::new();
        while let Some(gate) = pending.pop() {
            if seen.insert(gate.node()) {
                cone.push(gate.positive());
                pending.extend(self.logic(gate).inputs());
            }
        }
        cone.sort_unstable();
        cone
    }

    /// The bits that these gates read.
    pub fn support(&self, roots: impl IntoIterator<Item = Gate>) -> Vec<(BitId, Place)> {
        let cone = self.cone(roots).into_iter();
        cone.filter_map(|gate| match *self.logic(gate) {
            Logic::Input(bit, place) => Some((bit, place)),
            _ => None,
        })
        .collect()
    }

    /// The gate with each input replaced.
    pub fn substitute(
        &mut self,
        root: Gate,
        mut replace: impl FnMut(&mut Self, BitId, Place) -> Gate,
    ) -> Gate {
        let mut images: FxHashMap<usize, Gate> = FxHashMap::default();
        for gate in self.cone([root]) {
            let image_of = |g: Gate| images[&g.node()].negated_if(g.is_negated());
            let image = match self.logic(gate).clone() {
                Logic::True => Gate::TRUE,
                Logic::Input(bit, place) => replace(self, bit, place),
                Logic::And(inputs) => self.and(inputs.iter().map(|&g| image_of(g))),
                Logic::Xor([a, b]) => self.xor(image_of(a), image_of(b)),
            };
            images.insert(gate.node(), image);
        }
        images[&root.node()].negated_if(root.is_negated())
    }

    /// The gate with the two positions exchanged.
    pub fn swapped(&mut self, root: Gate) -> Gate {
        self.substitute(root, |circuit, bit, place| match place {
            Place::Here => circuit.input(bit, Place::There),
            Place::There => circuit.input(bit, Place::Here),
        })
    }

    /// The gate's value, given those of the bits.
    pub fn value(&self, root: Gate, mut bit_value: impl FnMut(BitId, Place) -> bool) -> bool {
        let mut values: FxHashMap<usize, bool> = FxHashMap::default();
        for gate in self.cone([root]) {
            let value_of = |g: &Gate| values[&g.node()] != g.is_negated();
            let value = match self.logic(gate) {
                Logic::True => true,
                Logic::Input(bit, place) => bit_value(*bit, *place),
                Logic::And(inputs) => inputs.iter().all(value_of),
                Logic::Xor([a, b]) => value_of(a) != value_of(b),
            };
            values.insert(gate.node(), value);
        }
        values[&root.node()] != root.is_negated()
    }
}
