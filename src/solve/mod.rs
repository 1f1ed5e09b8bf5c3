//! The portfolio: runs the engines, checks what they claim, and gives one verdict.

mod alone;
mod core;
mod options;
mod ordered;
mod portfolio;
mod progress;
mod reasons;
mod refinement;
mod slices;
mod strategy;
#[cfg(test)]
mod tests;
mod verdict;

pub use alone::solve_alone;
pub use options::{Engines, Options};
use portfolio::Effort;
pub use progress::Progress;
pub use strategy::Strategy;
use strategy::{Finding, Model, Task};
pub use verdict::{Argument, Engine, Evidence, Outcome, Refutation, Undecided, Verdict};

use crate::budget::Budget;
use crate::logic::Problem;
use crate::search;
use crate::translate::to_wda;

/// A model this short that another engine found gets a brief search for a shorter one.
const LONGEST_SHORTENED: usize = 24;
const SHORTENING_WORK: u64 = 200_000;

/// Decides the problem. Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
pub fn solve(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Outcome {
    let verdict = decide(problem, options, &budget.child(), progress);
    Outcome {
        verdict: verdict.unwrap_or_else(Verdict::Unknown),
        statistics: progress.statistics(),
    }
}

fn decide(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Result<Verdict, Undecided> {
    progress.begin("translating");
    let wda = to_wda(problem, budget)?;
    progress.record([
        ("bits", wda.bits.len()),
        ("gates", wda.circuit.len()),
        ("conditions", wda.items.len()),
    ]);
    let task = Task {
        problem,
        wda: &wda,
        options,
        progress,
    };
    Ok(match portfolio::run(&task, Effort::Full, budget)? {
        Finding::Model(model) => shortened(&task, model, budget),
        Finding::Empty(empty) => Verdict::Unsat(core::refutation(&task, *empty, budget)),
        Finding::Fault(message) => Verdict::SelfCheckFailed(message),
    })
}

fn shortened(task: &Task, model: Model, budget: &Budget) -> Verdict {
    let Task {
        options, progress, ..
    } = *task;
    let is_worth_a_try = options.engines == Engines::Auto
        && model.engine != Engine::Bounded
        && model.word.len() <= LONGEST_SHORTENED;
    if model.shortest || !(options.shortest || is_worth_a_try) {
        return model.into();
    }
    progress.offer(&model.clone().into());
    progress.begin("shortening the model");
    let effort = match options.shortest {
        true => budget.child(),
        false => budget.with_work_limit(SHORTENING_WORK),
    };
    let (word, shortest) = search::shorten(
        task.wda,
        model.word.clone(),
        progress.refuted_length(),
        &effort,
        &|length| progress.refute_length(length),
    );
    if word == model.word {
        return Model { shortest, ..model }.into();
    }
    // The time may be up, and a word that the search could find is quick to evaluate.
    match task.checked(word, Engine::Bounded, shortest, &Budget::unlimited()) {
        Ok(Some(Finding::Model(shorter))) => shorter.into(),
        Ok(Some(Finding::Fault(message))) => Verdict::SelfCheckFailed(message),
        _ => model.into(),
    }
}
