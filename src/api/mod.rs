//! The public API.

mod check;
mod compare;
#[doc(hidden)]
pub mod editor;
mod error;
mod eval;
mod explain;
mod formula;
mod lint;
mod models;
mod options;
mod output;
#[doc(hidden)]
pub mod probe;
mod question;
mod report;
mod source;
mod suite;
mod supervisor;
mod swap;
mod translate;
mod verdict;
mod verify;
mod word;

pub use check::{Check, check};
pub use compare::{Comparison, equiv, implies, valid};
pub use error::{Error, ErrorKind};
pub use eval::{Judgement, LogOptions, eval};
pub use explain::{Explanation, Medium, explain};
pub use formula::Formula;
pub use lint::{Finding, FindingKind, Lint, lint};
pub use models::{ListEnd, ListedModel};
pub use options::{Activity, Engine, Options};
pub use output::{check_destination, write_file};
pub use question::{Question, QuestionKind};
pub use report::{Report, Status, printable};
pub use source::Source;
pub use suite::{Case, Suite, Summary};
pub use swap::{Swap, swap};
pub use translate::{Format, translate};
pub use verdict::{Contradiction, Evaluation, Model, Statement, Unknown, Verdict, Violation};
pub use verify::{Verification, verify};
pub use word::{Position, Word};

#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/library.md")]
struct Manual;
