//! The results of a regression suite, as text, JSON and JUnit XML.

mod junit;
mod outcome;
mod samples;
pub mod text;

pub use junit::junit;
pub use outcome::{Outcome, Status, Tally};
pub use samples::check_samples;
