//! Exact feasibility of linear systems over the natural numbers, and a checker for its refutations.

mod branch;
mod check;
mod clauses;
mod cone;
mod crash;
mod echelon;
mod editing;
mod integers;
mod inverse;
mod lattice;
mod lemma;
mod linear;
mod number;
mod presolve;
mod pricing;
mod proof;
mod range;
mod ratio;
mod refutation;
mod search;
mod simplex;
mod solve;
mod system;
mod tableau;
#[cfg(test)]
mod tests;
mod trail;

pub use check::{Invalid, check};
pub use editing::{Leaf, LeafKind};
pub use proof::Proof;
pub use solve::{Feasibility, solve};
pub use system::{Clause, Row, System, Variable};
