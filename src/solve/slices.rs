//! Abstraction refinement on statements. Most rules of a long specification have no part in a proof,
//! and each one can double the messages that a class may carry.
//!
//! If some statements have no model, neither have all. If they have one, it is a model of all, or it
//! shows which statement to add.

use super::portfolio::{self, Effort};
use super::strategy::Task;
use super::{Options, Progress};
use crate::base::budget::Budget;
use crate::engines::{Attempt, Finding};
use crate::model::word::{Evaluation, evaluate};
use crate::translate::to_wda;

pub fn grow(task: &Task, budget: &Budget) -> Attempt {
    // The property in question mostly comes last, and the evaluator reports the first that is broken.
    let count = task.problem.statements.len();
    let reversed = task
        .problem
        .with_statements(&Vec::from_iter((0..count).rev()));
    // More statements have no shorter models, so the search need not start again.
    let (mut kept, progress) = (Vec::new(), Progress::default());
    loop {
        log::debug!("slices: trying the statements {kept:?}");
        let model = match decide(task, &kept, Effort::Patient, &progress, budget)? {
            Some(Finding::Model(model)) => model,
            other => return Ok(other),
        };
        let Evaluation::Broken { statement, .. } = evaluate(&reversed, &model.word, budget)? else {
            return Ok(Some(Finding::Model(model)));
        };
        let statement = count - 1 - statement;
        kept.insert(kept.partition_point(|&known| known < statement), statement);
        // The other strategies are at work on that already.
        if kept.len() == count {
            return Ok(None);
        }
    }
}

/// Decides the statements at these indices. A refutation speaks of the task's own statements.
pub fn decide(
    task: &Task,
    kept: &[usize],
    effort: Effort,
    progress: &Progress,
    budget: &Budget,
) -> Attempt {
    let problem = task.problem.with_statements(kept);
    budget.spend(10 * (task.problem.formulas.len() + problem.predicates.len()))?;
    let options = Options {
        threads: task.options.threads,
        engines: task.options.engines,
        ..Options::default()
    };
    let slice = Task {
        problem: &problem,
        wda: &to_wda(&problem, budget)?,
        options: &options,
        progress,
    };
    let mut finding = portfolio::run(&slice, effort, budget)?;
    if let Some(Finding::Empty(empty)) = &mut finding {
        empty.widen(kept);
    }
    Ok(finding)
}
