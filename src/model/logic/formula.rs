//! Two-variable formulas, stored as one shared graph.
//!
//! Equal subformulas have one id, and a node's parts have smaller ids than the node. So a pass that
//! remembers its results by id is linear, however often `<->` or a macro repeats a part.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{PredicateId, Scan, Scope};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Var {
    X,
    Y,
}

impl Var {
    pub fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }

    fn mask(self) -> u8 {
        1 << self as u8
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormulaId(u32);

impl FormulaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Const(bool),
    Predicate(PredicateId, Var),
    First(Var),
    Last(Var),
    /// `x = y`
    Equal,
    /// `x ~ y`
    SameValue,
    /// The other variable is this one plus 1: `Successor(X)` is `y = x+1`.
    Successor(Var),
    /// This variable is left of the other: `Before(X)` is `x < y`.
    Before(Var),
    /// The other variable is the next position with this one's value: `ClassNext(X)` is
    /// `class_next(x,y)`.
    ClassNext(Var),
    /// `far(x,y)`: two or more steps apart.
    Far,
    Not(FormulaId),
    And(Box<[FormulaId]>),
    Or(Box<[FormulaId]>),
    Implies(FormulaId, FormulaId),
    Iff(FormulaId, FormulaId),
    Exists(Var, FormulaId),
    Forall(Var, FormulaId),
    Scan(Box<Scan>),
}

impl Node {
    pub fn is_connective(&self) -> bool {
        matches!(
            self,
            Self::Not(_) | Self::And(_) | Self::Or(_) | Self::Implies(..) | Self::Iff(..)
        )
    }

    /// The immediate subformulas.
    pub fn parts(&self) -> impl Iterator<Item = FormulaId> + '_ {
        let (list, pair): (&[FormulaId], _) = match *self {
            Self::And(ref parts) | Self::Or(ref parts) => (parts, [None, None]),
            Self::Not(a) | Self::Exists(_, a) | Self::Forall(_, a) => (&[], [Some(a), None]),
            Self::Implies(a, b) | Self::Iff(a, b) => (&[], [Some(a), Some(b)]),
            Self::Scan(ref scan) => (&scan.parts, [None, None]),
            _ => (&[], [None, None]),
        };
        list.iter().copied().chain(pair.into_iter().flatten())
    }

    /// This node with x and y exchanged, over the same subformulas.
    pub fn with_variables_exchanged(&self) -> Self {
        match *self {
            Self::Predicate(predicate, var) => Self::Predicate(predicate, var.other()),
            Self::First(var) => Self::First(var.other()),
            Self::Last(var) => Self::Last(var.other()),
            Self::Successor(var) => Self::Successor(var.other()),
            Self::Before(var) => Self::Before(var.other()),
            Self::ClassNext(var) => Self::ClassNext(var.other()),
            Self::Exists(var, body) => Self::Exists(var.other(), body),
            Self::Forall(var, body) => Self::Forall(var.other(), body),
            Self::Scan(ref scan) => Self::Scan(Box::new(Scan {
                var: scan.var.other(),
                ..Scan::clone(scan)
            })),
            ref symmetric => symmetric.clone(),
        }
    }

    /// The same connective over other subformulas.
    pub fn map_parts(&self, mut map: impl FnMut(FormulaId) -> FormulaId) -> Self {
        match *self {
            Self::Not(a) => Self::Not(map(a)),
            Self::And(ref parts) => Self::And(parts.iter().map(|&p| map(p)).collect()),
            Self::Or(ref parts) => Self::Or(parts.iter().map(|&p| map(p)).collect()),
            Self::Implies(a, b) => Self::Implies(map(a), map(b)),
            Self::Iff(a, b) => Self::Iff(map(a), map(b)),
            Self::Exists(var, a) => Self::Exists(var, map(a)),
            Self::Forall(var, a) => Self::Forall(var, map(a)),
            Self::Scan(ref scan) => Self::Scan(Box::new(Scan {
                parts: scan.parts.iter().map(|&p| map(p)).collect(),
                ..Scan::clone(scan)
            })),
            ref atom => atom.clone(),
        }
    }
}

const BOTH_FREE: u8 = 0b11;
const QUANTIFIED: u8 = 0b100;
const ORDERED: u8 = 0b1000;
const SCANNED: u8 = 0b1_0000;

