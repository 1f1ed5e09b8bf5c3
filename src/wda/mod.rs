//! The symbolic weak data automaton that every engine reads.

mod automaton;
mod circuit;
mod rule;

pub use automaton::{Bit, Condition, Item, Ordered, Origin, Scope, Wda};
pub use circuit::{BitId, Circuit, Gate, Logic, Place};
pub use rule::Rule;
