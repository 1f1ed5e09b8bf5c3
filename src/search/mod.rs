//! Bounded search: the automaton as clauses, over words of a given length or over one given word.

mod bounded;
mod completion;
mod components;
mod cores;
mod driver;
mod enumeration;
mod ground;
mod plan;
mod proof;
mod sink;
mod template;
#[cfg(test)]
mod tests;
mod tighten;
mod tseitin;
mod unrolling;

pub use bounded::{Bounded, Search};
#[cfg(test)]
pub use completion::unroll;
pub use completion::{Completion, Conflict, Fixed, complete};
pub use cores::{core_of_impossible, core_up_to, shrink};
pub use driver::{Found, run, shorten};
pub use enumeration::Enumeration;
pub use ground::{Atom, Grounding};
pub use proof::{ClausalProof, ProofError, check_impossible, prove_impossible};
pub use tighten::tighten;
pub use unrolling::{Meaning, bounded_problem};
