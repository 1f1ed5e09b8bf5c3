//! A file's meaning: its declarations and its statements, with their places in the source.

use std::sync::Arc;

use super::{FormulaId, Formulas, Parts};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Words {
    #[default]
    Finite,
    Infinite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    Sat,
    Unsat,
}

impl Expectation {
    /// As it is written after `expect`, and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
        }
    }
}

/// An index into [`Problem::predicates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateId(pub u32);

impl PredicateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateKind {
    Letter,
    Set,
    InfiniteSet,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: String,
    pub kind: PredicateKind,
}

/// An index into [`Problem::sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SourceId(pub u32);

/// A decoded file, or text given inline.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
}

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub source: SourceId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement {
    /// A closed formula.
    pub formula: FormulaId,
    /// `None` for a statement that no one wrote.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuestionKind {
    /// Every model of the statements satisfies it.
    Assertion,
    /// Some model does.
    Scenario,
}

/// An `assert` or a `scenario`. Its formula is among those of the file's problem.
#[derive(Clone, Debug)]
pub struct Question {
    pub kind: QuestionKind,
    pub name: Option<String>,
    pub formula: FormulaId,
    pub span: Span,
}

/// The conjunction of the statements, under existential quantifiers for the sets.
///
/// There is always at least one letter. Letters and sets may come in any order.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub words: Words,
    pub predicates: Vec<Predicate>,
    pub formulas: Formulas,
    pub statements: Vec<Statement>,
    pub expect: Option<Expectation>,
    /// The main file first, then those that it includes.
    pub sources: Vec<Source>,
    /// Only for the statements of a formula file, as it was read.
    pub parts: Arc<Parts>,
}

impl Problem {
    pub fn declare(&mut self, name: impl Into<String>, kind: PredicateKind) -> PredicateId {
        let name = name.into();
        self.predicates.push(Predicate { name, kind });
        PredicateId(self.predicates.len() as u32 - 1)
    }

    pub fn name(&self, predicate: PredicateId) -> &str {
        &self.predicates[predicate.index()].name
    }

    pub fn kind(&self, predicate: PredicateId) -> PredicateKind {
        self.predicates[predicate.index()].kind
    }

    pub fn predicate_ids(&self) -> impl Iterator<Item = PredicateId> + use<> {
        (0..self.predicates.len() as u32).map(PredicateId)
    }

    pub fn letters(&self) -> impl Iterator<Item = PredicateId> + '_ {
        self.predicate_ids()
            .filter(|&p| self.kind(p) == PredicateKind::Letter)
    }

    /// The set variables, the infinite ones included.
    pub fn sets(&self) -> impl Iterator<Item = PredicateId> + '_ {
        self.predicate_ids()
            .filter(|&p| self.kind(p) != PredicateKind::Letter)
    }

    pub fn uses_order(&self) -> bool {
        let mut statements = self.statements.iter();
        statements.any(|statement| self.formulas.uses_order(statement.formula))
    }

    pub fn has_scan(&self) -> bool {
        (self.statements.iter()).any(|statement| self.formulas.has_scan(statement.formula))
    }

    pub fn state(&mut self, formula: FormulaId, span: Option<Span>) {
        self.statements.push(Statement { formula, span });
    }

    /// The problem whose models are the counterexamples to an assertion, or the examples of a scenario.
    pub fn with_question(&self, question: &Question) -> Self {
        let mut problem = self.clone();
        let is_wanted = question.kind == QuestionKind::Scenario;
        let formula = problem.formulas.signed(question.formula, is_wanted);
        problem.state(formula, Some(question.span));
        problem.parts = Arc::default();
        problem
    }

    /// The same declarations with only the statements at these indices.
    pub fn with_statements(&self, indices: &[usize]) -> Self {
        let mut statements: Vec<_> = indices.iter().map(|&i| self.statements[i]).collect();
        let roots = statements
            .iter_mut()
            .map(|statement| &mut statement.formula);
        Self {
            formulas: self.formulas.only(roots.collect()),
            statements,
            words: self.words,
            predicates: self.predicates.clone(),
            expect: self.expect,
            sources: self.sources.clone(),
            parts: Arc::default(),
        }
    }
}
