//! Counting with few items, since the zone graph is exponential in the bits that they read.
//!
//! If some items accept nothing, neither do all. If they accept a word, its values either serve all
//! items, or show which ones to add.

use super::Engine;
use super::strategy::{Attempt, Count, Task};
use crate::budget::Budget;
use crate::search::{self, Completion, Fixed};

/// The first items are those that exclude the models up to this length.
const SEED_LENGTH: usize = 6;

pub fn refine(task: &Task, budget: &Budget) -> Attempt {
    let wda = task.wda;
    let length = task.progress.refuted_length().min(SEED_LENGTH);
    let mut items = match length {
        0 => Vec::new(),
        _ => search::core_up_to(wda, length, budget)?.unwrap_or_default(),
    };
    loop {
        let word = match task.count(&items, budget)? {
            Count::Settled(finding) => return Ok(Some(finding)),
            Count::Accepts(word, _) => word,
        };
        let known = items.len();
        match search::complete(wda, &word, Fixed::Values, &items, budget)? {
            Completion::Run(run) => {
                return task.checked(search::tighten(run.word), Engine::Counting, false, budget);
            }
            Completion::Conflict(conflict) => items.extend(conflict.items),
        }
        items.sort_unstable();
        items.dedup();
        if items.len() == known {
            // What resists is the order inside classes, or a lasso whose bits repeat later than the search looks.
            return Ok(None);
        }
    }
}
