//! One strategy without the portfolio, so that tests can set the strategies against each other.

use super::strategy::{Strategy, Task};
use super::{Options, Progress, Verdict, core, portfolio};
use crate::base::budget::Budget;
use crate::engines::Finding;
use crate::model::logic::Problem;
use crate::model::wda::Wda;

/// The strategy's own model or refutation, neither shortened nor shrunk.
pub fn solve_alone(
    strategy: Strategy,
    (problem, wda): (&Problem, &Wda),
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Verdict {
    let task = Task {
        problem,
        wda,
        options,
        progress,
    };
    match task.attempt(strategy, budget) {
        Ok(Some(Finding::Model(model))) => model.into(),
        Ok(Some(Finding::Empty(empty))) => Verdict::Unsat(core::unshrunk(&task, *empty)),
        Ok(None) => Verdict::Unknown(portfolio::exhausted(&task)),
        Err(fault) => fault.into(),
    }
}
