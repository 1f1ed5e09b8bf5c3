//! Why there is no model, in words.

use super::Argument;
use super::strategy::{Empty, Task};
use crate::budget::Budget;
use crate::counting::{self, Reason};
use crate::logic::{Problem, Words};
use crate::order::{self, Method};
use crate::translate::to_wda;

/// Putting a proof into words may cost this much, and as much again as has been spent so far.
const WORDING_WORK: u64 = 300_000;
const INVARIANT_WORK: u64 = 5_000_000;

/// The kind of argument, unless that says no more than that there is no model.
pub fn general(words: Words, empty: &Empty) -> Vec<String> {
    let sentence = match (&empty.argument, &empty.stages, words) {
        (Argument::Bounded { length: ..=1 }, ..) => {
            "The statements already fail at the first position or two of any word.".to_owned()
        }
        (Argument::Bounded { length }, _, Words::Finite) => format!(
            "No model has {length} positions or fewer, and no longer word gets past its first {length}."
        ),
        (Argument::Bounded { length }, _, Words::Infinite) => {
            format!("No infinite word gets past its first {length} positions.")
        }
        (Argument::Counting(proof), Some(stages), _) => {
            return Vec::from_iter(counting::outline(stages, proof));
        }
        (&Argument::Order(method), _, words) => about_order(method, words),
        _ => return Vec::new(),
    };
    vec![sentence]
}

fn about_order(method: Method, words: Words) -> String {
    let goal = match words {
        Words::Finite => "reaches an end at which every rule is met",
        Words::Infinite => "goes on for ever and meets every rule",
    };
    match method {
        Method::Views(..=1) => format!("Following one id at a time shows that no word {goal}, however many ids it has."),
        Method::Views(ids) => format!("Following {ids} ids at a time shows that no word {goal}, however many ids it has."),
        Method::Unfolding(_) => "At some point, every word would need more ids at one stage of their life than can be there.".to_owned(),
        _ => "The numbers of ids that enter and leave each stage of their life cannot add up.".to_owned(),
    }
}

/// The reason in terms of the user's letters and sets, where the proof has a simple shape.
pub fn derived(task: &Task, empty: &mut Empty, budget: &Budget) -> Option<Reason> {
    let (Argument::Counting(proof), Some(stages)) = (&empty.argument, empty.stages.take()) else {
        return None;
    };
    let effort = budget.with_work_limit(WORDING_WORK + budget.work());
    let wda = match &empty.translated {
        Some(kept) => &to_wda(&task.problem.with_statements(kept), &effort).ok()?,
        None => task.wda,
    };
    counting::why(
        task.problem,
        &wda.with_items(&empty.items),
        stages,
        proof,
        &effort,
    )
    .ok()?
}

/// A few invariants about the life of an id, where they are all that a proof about order needs.
pub fn invariants(problem: &Problem, empty: &Empty, budget: &Budget) -> Option<Vec<String>> {
    let Argument::Order(Method::Views(_) | Method::Equation) = empty.argument else {
        return None;
    };
    let core = problem.with_statements(&empty.statements);
    order::explain(&core, &budget.with_work_limit(INVARIANT_WORK)).ok()?
}
