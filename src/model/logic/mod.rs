//! Formulas of E∞MSO²(+1,~), and their normal forms.

mod definitions;
mod formula;
mod fresh;
mod parts;
mod pattern;
mod problem;
mod propositions;
mod scan;
mod scott;
mod shorthand;

pub use definitions::{Totals, without_scans};
pub use formula::{FormulaId, Formulas, Node, Var};
pub use fresh::FreshNames;
pub use parts::{Part, Parts, Premise};
pub use pattern::{Pattern, Regex};
pub use problem::{
    Expectation, Predicate, PredicateId, PredicateKind, Problem, Question, QuestionKind, Source,
    SourceId, Span, Statement, Words,
};
pub use propositions::Propositions;
pub use scan::{Direction, Scan, ScanKind, Scope};
pub use scott::{Quantifier, ScottForm, Signed, junction, scott_normal_form};
pub use shorthand::{Mirror, Stretch};
