//! Theorems 3, 4 and 6: from formulas to automata and back.

pub mod explicit;
mod theorem4;
pub mod vass;

pub use theorem4::{scott_form_to_wda, to_lean_wda, to_messages, to_wda};
