//! From an empty automaton to few statements that contradict each other.
//!
//! Each candidate is translated afresh, since statements share the items that define their parts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::portfolio::{self, Effort};
use super::strategy::{Empty, Finding, Task};
use super::{Evidence, Options, Progress, Refutation, Verdict, reasons};
use crate::budget::{Budget, Stop};
use crate::search::shrink;
use crate::translate::to_wda;

/// Unless a minimal core is asked for, shrinking may cost this much, and part of what solving did.
const SHRINKING_WORK: u64 = 250_000;
const SHRINKING_DIVISOR: u64 = 4;
/// A core with more statements won't become minimal for that, and gets less.
const MOST_SHRUNK_FULLY: usize = 5;
const TRIMMING_WORK: u64 = 40_000;

struct Core<'a> {
    task: &'a Task<'a>,
    statements: Vec<usize>,
    /// Without any one of these, the rest has a model.
    needed: BTreeSet<usize>,
    /// The statements that `empty` is about; `None` for all.
    translated: Option<Vec<usize>>,
    empty: Empty,
}

pub fn refutation(task: &Task, empty: Empty, budget: &Budget) -> Refutation {
    let mut core = Core::new(task, empty);
    task.progress.offer(&Verdict::Unsat(core.refutation()));
    let first_reason = reasons::derived(task.problem, &mut core.empty, budget);
    task.progress.begin("shrinking the core");
    // Running out of budget leaves a core that is merely larger.
    let _ = match task.options.minimal_core {
        true => {
            (core.shrink(Effort::Brief, budget)).and_then(|()| core.shrink(Effort::Full, budget))
        }
        false => {
            let least = match core.statements.len() {
                ..=MOST_SHRUNK_FULLY => SHRINKING_WORK,
                _ => TRIMMING_WORK,
            };
            let work = least + budget.work() / SHRINKING_DIVISOR;
            core.shrink(Effort::Brief, &budget.with_work_limit(work))
        }
    };
    let mut refutation = core.refutation();
    let last_reason = match core.translated {
        Some(_) => reasons::derived(task.problem, &mut core.empty, budget),
        None => first_reason.clone(),
    };
    // More statements say more about the structure, but may contradict each other in another way.
    if let Some(last) = last_reason {
        let reason = first_reason.filter(|first| first.resembles(&last));
        refutation.why = vec![reason.unwrap_or(last).to_string()];
    }
    refutation
}

/// The refutation as its engine found it, with no reason derived from it.
pub fn unshrunk(task: &Task, empty: Empty) -> Refutation {
    Core::new(task, empty).refutation()
}

impl<'a> Core<'a> {
    fn new(task: &'a Task<'a>, empty: Empty) -> Self {
        Self {
            task,
            statements: empty.statements.clone(),
            needed: BTreeSet::new(),
            translated: None,
            empty,
        }
    }

    fn refutation(&self) -> Refutation {
        let is_needed = |statement| self.needed.contains(statement);
        Refutation {
            engine: self.empty.argument.engine(),
            core: self.statements.clone(),
            // No statements at all have a model.
            core_is_minimal: self.statements.len() <= 1 || self.statements.iter().all(is_needed),
            why: reasons::general(self.task.problem.words, &self.empty),
            evidence: Arc::new(Evidence {
                statements: self.translated.clone(),
                items: self.empty.items.clone(),
                argument: self.empty.argument.clone(),
            }),
        }
    }

    fn shrink(&mut self, effort: Effort, budget: &Budget) -> Result<(), Stop> {
        shrink(&mut self.statements.clone(), |kept| {
            let is_kept = |statement| kept.binary_search(statement).is_ok();
            if kept.is_empty() || !self.needed.iter().all(is_kept) {
                return Ok(None);
            }
            let is_smaller = self.try_with(kept, effort, budget)?;
            Ok(is_smaller.then(|| self.statements.clone()))
        })
    }

    /// Returns whether these statements, which are some of the core's, contradict each other.
    fn try_with(&mut self, kept: &[usize], effort: Effort, budget: &Budget) -> Result<bool, Stop> {
        let problem = self.task.problem.with_statements(kept);
        budget.spend(10 * (problem.formulas.len() + problem.predicates.len()))?;
        let wda = to_wda(&problem, budget)?;
        let options = Options {
            threads: self.task.options.threads,
            engines: self.task.options.engines,
            ..Options::default()
        };
        let task = Task {
            problem: &problem,
            wda: &wda,
            options: &options,
            progress: &Progress::default(),
        };
        match portfolio::run(&task, effort, budget) {
            Ok(Finding::Empty(empty)) => {
                self.statements = empty.statements.iter().map(|&index| kept[index]).collect();
                (self.translated, self.empty) = (Some(kept.to_vec()), *empty);
                if self.task.options.minimal_core {
                    self.task.progress.offer(&Verdict::Unsat(self.refutation()));
                }
                return Ok(true);
            }
            Ok(Finding::Model(_)) if kept.len() + 1 == self.statements.len() => {
                let is_dropped = |statement: &&usize| kept.binary_search(statement).is_err();
                self.needed.extend(self.statements.iter().find(is_dropped));
            }
            _ => {}
        }
        budget.check().map(|()| false)
    }
}
