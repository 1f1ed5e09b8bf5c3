//! A race without threads: each strategy starts afresh in each round, with more work than before.

use super::strategy::{Strategy, Task};
use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::engines::Attempt;

/// For each unit of a strategy's weight.
const FIRST_WORK: u64 = 500_000;
const GROWTH: u64 = 4;

/// Any failed self-check, or else the first finding, or else why a strategy stopped early.
pub fn rotate(task: &Task, mut weighted: Vec<(Strategy, u32)>, budget: &Budget) -> Attempt {
    let (mut work, mut ending) = (FIRST_WORK, Ok(None));
    while !weighted.is_empty() {
        for (strategy, weight) in std::mem::take(&mut weighted) {
            let turn = budget.with_work_limit(work.saturating_mul(weight.into()));
            match task.attempt(strategy, &turn) {
                end @ (Ok(Some(_)) | Err(Fault::SelfCheckFailed(_))) => return end,
                _ if turn.check() == Err(Stop::Work) => weighted.push((strategy, weight)),
                Ok(None) => {}
                stopped => ending = stopped,
            }
            budget.check()?;
        }
        work = work.saturating_mul(GROWTH);
    }
    ending
}
