//! From an empty automaton to few statements that contradict each other.
//!
//! Each candidate is translated afresh, since statements share the items that define their parts.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::portfolio::Effort;
use super::strategy::Task;
use super::{Progress, Refutation, Verdict, slices};
use crate::base::budget::Budget;
use crate::base::fault::{Fault, unless_stopped};
use crate::base::shrink::shrink;
use crate::engines::{Argument, Empty, Finding};

/// Unless a minimal core is asked for, shrinking may cost this much, and part of what solving did.
const SHRINKING_WORK: u64 = 250_000;
const SHRINKING_DIVISOR: u64 = 4;
/// A core with more statements won't become minimal for that, and gets less.
const MOST_SHRUNK_FULLY: usize = 5;
const TRIMMING_WORK: u64 = 40_000;
const BLIND_WORK: u64 = 4_000_000;
const BLIND_DIVISOR: u64 = 32;

struct Core<'a> {
    task: &'a Task<'a>,
    statements: Vec<usize>,
    /// Without any one of these, the rest has a model.
    needed: BTreeSet<usize>,
    empty: Empty,
}

pub fn refutation(task: &Task, empty: Empty, budget: &Budget) -> Result<Refutation, Fault> {
    let mut core = Core::new(task, empty);
    task.progress.offer(&Verdict::Unsat(core.refutation()));
    task.progress.begin("shrinking the core");
    // The engine for order doesn't say which statements it needed.
    let is_blind = matches!(core.empty.argument, Argument::Order(_));
    // If solving took longer, slices have had their turn.
    if is_blind
        && core.empty.translated.is_none()
        && budget.work() < BLIND_WORK
        && core.statements.len() > MOST_SHRUNK_FULLY
    {
        let effort = budget.with_work_limit(BLIND_WORK);
        if let Some(Some(Finding::Empty(empty))) = unless_stopped(slices::grow(task, &effort))? {
            core.replace(*empty);
        }
    }
    // Running out of budget leaves a core that is merely larger.
    let shrunk = match task.options.minimal_core {
        true => {
            (core.shrink(Effort::Brief, budget)).and_then(|()| core.shrink(Effort::Full, budget))
        }
        false => {
            let least = match core.statements.len() {
                _ if is_blind => BLIND_WORK,
                ..=MOST_SHRUNK_FULLY => SHRINKING_WORK,
                _ => TRIMMING_WORK,
            };
            let divisor = if is_blind {
                BLIND_DIVISOR
            } else {
                SHRINKING_DIVISOR
            };
            let work = least + budget.work() / divisor;
            let effort = if is_blind {
                Effort::Patient
            } else {
                Effort::Brief
            };
            core.shrink(effort, &budget.with_work_limit(work))
        }
    };
    unless_stopped(shrunk)?;
    Ok(core.refutation())
}

/// The refutation as its engine found it.
pub fn unshrunk(task: &Task, empty: Empty) -> Refutation {
    Core::new(task, empty).refutation()
}

impl<'a> Core<'a> {
    fn new(task: &'a Task<'a>, empty: Empty) -> Self {
        Self {
            task,
            statements: empty.statements.clone(),
            needed: BTreeSet::new(),
            empty,
        }
    }

    fn refutation(&self) -> Refutation {
        let is_needed = |statement| self.needed.contains(statement);
        Refutation {
            engine: self.empty.engine(),
            core: self.statements.clone(),
            // No statements at all have a model.
            core_is_minimal: self.statements.len() <= 1 || self.statements.iter().all(is_needed),
            why: Vec::new(),
            evidence: Arc::new(self.empty.clone()),
        }
    }

    fn replace(&mut self, empty: Empty) {
        (self.statements, self.empty) = (empty.statements.clone(), empty);
        if self.task.options.minimal_core {
            self.task.progress.offer(&Verdict::Unsat(self.refutation()));
        }
    }

    fn shrink(&mut self, effort: Effort, budget: &Budget) -> Result<(), Fault> {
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
    fn try_with(&mut self, kept: &[usize], effort: Effort, budget: &Budget) -> Result<bool, Fault> {
        let attempt = slices::decide(self.task, kept, effort, &Progress::default(), budget);
        match unless_stopped(attempt)?.flatten() {
            Some(Finding::Empty(empty)) => {
                self.replace(*empty);
                return Ok(true);
            }
            Some(Finding::Model(_)) if kept.len() + 1 == self.statements.len() => {
                let is_dropped = |statement: &&usize| kept.binary_search(statement).is_err();
                self.needed.extend(self.statements.iter().find(is_dropped));
            }
            _ => {}
        }
        Ok(budget.check().map(|()| false)?)
    }
}
