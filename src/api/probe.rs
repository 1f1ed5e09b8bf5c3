//! What the hunt for wrong verdicts needs beyond the API. Nothing here is promised.

use super::{Error, Formula, Options, Verdict, Word};
use crate::base::budget::Budget;
use crate::base::fault::unless_stopped;
use crate::engines::Observer;
use crate::engines::bounded::{Completion, Fixed, complete};
use crate::model::wda::Wda;
use crate::present::reasons;
pub use crate::solve::Strategy;
use crate::solve::{self, Progress, certificate};
use crate::translate::to_wda;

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
        let mut verdict = match strategy {
            Some(only) => {
                solve::solve_alone(only, (problem, &self.wda), options, &budget, &progress)
            }
            None => self.formula.0.solve(options, &budget, &progress),
        };
        if let solve::Verdict::SelfCheckFailed(fault) = &verdict {
            return Err(Error::internal(fault));
        }
        let is_out_of_work = budget.check().is_err();
        unless_stopped(certificate::produce(problem, &verdict, &self.budget()))?;
        self.formula.0.run_on(&verdict)?;
        if strategy.is_none() {
            reasons::add(&self.formula.0, &mut verdict, &budget);
        }
        Ok(Outcome {
            verdict: Verdict::of(Some(&self.formula.0), verdict, progress.refuted_length()),
            is_out_of_work,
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
