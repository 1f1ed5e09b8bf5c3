//! Theorems 2 and 7: emptiness of a weak data automaton, from the Parikh image of its zones.
//!
//! A constraint sees only which of its sides occur in a class. So a word is a flow through a graph
//! of zones, its classes are a flow through a diagram, and the two must agree in their counts. No
//! solution means no word. A solution becomes a word once its zones are dealt to its classes.

mod bisimulation;
mod certificate;
mod classes;
mod cuts;
mod floors;
mod positions;
mod realise;
mod stages;
#[cfg(test)]
mod tests;
mod transducer;
mod zones;

use std::sync::{Arc, Mutex};

pub use certificate::certificate;
pub use classes::ordered;
pub use cuts::violated_cuts;
pub use floors::Counted;
pub use stages::Stages;

use super::{Argument, Attempt, Engine, EngineName, Finding, Task};
use crate::base::arith;
use crate::base::budget::{Budget, Stop};

/// Its words meet every item but those about the order inside classes.
pub struct Counting;

impl Engine for Counting {
    fn search(&self, task: &Task, budget: &Budget) -> Attempt {
        let mut stages = Stages::new(task.wda, budget)?;
        log::debug!("counting: {stages:?}");
        let counted = decide(&mut stages, budget)?;
        task.observer.record(&stages.sizes());
        Ok(Some(match counted {
            Counted::Model(word) => {
                Finding::model(word, EngineName::Counting, stages.finds_shortest())
            }
            Counted::Refuted(proof) => {
                let replay = |system: &_, sums: &_| Ok(arith::check(system, sums, budget)?);
                proof.walk(stages.abstraction(), &[], &replay, budget)?;
                let items = (0..task.wda.items.len()).collect();
                Finding::empty(
                    task.wda,
                    items,
                    Argument::Counting(proof, Arc::new(Mutex::new(Some(stages)))),
                )
            }
        }))
    }
}

pub fn decide(stages: &mut Stages, budget: &Budget) -> Result<Counted, Stop> {
    stages.transducer.bdds.set_budget(budget);
    floors::search(stages, &[], budget)
}
