//! The portfolio: runs the engines, checks what they claim, and gives one verdict.

mod alone;
pub mod certificate;
mod core;
pub mod input;
mod options;
mod portfolio;
mod progress;
pub mod questions;
mod refinement;
mod rotation;
mod slices;
mod strategy;
pub mod suite;
#[cfg(test)]
mod tests;
mod verdict;

pub use alone::solve_alone;
pub use options::{Engines, Options};
use portfolio::Effort;
pub use progress::Progress;
pub use strategy::Strategy;
use strategy::Task;
pub use verdict::{Refutation, Undecided, Verdict};

use crate::base::budget::Budget;
use crate::base::fault::{Fault, unless_stopped};
use crate::engines::{EngineName, Finding, Model, Observer, bounded};
use crate::model::logic::Problem;
use crate::translate::to_wda;

/// A model this short that another engine found gets a brief search for a shorter one.
const LONGEST_SHORTENED: usize = 24;
const SHORTENING_WORK: u64 = 200_000;

/// Decides the problem. Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn solve(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Verdict {
    decide(problem, options, &budget.child(), progress).unwrap_or_else(Verdict::from)
}

fn decide(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Result<Verdict, Fault> {
    progress.begin("translating");
    let wda = to_wda(problem, budget)?;
    progress.record(&[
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
        Some(Finding::Model(model)) => shortened(&task, model, budget)?.into(),
        Some(Finding::Empty(empty)) => Verdict::Unsat(core::refutation(&task, *empty, budget)?),
        None => Verdict::Unknown(portfolio::exhausted(&task)),
    })
}

fn shortened(task: &Task, model: Model, budget: &Budget) -> Result<Model, Fault> {
    let Task {
        options, progress, ..
    } = *task;
    let is_worth_a_try = options.engines == Engines::Auto
        && model.engine != EngineName::Bounded
        && model.word.len() <= LONGEST_SHORTENED;
    if model.shortest || !(options.shortest || is_worth_a_try) {
        return Ok(model);
    }
    progress.offer(&model.clone().into());
    progress.begin("shortening the model");
    let effort = match options.shortest {
        true => budget.child(),
        false => budget.with_work_limit(SHORTENING_WORK),
    };
    let (word, shortest) = bounded::shorten(
        task.wda,
        model.word.clone(),
        progress.refuted_length(),
        &effort,
        &|length| progress.refute_length(length),
    );
    if word == model.word {
        return Ok(Model { shortest, ..model });
    }
    // The time may be up, and a word that the search could find is quick to evaluate.
    let shorter = Model {
        word,
        engine: EngineName::Bounded,
        shortest,
    };
    Ok(
        match unless_stopped(task.checked(shorter, &Budget::unlimited()))? {
            Some(Some(Finding::Model(shorter))) => shorter,
            _ => model,
        },
    )
}
