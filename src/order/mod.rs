//! The engine for order inside classes.
//!
//! Such a formula is a data automaton, and its emptiness is as hard as reachability in Petri nets
//! (Bojańczyk, David, Muscholl, Schwentick and Segoufin, *Two-variable logic on data words*). No
//! complete method for that is practical, so this engine climbs a ladder of sound ones.

mod invalid;
mod invariants;
mod ladder;
mod listing;
mod models;
mod net;
mod spelling;
mod symbolic;
mod tried;

pub use invalid::Invalid;
pub use invariants::explain;
pub use ladder::{Decided, Ladder, Method};
pub use tried::Tried;
