//! That no word is accepted, because no counts of zones and classes agree: the Parikh image of a
//! graph that covers the automaton has no point.

mod cases;
pub mod classes;
mod cover;
pub mod graph;
pub mod signature;
pub mod system;
pub mod transducer;
pub mod variables;
pub mod zones;

pub use cases::{Floor, Proof};
pub use cover::{ClassDiagram, Cover, StoredConstraint};

use crate::model::logic::Words;

/// All that the equations say of an automaton. Each accepted word, with its classes split as far as
/// they can be, is a path of zones whose classes are paths of the diagram.
#[derive(Clone, Copy)]
pub struct Abstraction<'a> {
    pub words: Words,
    pub signatures: &'a signature::Signatures,
    pub zones: &'a graph::Graph<graph::Spelling>,
    pub classes: &'a classes::Classes,
}
