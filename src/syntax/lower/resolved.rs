//! Formulas whose names are resolved, and which are known to need only two variables.

use crate::model::logic::{PredicateId, Regex, Span, Var};
use crate::syntax::ast::{Operator, Quantifier, Relation};

/// A parameter or a bound variable: its place among those in scope, outermost first.
pub type Local = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Predicate(PredicateId),
    Macro(usize),
    Parameter(Local),
    /// A formula about the current position, used as a predicate.
    Condition(ResolvedId),
    /// A condition during expansion, with the start and the end of its locals on the stack.
    Closure(ResolvedId, usize, usize),
    First,
    Last,
    Far,
    ClassNext,
    Relation(Relation),
}

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    /// A variable and an offset.
    Position(Local, i32),
    /// The current position.
    Present,
    Predicate(Callee),
    Unused,
}

/// What a parameter stands for, as its uses show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Position,
    Predicate,
    Unused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResolvedId(pub usize);

#[derive(Debug)]
pub enum Resolved {
    Const(bool),
    Call(Callee, Box<[Argument]>),
    Not(ResolvedId),
    And(Box<[ResolvedId]>),
    Or(Box<[ResolvedId]>),
    Implies(ResolvedId, ResolvedId),
    Iff(ResolvedId, ResolvedId),
    Quantified(Binder, ResolvedId),
    Temporal(Operator, Box<[ResolvedId]>),
    /// A pattern and its conditions.
    Matches(Box<Regex>, Box<[ResolvedId]>),
}

#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub quantifier: Quantifier,
    /// The variable to use if both are available.
    pub preferred: Var,
    /// The other variables that are free in the body. With two, the bound one is not used.
    pub others: [Option<Local>; 2],
}

#[derive(Clone, Debug)]
pub struct Macro {
    pub roles: Vec<Role>,
    pub body: ResolvedId,
    /// Whether it speaks of the current position.
    pub uses_present: bool,
}

#[derive(Default)]
pub struct Program {
    pub formulas: Vec<Resolved>,
    /// By formula, where the user wrote it.
    pub spans: Vec<Option<Span>>,
    pub macro_names: Vec<String>,
    /// `None` until a macro is resolved, and for ever if it is part of a cycle.
    pub macros: Vec<Option<Macro>>,
}

impl Program {
    pub fn add(&mut self, formula: Resolved) -> ResolvedId {
        self.formulas.push(formula);
        self.spans.push(None);
        ResolvedId(self.formulas.len() - 1)
    }
}
