//! Formulas of E∞MSO²(+1,~), and their normal forms.

mod formula;
mod fresh;
mod parts;
mod problem;
mod scott;

pub use formula::{FormulaId, Formulas, Node, Var};
pub use fresh::FreshNames;
pub use parts::{Part, Parts};
pub use problem::{
    Expectation, Predicate, PredicateId, PredicateKind, Problem, Source, SourceId, Span, Statement,
    Words,
};
pub use scott::{Quantifier, ScottForm, Signed, junction, scott_normal_form};
