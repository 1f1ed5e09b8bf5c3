//! The engine for order as a strategy.

use super::strategy::{Attempt, Empty, Finding, Task};
use super::{Argument, Engine};
use crate::budget::Budget;
use crate::order::{Decided, Invalid, Ladder};
use crate::search;

pub fn climb(task: &Task, budget: &Budget) -> Attempt {
    let mut ladder = Ladder::new(task.problem, budget)?;
    let decided = ladder.climb(budget);
    task.progress.record(ladder.sizes());
    Ok(Some(match decided {
        Ok(Decided::Model(word)) => {
            return task.checked(search::tighten(word), Engine::Order, false, budget);
        }
        Ok(Decided::Refuted(method)) => Finding::Empty(Box::new(Empty {
            statements: (0..task.problem.statements.len()).collect(),
            translated: None,
            items: Vec::new(),
            argument: Argument::Order(method),
            stages: None,
        })),
        Ok(Decided::Open(tried)) => {
            task.progress.note(tried);
            return Ok(None);
        }
        Err(Invalid::Stopped(stop)) => return Err(stop),
        Err(invalid) => Finding::Fault(format!("a proof about order is wrong: {invalid}")),
    }))
}
