//! Tools that know nothing of formulas or words.

pub mod arith;
pub mod bdd;
pub mod budget;
pub mod circuit;
pub mod fault;
pub mod sat;
pub mod shrink;
pub mod wording;
