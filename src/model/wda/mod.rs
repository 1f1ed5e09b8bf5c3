//! The symbolic weak data automaton that every engine reads.

mod automaton;
mod look;
mod rule;

pub use crate::base::circuit::{BitId, Circuit, Gate, Logic, Place};
pub use crate::model::logic::{Direction, Scope};
pub use automaton::{Bit, Condition, Item, Origin, Wda};
pub use look::{Look, MessageAutomaton, Operator};
pub use rule::Rule;
