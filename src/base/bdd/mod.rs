//! Reduced ordered binary decision diagrams, with complemented edges.
//!
//! This is our own because no BDD crate can be interrupted inside an operation, and the limits on
//! time and memory must hold there too. Nodes live until their owner collects them. The order is that
//! of the levels, 0 on top, and never changes.

mod circuits;
mod collector;
mod operations;
mod queries;
mod relation;
mod store;

pub use circuits::{Diagrams, Gates};
pub use collector::Collector;
pub use relation::{Relation, clustered};
pub use store::{Bdd, Bdds, Level};

#[cfg(test)]
mod tests;
