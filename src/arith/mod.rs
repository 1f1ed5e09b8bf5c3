//! Exact feasibility of linear systems over the natural numbers, and a checker for its refutations.

mod check;
mod proof;
mod search;
mod system;

pub use check::{Invalid, check};
pub use proof::{Leaf, LeafKind, Proof};
pub use search::{Answer, solve};
pub use system::{Clause, Row, System, Variable};
