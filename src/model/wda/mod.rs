//! The symbolic weak data automaton that every engine reads.

mod automaton;
mod look;
mod rule;

pub use crate::base::circuit::{BitId, Circuit, Gate, Logic, Place};
pub use automaton::{Bit, Condition, Item, Origin, Scope, Wda};
pub use look::{Direction, Look, MessageAutomaton, Operator};
pub use rule::Rule;
