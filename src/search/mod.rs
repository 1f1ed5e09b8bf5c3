//! Bounded search: the automaton as clauses, over words of a given length or over one given word.

mod bounded;
mod cores;
mod driver;
mod order;
mod plan;
mod sink;
mod template;
mod tighten;
mod tseitin;
mod unrolling;

pub use bounded::{Bounded, Search};
pub use cores::{core_of_impossible, core_up_to};
pub use driver::{Found, run, shorten};
pub use tseitin::Tseitin;
