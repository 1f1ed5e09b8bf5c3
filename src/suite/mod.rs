//! Regression suites: finding the files, judging each, and recording the results.

mod bless;
mod discover;
mod junit;
mod outcome;
mod samples;

pub use bless::bless;
pub use discover::{Shard, discover, is_case};
pub use junit::junit;
pub use outcome::{Outcome, Status, Tally};
pub use samples::check_samples;
