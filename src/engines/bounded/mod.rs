//! Bounded model checking: the automaton as clauses, over words of a given length or over one word.

mod completion;
mod components;
mod cores;
mod driver;
mod enumeration;
mod ground;
mod layout;
mod search;
mod template;
#[cfg(test)]
mod tests;
mod unrolling;

#[cfg(test)]
pub use completion::unroll;
pub use completion::{Completion, Conflict, Fixed, complete};
use cores::core_of_impossible;
pub use cores::core_up_to;
pub use driver::shorten;
use driver::{Found, run};
pub use enumeration::Enumeration;
pub use ground::{Atom, Grounding};
pub use search::{Reach, Search};
pub use unrolling::{Meaning, bounded_problem};

use super::{Argument, Attempt, Engine, EngineName, Finding, Task};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::proof;

/// Finding the items that a refutation needs may cost this, and a multiple of the search.
const CORE_WORK: u64 = 5_000_000;
const CORE_FACTOR: u64 = 8;

pub struct Bounded {
    pub max_length: Option<usize>,
    /// The search gives up after so much work.
    pub patience: u64,
}

impl Engine for Bounded {
    fn search(&self, &Task { wda, observer, .. }: &Task, budget: &Budget) -> Attempt {
        let effort = budget.with_work_limit(self.patience);
        let on_refuted = |length| observer.refute_length(length);
        let length = match run(
            wda,
            observer.refuted_length(),
            self.max_length,
            &effort,
            &on_refuted,
        )? {
            Found::Model { word, shortest } => {
                return Ok(Some(Finding::model(word, EngineName::Bounded, shortest)));
            }
            Found::Nothing => return Ok(None),
            Found::Impossible { length } => length,
        };
        let effort = budget.with_work_limit(CORE_WORK + CORE_FACTOR * effort.work());
        let items = match core_of_impossible(wda, length, &effort) {
            Ok(Some(items)) => items,
            Ok(None) => return Err(Fault::SelfCheckFailed("the SAT solvers disagree".into())),
            Err(_) => (0..wda.items.len()).collect(),
        };
        proof::bounded::check(&wda.with_items(&items), length, None, budget)?;
        Ok(Some(Finding::empty(
            wda,
            items,
            Argument::Bounded { length },
        )))
    }
}
