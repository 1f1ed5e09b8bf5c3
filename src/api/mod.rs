//! The public API.

mod error;
mod formula;
mod options;
#[doc(hidden)]
pub mod probe;
mod verdict;
mod word;

pub use error::{Error, ErrorKind};
pub use formula::Formula;
pub use options::{Engine, Options};
pub use verdict::{Contradiction, Evaluation, Model, Statement, Unknown, Verdict, Violation};
pub use word::{Position, Word};

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;
