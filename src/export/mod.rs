//! Other solvers' formats.

mod dimacs;
mod smtlib;

pub use dimacs::dimacs;
pub use smtlib::{counting_smtlib, smtlib};
