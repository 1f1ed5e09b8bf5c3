//! The counter system as decision diagrams, and what holds of it for any number of classes.

mod layout;
mod letters;
mod liveness;
mod replay;
mod step;
mod system;
mod views;

pub use layout::Role;
pub use letters::read_number;
pub use replay::replay;
pub use system::System;
pub use views::{Inference, Knowledge, MOST_CLASSES};