#[derive(Clone, Debug, Default)]
pub struct Formulas {
    nodes: IndexSet<Node, FxBuildHasher>,
    facts: Vec<u8>,
}

impl Formulas {
    /// The id of exactly this node; nothing is simplified.
    pub fn add(&mut self, node: Node) -> FormulaId {
        let inherited = node.parts().fold(0, |all, p| all | self.facts[p.index()]);
        let facts = match node {
            Node::Predicate(_, var) | Node::First(var) | Node::Last(var) => var.mask(),
            Node::Equal | Node::SameValue | Node::Successor(_) | Node::Far => BOTH_FREE,
            Node::Before(_) | Node::ClassNext(_) => BOTH_FREE | ORDERED,
            Node::Exists(var, _) | Node::Forall(var, _) => inherited & !var.mask() | QUANTIFIED,
            Node::Scan(ref scan) => {
                let own = match (scan.is_total(), scan.scope) {
                    (true, Scope::Word) => 0,
                    (true, Scope::Class) => scan.var.mask(),
                    (false, _) => scan.var.mask() | ORDERED,
                };
                inherited & !BOTH_FREE | own | QUANTIFIED | SCANNED
            }
            _ => inherited,
        };
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.facts.push(facts);
        }
        FormulaId(index as u32)
    }

    pub fn not(&mut self, formula: FormulaId) -> FormulaId {
        self.add(Node::Not(formula))
    }

    /// The conjunction; of no parts `true`, and of one part that part.
    pub fn and(&mut self, parts: impl Into<Box<[FormulaId]>>) -> FormulaId {
        self.junction(parts.into(), true)
    }

    /// The disjunction; of no parts `false`, and of one part that part.
    pub fn or(&mut self, parts: impl Into<Box<[FormulaId]>>) -> FormulaId {
        self.junction(parts.into(), false)
    }

    fn junction(&mut self, parts: Box<[FormulaId]>, conjunction: bool) -> FormulaId {
        match *parts {
            [] => self.add(Node::Const(conjunction)),
            [only] => only,
            _ if conjunction => self.add(Node::And(parts)),
            _ => self.add(Node::Or(parts)),
        }
    }

    /// A store of just these formulas. Their ids are changed to the new ones.
    pub fn only(&self, roots: Vec<&mut FormulaId>) -> Self {
        let mut needed = BTreeSet::new();
        let mut pending: Vec<_> = roots.iter().map(|root| **root).collect();
        while let Some(formula) = pending.pop() {
            if needed.insert(formula) {
                pending.extend(self[formula].parts());
            }
        }
        let (mut copy, mut new_ids) = (Self::default(), FxHashMap::default());
        for formula in needed {
            let node = self[formula].map_parts(|part| new_ids[&part]);
            new_ids.insert(formula, copy.add(node));
        }
        for root in roots {
            *root = new_ids[root];
        }
        copy
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Every id, parts before the whole.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FormulaId> + use<> {
        (0..self.nodes.len() as u32).map(FormulaId)
    }

    pub fn is_free(&self, var: Var, formula: FormulaId) -> bool {
        self.facts[formula.index()] & var.mask() != 0
    }

    /// Whether both variables are free.
    pub fn is_binary(&self, formula: FormulaId) -> bool {
        self.facts[formula.index()] & BOTH_FREE == BOTH_FREE
    }

    pub fn is_closed(&self, formula: FormulaId) -> bool {
        self.facts[formula.index()] & BOTH_FREE == 0
    }

    pub fn has_quantifier(&self, formula: FormulaId) -> bool {
        self.facts[formula.index()] & QUANTIFIED != 0
    }

    pub fn has_scan(&self, formula: FormulaId) -> bool {
        self.facts[formula.index()] & SCANNED != 0
    }

    /// Whether `<` or the class successor occurs.
    pub fn uses_order(&self, formula: FormulaId) -> bool {
        self.facts[formula.index()] & ORDERED != 0
    }
}

impl std::ops::Index<FormulaId> for Formulas {
    type Output = Node;

    fn index(&self, formula: FormulaId) -> &Node {
        &self.nodes[formula.index()]
    }
}
