//! Abstraction refinement on items: counting with few, since the zone graph is exponential in the bits that they read.
//!
//! If some items accept nothing, neither do all. If they accept a word, its values either serve all
//! items, or show which ones to add.

use super::strategy::Task;
use crate::base::budget::Budget;
use crate::engines::bounded::{self, Completion, Fixed};
use crate::engines::counting::Counting;
use crate::engines::{Attempt, Finding, Model, Observer};
use crate::model::word::tighten;

/// The first items are those that exclude the models up to this length.
const SEED_LENGTH: usize = 6;

pub fn refine(task: &Task, budget: &Budget) -> Attempt {
    let wda = task.wda;
    let length = task.progress.refuted_length().min(SEED_LENGTH);
    let mut items = match length {
        0 => Vec::new(),
        _ => bounded::core_up_to(wda, length, budget)?.unwrap_or_default(),
    };
    loop {
        let model = match task.search(&Counting, &wda.with_items(&items), budget)? {
            Some(Finding::Model(model)) => model,
            Some(Finding::Empty(mut empty)) => {
                empty.items = items;
                return Ok(Some(Finding::Empty(empty)));
            }
            None => return Ok(None),
        };
        let known = items.len();
        match bounded::complete(wda, &model.word, Fixed::Values, &items, budget)? {
            Completion::Run(run) => {
                return Ok(Some(Finding::Model(Model {
                    word: tighten(run.word),
                    shortest: false,
                    ..model
                })));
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
