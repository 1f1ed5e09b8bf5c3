//! Exact feasibility of linear systems over the natural numbers, and a checker for its refutations.

mod system;

pub use system::{Clause, Row, System, Variable};
