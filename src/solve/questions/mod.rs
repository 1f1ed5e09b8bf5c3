//! Questions that go beyond one verdict: membership, several models, and comparisons.

mod acceptance;
mod alignment;
mod claims;
mod comparison;
mod determined;
mod distinct;
mod implication;
mod lint;
#[cfg(test)]
mod machine_tests;
mod membership;
mod models;
mod outline;
mod register_emptiness;
mod side;
mod swap;
#[cfg(test)]
mod tests;
mod turns;
mod writer;

pub use acceptance::{Acceptance, Automaton};
pub use claims::{Inquiry, Replies, Reply, Standing};
pub use comparison::{Comparison, Counterexample, Doubt, Objection, Relation, compare};
pub use lint::{Remark, Suspicion, lint, statement_of};
pub use membership::{Membership, Sets, all_breaches, first_breach, membership};
pub use models::{Remainder, more_models};
pub use register_emptiness::{solve_with, with_values};
pub use side::Side;
pub use swap::{BLOCK_LENGTH, Mistake, Swap, find_mistake};

use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::model::logic::Problem;
use crate::model::word::{Evaluation, Word, evaluate};

fn confirm(problem: &Problem, model: &Word, budget: &Budget) -> Result<(), Fault> {
    match evaluate(problem, model, budget)? {
        Evaluation::Model => Ok(()),
        objection => Err(Fault::SelfCheckFailed(format!(
            "the evaluator rejects a model that the search found: {objection:?}"
        ))),
    }
}
