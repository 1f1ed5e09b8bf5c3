//! Why there is no model, in words.

mod counts;
mod invariants;
mod tried;

use std::sync::PoisonError;

use crate::base::budget::Budget;
use crate::engines::order::Method;
use crate::engines::{Argument, Empty};
use crate::model::logic::{Problem, Words};
use crate::solve::Verdict;
use crate::solve::input::Loaded;
use crate::translate::to_wda;

/// Putting a proof into words may cost this much, and as much again as has been spent so far.
const WORDING_WORK: u64 = 300_000;
const INVARIANT_WORK: u64 = 5_000_000;

/// Fills in the reason for `unsat`. With no budget left, that is only the kind of argument.
pub fn add(loaded: &Loaded, verdict: &mut Verdict, budget: &Budget) {
    let Verdict::Unsat(refutation) = verdict else {
        return;
    };
    refutation.why = match loaded.registers() {
        Some(_) => vec![
            "No run gets to an accepting state, whichever registers its tests find equal."
                .to_owned(),
        ],
        None => why(&loaded.problem, &refutation.evidence, budget),
    };
}

/// Empty if there is no more to say than that there is no model.
fn why(problem: &Problem, empty: &Empty, budget: &Budget) -> Vec<String> {
    let sentence = match (&empty.argument, problem.words) {
        (Argument::Bounded { length: ..=1 }, _) => {
            "The statements already fail at the first position or two of any word.".to_owned()
        }
        (Argument::Bounded { length }, Words::Finite) => format!(
            "No model has {length} positions or fewer, and no longer word gets past its first {length}."
        ),
        (Argument::Bounded { length }, Words::Infinite) => {
            format!("No infinite word gets past its first {length} positions.")
        }
        (Argument::Counting(..), _) => return Vec::from_iter(about_counts(problem, empty, budget)),
        (Argument::Instances(_), _) => {
            "The statements ask for a few positions that cannot all exist, however long the word is.".to_owned()
        }
        (Argument::Induction(_), _) => return Vec::new(),
        (&Argument::Order(method), words) => match with_invariants(problem, empty, budget) {
            Some(sentences) => return sentences,
            None => about_order(method, words),
        },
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

/// In terms of the user's letters and sets, where the proof has a simple shape.
fn about_counts(problem: &Problem, empty: &Empty, budget: &Budget) -> Option<String> {
    let Argument::Counting(proof, stages) = &empty.argument else {
        return None;
    };
    let stages = stages
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .take()?;
    let outline = counts::outline(&stages, proof);
    let derived = || {
        budget.check().ok()?;
        let effort = budget.with_work_limit(WORDING_WORK + budget.work());
        let named = empty
            .translated
            .as_deref()
            .map(|kept| problem.with_statements(kept));
        let wda = to_wda(named.as_ref().unwrap_or(problem), &effort)
            .ok()?
            .with_items(&empty.items);
        counts::why(problem, &wda, stages, proof, &effort).ok()?
    };
    derived().map(|reason| reason.to_string()).or(outline)
}

/// A few invariants about the life of an id, where they are all that a proof about order needs.
fn with_invariants(problem: &Problem, empty: &Empty, budget: &Budget) -> Option<Vec<String>> {
    let Argument::Order(Method::Views(_) | Method::Equation) = empty.argument else {
        return None;
    };
    budget.check().ok()?;
    let core = problem.with_statements(&empty.statements);
    invariants::explain(&core, &budget.with_work_limit(INVARIANT_WORK)).ok()?
}
