//! Translations to and from the paper's explicit automata: Theorems 1(a), 3, 4 and 6, and Lemma 1.
//! With order, the same goes for data automata, and from register automata.
//!
//! Explicit automata can be exponentially larger than what they are made from. Each translation has
//! fixed limits, and past them says how large its result had grown.

mod class_automaton;
mod class_sets;
mod code;
mod converter;
mod data_automaton;
mod diagrams;
mod machine_formula;
mod outputs;
mod register_sets;
mod registers;
mod theorem3;
mod tracks;
mod unfold;
mod writer;

pub use class_automaton::to_data_automaton;
pub use data_automaton::{life_of_a_class, with_order};
pub use machine_formula::{Encoding, MOST_REGISTERS, observe, to_formula};
pub use registers::{Register, realise};
pub use unfold::unfold;

use crate::base::budget::{Budget, Stop};
use crate::model::automata::{Constraint, WeakAutomaton, plain_constraints};
use crate::model::logic::Problem;

const WORK_PER_ATTEMPT: u64 = 60_000_000;
const MOST_STATES: usize = 20_000;
const MOST_TRANSITIONS: usize = 500_000;
const MOST_CONSTRAINTS: usize = 100_000;

/// Why a translation gave no automaton.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("no weak data automaton can check the order inside a class (Corollary 1)")]
    Order,
    /// With what is known of its size.
    #[error("the automaton is too large: {0}")]
    TooLarge(String),
}

/// Theorems 4 and 6: a reduced, extended WDA or WBDA that accepts exactly the problem's models.
/// Its letters are the problem's, in their order.
pub fn to_automaton(problem: &Problem, budget: &Budget) -> Result<WeakAutomaton, Refusal> {
    unfold(problem, &super::to_wda(problem, budget)?, budget)
}

/// Lemma 1: the same transducer, with no disjunctive constraint.
pub fn to_plain(mut automaton: WeakAutomaton) -> Result<WeakAutomaton, Refusal> {
    let count: usize = automaton
        .constraints
        .iter()
        .map(Constraint::plain_count)
        .sum();
    if count > MOST_CONSTRAINTS {
        return Err(Refusal::TooLarge(format!(
            "it has {}, which Lemma 1 turns into {count} plain ones; the limit is {MOST_CONSTRAINTS}",
            automaton.size()
        )));
    }
    automaton.constraints = plain_constraints(&automaton.constraints);
    Ok(automaton)
}

#[cfg(test)]
mod order_tests;
#[cfg(test)]
mod tests;
