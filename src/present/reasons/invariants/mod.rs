//! A few invariants that explain why there is no model, for a person to read.
//!
//! Each says that some combination of looks never occurs. It is read off the views of a single pass,
//! so it holds whatever the other end of the word brings. The ones that are shown are enough to
//! refute the rest without following any class.

mod facts;
mod passes;
mod wording;

use facts::facts;
use passes::Passes;

use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::base::shrink::shrink;
use crate::model::logic::Problem;
use crate::model::wda::{Direction, MessageAutomaton};
use crate::translate::to_messages;

const MOST_FACTS: usize = 24;

/// A fact or its negation, about the word or about the first or the second of two classes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Literal {
    fact: usize,
    holds: bool,
    class: Option<usize>,
}

/// These literals never hold together between two positions.
struct Invariant {
    literals: Vec<Literal>,
    /// The passes that show it.
    sides: Vec<Direction>,
    /// Only the pass from the right shows it, which doesn't see classes that have ended.
    needs_future: bool,
    /// By number of waiting classes, the views that it rules out.
    excluded: [Bdd; 3],
}

/// Sentences, or `None` if no few invariants will do. The problem has no model.
pub fn explain(problem: &Problem, budget: &Budget) -> Result<Option<Vec<String>>, Stop> {
    let automaton = to_messages(problem, budget)?;
    let facts = facts(problem, &automaton);
    if facts.len() > MOST_FACTS {
        return Ok(None);
    }
    let mut passes = Passes::new(&automaton, budget)?;
    // What follows from the meaning of the looks alone is used, and is not worth showing.
    let wda = automaton.wda.with_items(&[]);
    let mut meaning = Passes::new(&MessageAutomaton { wda, ..automaton }, budget)?;
    let (mut obvious, mut candidates) = (Vec::new(), Vec::new());
    for invariant in passes.mine(&facts, budget)? {
        match meaning.invariant(&invariant.literals, &facts)? {
            Some(_) => obvious.push(invariant),
            None => candidates.push(invariant),
        }
    }
    let (obvious, candidates) = (Vec::from_iter(&obvious), Vec::from_iter(&candidates));
    let Some(needed) = fewest(&candidates, |kept| {
        passes.refute(&[kept, &obvious].concat())
    })?
    else {
        return Ok(None);
    };
    // What is needed often just restates the property. What makes it inductive says why it holds.
    let mut shown = needed.clone();
    for from in [Direction::Left, Direction::Right] {
        let is_own = |invariant: &&Invariant| invariant.sides.contains(&from);
        let fixed = needed.iter().filter(|invariant| invariant.sides[0] == from);
        if fixed.clone().next().is_some() {
            let fixed =
                Vec::from_iter(fixed.copied().chain(obvious.iter().copied().filter(is_own)));
            let own = Vec::from_iter(candidates.iter().copied().filter(is_own));
            let support = fewest(&own, |kept| {
                passes.is_inductive(from, &[kept, &fixed].concat())
            })?;
            shown.extend(support.into_iter().flatten());
        }
    }
    Ok([shown, needed]
        .iter()
        .find_map(|shown| wording::sentences(shown, &facts)))
}

/// Invariants that pass the test, and of which none can go. `None` if all of them fail it.
fn fewest<'a>(
    all: &[&'a Invariant],
    mut test: impl FnMut(&[&Invariant]) -> Result<bool, Stop>,
) -> Result<Option<Vec<&'a Invariant>>, Stop> {
    if !test(all)? {
        return Ok(None);
    }
    let chosen = |kept: &[usize]| Vec::from_iter(kept.iter().map(|&index| all[index]));
    let mut kept = Vec::from_iter(0..all.len());
    shrink(&mut kept, |kept| {
        Ok(test(&chosen(kept))?.then(|| kept.to_vec()))
    })?;
    Ok(Some(chosen(&kept)))
}
