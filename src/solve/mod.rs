//! The portfolio: runs the engines, checks what they claim, and gives one verdict.

mod options;
mod progress;
mod verdict;

pub use options::{Engines, Options};
pub use progress::Progress;
pub use verdict::{Engine, Outcome, Refutation, Undecided, Verdict};

use crate::budget::Budget;
use crate::logic::Problem;

/// Decides the problem. Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
pub fn solve(_: &Problem, _: &Options, _: &Budget, _: &Progress) -> Outcome {
    Outcome {
        verdict: Verdict::Unknown(Undecided::Order),
        statistics: Vec::new(),
    }
}
