//! The automaton on one given word: find the bits that the word leaves open.
//!
//! The classes are known, so the clauses are linear in the word's length.
//! A run on a lasso may need a longer prefix or period than the word, so a few unrollings are tried.
//! That all of them fail proves nothing; that the first rounds fail, whatever follows, does.

mod batches;
mod classes;
mod constraints;
mod encoding;
mod links;
mod rounds;
#[cfg(test)]
mod tests;

use fixedbitset::FixedBitSet;

use self::encoding::Encoding;
pub use self::rounds::unroll;
use super::cores::shrinking_effort;
use crate::base::budget::{Budget, Stop};
use crate::base::shrink::shrink;
use crate::model::wda::Wda;
use crate::model::word::Word;

/// More rounds for the prefix, and rounds for the loop. Each unrolling can imitate those before it.
const UNROLLINGS: [(usize, usize); 3] = [(0, 1), (2, 2), (4, 12)];
const BATCH_SLOTS: usize = 1 << 13;
const MOST_UNROLLED_SLOTS: usize = 1 << 16;

/// How much of the word is kept. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixed {
    Values,
    Letters,
    Sets,
}

#[derive(Clone, Debug)]
pub enum Completion {
    Run(Run),
    Conflict(Conflict),
}

#[derive(Clone, Debug)]
pub struct Run {
    /// A lasso may have been unrolled.
    pub word: Word,
    /// By bit, the slots of `word` at which it holds. Missing slots are absent.
    pub bits: Vec<FixedBitSet>,
}

#[derive(Clone, Debug)]
pub struct Conflict {
    /// Items that cannot hold together, in order.
    pub items: Vec<usize>,
    /// The positions that the refutation used, in order. On a lasso they count on through the rounds.
    pub slots: Vec<usize>,
    /// If not, a run that repeats later or less often than those tried may exist.
    pub conclusive: bool,
}

/// What the slots of a word stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reading {
    /// The whole word. On a lasso, bits repeat with the loop.
    Whole,
    /// The prefix and round 0 of a lasso, with nothing asked of the later rounds.
    Beginning,
}

#[derive(Clone, Copy)]
struct Task<'a> {
    word: &'a Word,
    fixed: Fixed,
    reading: Reading,
    /// If the word is some classes of another: that word, and the slot there of each slot here.
    origin: Option<(&'a Word, &'a [u32])>,
}

/// A run of the automaton on the word, or a small set of items that resist, with few of them
/// outside `preferred`. The word must be of the automaton's kind, and not empty.
pub fn complete(
    wda: &Wda,
    word: &Word,
    fixed: Fixed,
    preferred: &[usize],
    budget: &Budget,
) -> Result<Completion, Stop> {
    let task = |word, reading| Task {
        word,
        fixed,
        reading,
        origin: None,
    };
    if !word.is_infinite() {
        let task = task(word, Reading::Whole);
        return match word.len() > BATCH_SLOTS && batches::are_independent(wda) {
            true => batches::complete(wda, task, BATCH_SLOTS, preferred, budget),
            false => task.complete(wda, preferred, budget),
        };
    }

    let attempt = budget.child();
    let irregular = rounds::irregular_rounds(wda, word);
    let mut failed = None;
    for (rounds, copies) in UNROLLINGS {
        if failed.is_some() && word.steps.len() * (rounds + copies) > MOST_UNROLLED_SLOTS {
            break;
        }
        let unrolled = unroll(word, irregular.saturating_add(rounds), copies)?;
        let task = Task {
            word: &unrolled,
            fixed,
            reading: Reading::Whole,
            origin: None,
        };
        match task.attempt(wda, &attempt)? {
            Completion::Conflict(found) => failed = Some((unrolled, found)),
            run => return Ok(run),
        }
    }
    let (unrolled, periodic) = failed.expect("the first unrolling is always tried");
    let (reading, found) = match task(&unrolled, Reading::Beginning).attempt(wda, &attempt)? {
        Completion::Conflict(found) => (Reading::Beginning, found),
        Completion::Run(_) => (Reading::Whole, periodic),
    };
    task(&unrolled, reading).minimise(wda, found, preferred, &attempt)
}

impl Task<'_> {
    /// Whether the last slot is followed by the first of the loop.
    fn loops(&self) -> bool {
        self.word.is_infinite() && self.reading == Reading::Whole
    }

    fn complete(self, wda: &Wda, preferred: &[usize], budget: &Budget) -> Result<Completion, Stop> {
        let attempt = budget.child();
        match self.attempt(wda, &attempt)? {
            Completion::Conflict(found) => self.minimise(wda, found, preferred, &attempt),
            run => Ok(run),
        }
    }

    fn attempt(self, wda: &Wda, budget: &Budget) -> Result<Completion, Stop> {
        Encoding::new(wda, self, budget)?.solve(wda)
    }

    /// Drops items while the rest still resist. `spent` has paid for finding the conflict.
    fn minimise(
        self,
        wda: &Wda,
        mut conflict: Conflict,
        preferred: &[usize],
        spent: &Budget,
    ) -> Result<Completion, Stop> {
        let effort = shrinking_effort(spent);
        let mut preferred = preferred.to_vec();
        preferred.sort_unstable();
        for spare_preferred in [true, false] {
            let is_spared = |item: &usize| preferred.binary_search(item).is_ok() == spare_preferred;
            let (mut spared, mut tried): (Vec<_>, Vec<_>) =
                conflict.items.iter().copied().partition(is_spared);
            if spare_preferred {
                spared.clone_from(&preferred);
            }
            // Running out of effort leaves a conflict that is merely larger.
            let _ = shrink::<Stop>(&mut tried, |kept| {
                let mut items = [&spared, kept].concat();
                items.sort_unstable();
                let Completion::Conflict(found) = self.attempt(&wda.with_items(&items), &effort)?
                else {
                    return Ok(None);
                };
                conflict.items = found.items.iter().map(|&index| items[index]).collect();
                conflict.slots = found.slots;
                let still_needed = conflict.items.iter().copied();
                Ok(Some(still_needed.filter(|item| !is_spared(item)).collect()))
            });
        }
        Ok(Completion::Conflict(conflict))
    }
}
