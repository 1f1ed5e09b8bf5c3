//! More models after the first, which differ in their letters or in which values are equal.
//!
//! The bounded search lists them by length. Where it finds none or grows too costly, the complete
//! procedure is asked for a longer model, and so can also prove that there are no more.

use std::collections::VecDeque;

use super::distinct::DistinctWords;
use super::writer::Writer;
use super::{Fault, confirm};
use crate::base::budget::{Budget, Stop};
use crate::engines::bounded::Enumeration;
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{FreshNames, Node, PredicateKind, Problem, Words};
use crate::model::wda::Wda;
use crate::model::word::Word;
use crate::solve::{Options, Progress, Undecided, Verdict, solve};
use crate::translate::to_wda;

const LISTING_WORK: u64 = 20_000_000;
const LISTING_WORK_PER_MODEL: u64 = 1_000_000;

/// What is known of the models that were not given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remainder {
    /// As many were found as were asked for.
    Unexplored,
    /// There are none.
    Empty,
    /// The search for lassos, which is not complete, gave up after those with so many slots.
    NoLassoWithin(usize),
    Unknown(Undecided),
}

struct Collector<'a, F> {
    problem: &'a Problem,
    options: &'a Options,
    budget: &'a Budget,
    seen: DistinctWords,
    missing: usize,
    longest: usize,
    /// Models from the complete procedure, by length, until the listing has given the shorter ones.
    early: VecDeque<Word>,
    on_model: F,
}

/// Calls `on_model` with up to `count` checked models other than `first`, by length.
pub fn more_models(
    problem: &Problem,
    first: &Word,
    count: usize,
    options: &Options,
    budget: &Budget,
    on_model: impl FnMut(Word),
) -> Result<Remainder, Fault> {
    if count == 0 {
        return Ok(Remainder::Unexplored);
    }
    let mut collector = Collector {
        problem,
        options,
        budget,
        seen: DistinctWords::default(),
        missing: count,
        longest: first.len(),
        early: VecDeque::new(),
        on_model,
    };
    collector.seen.insert(first);
    let wda = to_wda(problem, budget)?;
    let work = LISTING_WORK_PER_MODEL.saturating_mul(count as u64);
    let effort = budget.with_work_limit(work.saturating_add(LISTING_WORK));
    let remainder = match problem.words {
        Words::Finite => collector.finite_words(&wda, &effort),
        Words::Infinite => collector.lassos(&wda, &effort),
    };
    collector.release(usize::MAX);
    remainder
}

impl<F: FnMut(Word)> Collector<'_, F> {
    fn lassos(&mut self, wda: &Wda, effort: &Budget) -> Result<Remainder, Fault> {
        let limited = self.options.max_length.map_or(effort, |_| self.budget);
        let mut listing = Enumeration::beyond(wda, 0, limited)?;
        self.try_listing(&mut listing, usize::MAX)?;
        Ok(match self.missing {
            0 => Remainder::Unexplored,
            _ => Remainder::NoLassoWithin(listing.exhausted()),
        })
    }

    fn finite_words(&mut self, wda: &Wda, effort: &Budget) -> Result<Remainder, Fault> {
        let mut listing = Enumeration::beyond(wda, 0, effort)?;
        let mut is_listing = true;
        let longer_ones = loop {
            let longest = self.longest;
            is_listing = is_listing && self.try_listing(&mut listing, longest + 1)?;
            if self.missing == 0 {
                return Ok(Remainder::Unexplored);
            }
            if self.longest == longest
                && let Some(remainder) = self.add_longer_model()?
            {
                break remainder;
            }
        };
        if !is_listing {
            listing = Enumeration::beyond(wda, listing.exhausted(), self.budget)?;
            self.list(&mut listing, self.longest)?;
        }
        Ok(match self.missing {
            0 => Remainder::Unexplored,
            _ => longer_ones,
        })
    }

    /// Whether the listing stayed within its effort.
    fn try_listing(&mut self, listing: &mut Enumeration, length: usize) -> Result<bool, Fault> {
        match self.list(listing, length) {
            Err(Fault::Stopped(Stop::Work | Stop::TooLarge(_))) => {
                self.budget.check()?;
                Ok(false)
            }
            result => result.map(|()| true),
        }
    }

    fn list(&mut self, listing: &mut Enumeration, length: usize) -> Result<(), Fault> {
        let length = length.min(self.options.max_length.unwrap_or(usize::MAX));
        while self.missing > 0
            && let Some(word) = listing.next_within(length)?
        {
            if self.admits(&word)? {
                self.release(word.len());
                (self.on_model)(word);
            }
        }
        Ok(())
    }

    /// If none is added, says why.
    fn add_longer_model(&mut self) -> Result<Option<Remainder>, Fault> {
        let longer = longer_than(self.problem, self.longest);
        let options = Options {
            shortest: false,
            minimal_core: false,
            ..self.options.clone()
        };
        match solve(&longer, &options, self.budget, &Progress::default()) {
            Verdict::Sat { mut model, .. } => {
                model.sets.truncate(self.problem.predicates.len());
                if self.admits(&model)? {
                    self.early.push_back(model);
                }
                Ok(None)
            }
            Verdict::Unsat(_) => Ok(Some(Remainder::Empty)),
            Verdict::Unknown(undecided) => Ok(Some(Remainder::Unknown(undecided))),
            Verdict::SelfCheckFailed(fault) => Err(Fault::SelfCheckFailed(fault)),
        }
    }

    /// Checks and counts a model, unless it is known.
    fn admits(&mut self, word: &Word) -> Result<bool, Fault> {
        let is_new = self.seen.insert(word);
        if is_new {
            confirm(self.problem, word, self.budget)?;
            self.missing -= 1;
            self.longest = self.longest.max(word.len());
        }
        Ok(is_new)
    }

    fn release(&mut self, length: usize) {
        while let Some(word) = self.early.pop_front_if(|word| word.len() <= length) {
            (self.on_model)(word);
        }
    }
}

/// Adds a binary counter that starts at `length`, falls until it is 0, and must get there.
fn longer_than(problem: &Problem, length: usize) -> Problem {
    let mut writer = Writer(problem.clone());
    let mut names = FreshNames::avoiding(problem);
    let digits: Vec<_> = (0..=length.ilog2())
        .map(|_| writer.0.declare(names.next("Digit"), PredicateKind::Set))
        .collect();
    let [first, last, successor] =
        [Node::First(X), Node::Last(X), Node::Successor(X)].map(|node| writer.add(node));
    let is_running = writer.holds_any(digits.iter().copied());
    for (place, &digit) in digits.iter().enumerate() {
        let (here, there) = (writer.holds(digit, X), writer.holds(digit, Y));
        let initial = writer.signed(here, length >> place & 1 == 1);
        writer.state_rule(&[first], initial);
        let no_borrow = writer.holds_any(digits[..place].iter().copied());
        let decremented = writer.add(Node::Iff(here, no_borrow));
        let next = writer.0.formulas.and([is_running, decremented]);
        let step = writer.add(Node::Iff(there, next));
        writer.state_rule(&[successor], step);
    }
    let has_stopped = writer.signed(is_running, false);
    writer.state_rule(&[last], has_stopped);
    writer.0
}
