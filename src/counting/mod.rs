//! Theorems 2 and 7: emptiness of a weak data automaton, by counting.
//!
//! A constraint sees only which of its sides occur in a class. So a word is a flow through a graph
//! of zones, its classes are a flow through a diagram, and the two must agree in their counts. No
//! solution means no word. A solution becomes a word once its zones are dealt to its classes.

mod classes;
pub mod describe;
mod floors;
mod graph;
mod listing;
mod proof;
mod realise;
mod signature;
mod stages;
mod system;
mod transducer;
mod why;

pub use floors::Counted;
pub use listing::Listing;
pub use proof::{Invalid, Proof};
pub use stages::Stages;
pub use why::{Reason, outline, why};

use crate::budget::{Budget, Stop};

/// A word that meets every item without `<`, or a proof that there is none.
pub fn decide(stages: &mut Stages, budget: &Budget) -> Result<Counted, Stop> {
    stages.transducer.bdds.set_budget(budget);
    floors::search(stages, &[], budget)
}
