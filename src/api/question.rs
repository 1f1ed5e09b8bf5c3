//! The answers to a file's `assert` and `scenario` statements, as data.

use super::{Formula, Statement, Word};
use crate::model::logic;
use crate::present::report::Claim;
use crate::solve::questions::Standing;

/// An `assert` or a `scenario`, with its answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// Which of the two it is.
    pub kind: QuestionKind,
    /// Its name and its place.
    pub statement: Statement,
    /// Whether it holds; `None` if that is unknown, or if it is an assertion about rules that have
    /// no model.
    pub holds: Option<bool>,
    /// The counterexample to an assertion, or the example of a scenario.
    pub word: Option<Word>,
    /// The rules that prove the assertion, or that rule out the scenario.
    pub needs: Vec<Statement>,
    /// Why it is unknown, or that the rules have no model.
    pub reason: Option<String>,
}

/// The kinds of [`Question`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QuestionKind {
    /// It holds if every model of the rules satisfies it.
    Assertion,
    /// It holds if some model of the rules satisfies it.
    Scenario,
}

impl Question {
    pub(super) fn of(formula: &Formula, claim: Claim) -> Self {
        Self {
            kind: match claim.question.kind {
                logic::QuestionKind::Assertion => QuestionKind::Assertion,
                logic::QuestionKind::Scenario => QuestionKind::Scenario,
            },
            statement: Statement::of(claim.source()),
            holds: match claim.standing {
                Standing::Holds => Some(true),
                Standing::Fails => Some(false),
                _ => None,
            },
            word: claim.word.map(|(word, _)| formula.word(word.clone(), true)),
            needs: Statement::all(claim.rules, &claim.needs.unwrap_or_default()),
            reason: claim.reason,
        }
    }
}
