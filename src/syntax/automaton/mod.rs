//! Automaton files (`.wda`).

mod places;
mod print;

pub use places::{Places, hull};
pub use print::{class_graph, constraint_lines, main_graph, print};
