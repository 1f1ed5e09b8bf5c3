//! The engine for order inside classes.
//!
//! Such a formula is a data automaton, and its emptiness is as hard as reachability in Petri nets
//! (Bojańczyk, David, Muscholl, Schwentick and Segoufin, *Two-variable logic on data words*). No
//! complete method for that is practical, so this engine climbs a ladder of sound ones.

mod cuts;
mod equation;
mod ladder;
mod listing;
mod liveness;
mod models;
#[cfg(test)]
mod net_tests;
mod spelling;
mod tried;
mod unfolding;
mod views;

pub use ladder::Method;
use ladder::{Decided, Ladder};
pub use tried::Tried;

use super::{Argument, Attempt, Empty, Engine, EngineName, Finding, Task};
use crate::base::budget::Budget;
use crate::model::logic::Problem;
use crate::model::word::tighten;
use crate::proof::order::Proof;
use crate::proof::{Checked, invalid};

pub struct Order;

impl Engine for Order {
    fn search(&self, task: &Task, budget: &Budget) -> Attempt {
        let mut ladder = Ladder::new(task.problem, budget)?;
        let decided = ladder.climb(budget);
        task.observer.record(&ladder.sizes());
        Ok(match decided? {
            Decided::Model(word) => Some(Finding::model(tighten(word), EngineName::Order, false)),
            Decided::Refuted(method, _) => Some(Finding::Empty(Box::new(Empty {
                statements: (0..task.problem.statements.len()).collect(),
                translated: None,
                items: Vec::new(),
                argument: Argument::Order(method),
            }))),
            Decided::Open(tried) => {
                task.observer.give_up(tried);
                None
            }
        })
    }
}

/// For a problem that the engine has refuted. It climbs in the same way again, since keeping the
/// diagrams would slow down every run that writes no certificate.
pub fn certificate(problem: &Problem, budget: &Budget) -> Checked<Proof> {
    let mut ladder = Ladder::new(problem, budget)?;
    match ladder.climb(budget)? {
        Decided::Refuted(_, net) => Ok(ladder.proof(net.map(|net| *net))?),
        _ => Err(invalid("it was not found again")),
    }
}
