//! One strategy without the portfolio, so that tests can set the strategies against each other.

use super::strategy::{Finding, Strategy, Task};
use super::{Options, Progress, Verdict, core, portfolio};
use crate::budget::Budget;
use crate::logic::Problem;
use crate::wda::Wda;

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
        Ok(Some(Finding::Fault(message))) => Verdict::SelfCheckFailed(message),
        Ok(None) => Verdict::Unknown(portfolio::exhausted(&task)),
        Err(stop) => Verdict::Unknown(stop.into()),
    }
}
