//! A weak data automaton whose output letters are vectors of bits.
//!
//! A word is accepted if its positions can be given values for the set and helper bits so that
//! every item holds. These facts are no items, and every engine supplies them itself: each position
//! has exactly one letter, and the bits `first`, `last` and `same` mean what they say. Unlike in the
//! paper, a constraint may range over the whole word, which keeps the transducer small.

use std::sync::Arc;

use super::{BitId, Circuit, Direction, Gate, Rule};
use crate::model::logic::{PredicateId, Scope, Words};

impl BitId {
    pub fn of(predicate: PredicateId) -> Self {
        Self(Self::SAME.0 + 1 + predicate.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bit {
    First,
    Last,
    Same,
    Letter(PredicateId),
    Set(PredicateId),
    /// A bit that the translation adds. Its name differs from every other bit's, and is a valid
    /// name in a formula file.
    Helper(String),
}

/// Gates read [`Place::Here`](super::Place) only, and never `same`, unless said otherwise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Holds at every position. It may read `same`.
    Always(Gate),
    /// Holds between every position (here) and the next (there). It may read `same` here.
    Step(Gate),
    /// Holds at infinitely many positions. Only on infinite words. It may read `same`.
    Fair(Gate),
    /// At most one position of the scope satisfies it.
    Key(Scope, Gate),
    /// If a position of the scope satisfies the first, then one (perhaps the same) satisfies the second.
    Inclusion(Scope, Gate, Gate),
    /// No scope has a position that satisfies the first and one (perhaps the same) that satisfies the second.
    Denial(Scope, Gate, Gate),
    /// The first holds just where the neighbour in the class, on this side, exists and satisfies the
    /// second. No WDA can check this (Corollary 1). An engine that ignores it can still conclude `unsat`.
    Link(Direction, Gate, Gate),
    /// Holds infinitely often in every infinite class. It comes with a link, and is ignored with it.
    ClassFair(Gate),
}

impl Condition {
    pub fn gates(&self) -> Vec<Gate> {
        match *self {
            Self::Always(a)
            | Self::Step(a)
            | Self::Fair(a)
            | Self::ClassFair(a)
            | Self::Key(_, a) => vec![a],
            Self::Inclusion(_, a, b) | Self::Denial(_, a, b) | Self::Link(_, a, b) => vec![a, b],
        }
    }

    /// Whether it speaks of the order inside a class.
    pub fn follows_class(&self) -> bool {
        matches!(self, Self::Link(..) | Self::ClassFair(_))
    }

    /// The scope of a key, an inclusion or a denial.
    pub fn scope(&self) -> Option<Scope> {
        match *self {
            Self::Key(scope, _) | Self::Inclusion(scope, ..) | Self::Denial(scope, ..) => {
                Some(scope)
            }
            _ => None,
        }
    }
}

/// Where an item comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The index of the statement; `None` for the declaration of an infinite set.
    pub statement: Option<usize>,
    /// The index of the conjunct in the Scott normal form.
    pub conjunct: Option<usize>,
    pub rule: Rule,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub condition: Condition,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Wda {
    pub words: Words,
    /// Indexed by [`BitId`].
    pub bits: Arc<[Bit]>,
    pub circuit: Arc<Circuit>,
    pub items: Vec<Item>,
}

impl Wda {
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.items.iter().map(|item| &item.condition)
    }

    pub fn letters(&self) -> impl Iterator<Item = (BitId, PredicateId)> + '_ {
        self.bits.iter().filter_map(|bit| match *bit {
            Bit::Letter(letter) => Some((BitId::of(letter), letter)),
            _ => None,
        })
    }

    pub fn has_class_constraint(&self) -> bool {
        self.conditions().any(|c| c.scope() == Some(Scope::Class))
    }

    /// Whether the order inside classes matters, so that this is a data automaton and no weak one.
    pub fn follows_classes(&self) -> bool {
        self.conditions().any(Condition::follows_class)
    }

    /// The automaton with only the items at these indices. It accepts at least as much.
    pub fn with_items(&self, indices: &[usize]) -> Self {
        Self {
            words: self.words,
            bits: self.bits.clone(),
            circuit: self.circuit.clone(),
            items: indices.iter().map(|&i| self.items[i].clone()).collect(),
        }
    }

    /// The statements that the items at these indices come from, in order. If those items cannot
    /// hold together, then neither can the statements.
    pub fn statements_of(&self, indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let origins = indices.into_iter().map(|i| self.items[i].origin);
        let mut statements: Vec<_> = origins.filter_map(|origin| origin.statement).collect();
        statements.sort_unstable();
        statements.dedup();
        statements
    }
}
