//! What the hunt for wrong verdicts needs beyond the API. Nothing here is promised.

use super::{Error, Formula, Options, Verdict, Word};
use crate::budget::Budget;
use crate::certificate::{self, Rejection};
use crate::search::{Completion, Fixed, complete};
pub use crate::solve::Strategy;
use crate::solve::{self, Progress};
use crate::translate::to_wda;
use crate::wda::Wda;

/// A small formula with its translation. Calls run on the caller's stack.
pub struct Probe {
    formula: Formula,
    wda: Wda,
    /// The limit for each call. Unlike one on time, it is the same on every machine.
    pub work: u64,
}

/// How a call of [`Probe::solve`] ended.
pub struct Outcome {
    /// It has passed the self-checks.
    pub verdict: Verdict,
    /// Whether the limit was reached.
    pub is_out_of_work: bool,
}

impl Probe {
    /// Translates the formula.
    pub fn new(formula: &Formula, work: u64) -> Result<Self, Error> {
        let wda = to_wda(formula.problem(), &Budget::unlimited());
        Ok(Self {
            formula: formula.clone(),
            wda: wda.map_err(|stop| Error::internal(&stop.to_string()))?,
            work,
        })
    }

    fn budget(&self) -> Budget {
        Budget::unlimited().with_work_limit(self.work)
    }

    /// Decides by one strategy, or else by the portfolio. It is an error if a fresh certificate for
    /// the verdict is rejected.
    pub fn solve(&self, strategy: Option<Strategy>, options: &Options) -> Result<Outcome, Error> {
        let (problem, options) = (self.formula.problem(), &options.solver);
        let (budget, progress) = (self.budget(), Progress::default());
        let verdict = match strategy {
            Some(only) => {
                solve::solve_alone(only, (problem, &self.wda), options, &budget, &progress)
            }
            None => self.formula.0.solve(options, &budget, &progress).verdict,
        };
        if matches!(
            verdict,
            solve::Verdict::Sat { .. } | solve::Verdict::Unsat(_)
        ) && let Err(Rejection::Invalid(reason)) =
            certificate::produce(problem, &verdict, &self.budget())
        {
            return Err(Error::internal(&format!(
                "a fresh certificate is rejected: {reason}"
            )));
        }
        Ok(Outcome {
            verdict: self.formula.verdict(verdict, &progress)?,
            is_out_of_work: budget.check().is_err(),
        })
    }

    /// Whether the translation accepts this word, if that can be told: of a formula with its sets,
    /// and of an automaton with any.
    pub fn accepts(&self, word: &Word) -> Option<bool> {
        let fixed = match self.formula.0.automaton {
            Some(_) => Fixed::Letters,
            None => Fixed::Sets,
        };
        match complete(&self.wda, &word.word, fixed, &[], &self.budget()).ok()? {
            Completion::Run(_) => Some(true),
            Completion::Conflict(conflict) => conflict.conclusive.then_some(false),
        }
    }
}
