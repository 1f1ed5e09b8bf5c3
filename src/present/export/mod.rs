//! Other solvers' formats, and pictures.

mod dimacs;
pub mod picture;
mod smtlib;

pub use dimacs::dimacs;
pub use smtlib::{counting_smtlib, smtlib};
