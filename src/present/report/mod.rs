//! Words and verdicts as text for people and as JSON.
//!
//! Text comes with ANSI styles, which the writer strips unless it has a terminal. Positions are
//! counted from 1 here, and from 0 everywhere else.

mod answer;
mod claims;
pub mod comparison;
mod finding;
mod json;
mod judgement;
mod lanes;
mod lint;
mod model;
pub mod models;
mod phrases;
mod run;
mod statements;
pub mod style;
pub mod swap;
mod table;
pub mod verification;
mod violations;

pub use answer::{Answer, AnswerJson, stop_reason, undecided_reason};
pub use claims::{Claim, ClaimJson};
pub use finding::FindingReport;
pub use json::WordJson;
pub use judgement::{blamed, objection};
pub use lanes::Lanes;
pub use lint::Remarks;
pub use model::{Detail, lanes, model, size};
pub use phrases::{counted, listed, markup, printable};
pub use run::RunJson;
pub use statements::{StatementJson, named, statements};
pub use table::{Align, Cell, Table};
