//! Formulas of E∞MSO²(+1,~), and their normal forms.

mod formula;
mod problem;

pub use formula::{FormulaId, Formulas, Node, Var};
pub use problem::{
    Expectation, PredicateId, PredicateKind, Problem, Source, SourceId, Span, Statement, Words,
};
