//! Which lengths to try: short ones one by one, so that small models are shortest, and then jumps.

use std::cell::Cell;

use super::components::search_few;
use super::{Reach, Search};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::Wda;
use crate::model::word::Word;

const LONGEST_SINGLE_STEP: usize = 12;
/// More items than this are worth splitting into independent parts.
const MOST_ITEMS_AT_ONCE: usize = 1_000;
const SHORTENING_WORK: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// `shortest` is never claimed for a lasso.
    Model { word: Word, shortest: bool },
    /// There is no model, as [`Search::up_to`] showed at this length.
    Impossible { length: usize },
    /// No model was found up to the maximum length.
    Nothing,
}

/// Looks for a model, trusting that none has at most `from_length` slots (0 at first).
///
/// `on_refuted(n)` is called when that has been shown for n.
pub fn run(
    wda: &Wda,
    from_length: usize,
    max_length: Option<usize>,
    budget: &Budget,
    on_refuted: &dyn Fn(usize),
) -> Result<Found, Stop> {
    let max_length = max_length.unwrap_or(usize::MAX);
    let refuted = Cell::new(from_length);
    let on_refuted = |length| {
        refuted.set(length);
        on_refuted(length);
    };
    let search = |wda: &Wda| search(wda, refuted.get(), max_length, budget, &on_refuted);
    if wda.items.len() > MOST_ITEMS_AT_ONCE
        && let Some(found) = search_few(wda, max_length, budget, search)?
    {
        return Ok(found);
    }
    search(wda)
}

fn search(
    wda: &Wda,
    mut refuted: usize,
    max_length: usize,
    budget: &Budget,
    on_refuted: &dyn Fn(usize),
) -> Result<Found, Stop> {
    let mut search = Search::beyond(wda, refuted, budget)?;
    while refuted < max_length {
        let length = next_length(refuted).min(max_length);
        match search.up_to(length)? {
            Reach::Model(word) => {
                drop(search);
                let effort = budget.with_work_limit(SHORTENING_WORK);
                let (word, shortest) = shorten(wda, word, refuted, &effort, on_refuted);
                return Ok(Found::Model { word, shortest });
            }
            Reach::Impossible => return Ok(Found::Impossible { length }),
            Reach::NoModel => refuted = length,
        }
        on_refuted(refuted);
    }
    Ok(Found::Nothing)
}

fn next_length(refuted: usize) -> usize {
    match refuted {
        ..LONGEST_SINGLE_STEP => refuted + 1,
        _ => refuted.saturating_add(refuted / 2),
    }
}

/// The shortest model found before the budget runs out, and whether no finite one is shorter.
///
/// `model` is any model, and none has at most `refuted` slots.
pub fn shorten(
    wda: &Wda,
    mut model: Word,
    mut refuted: usize,
    budget: &Budget,
    on_refuted: &dyn Fn(usize),
) -> (Word, bool) {
    let mut bisect = || -> Result<(), Stop> {
        if model.len() <= refuted + 1 {
            return Ok(());
        }
        let mut search = Search::beyond(wda, refuted, budget)?;
        while model.len() > refuted + 1 {
            let length = refuted.midpoint(model.len()).min(next_length(refuted));
            match search.model_up_to(length)? {
                Some(shorter) => model = shorter,
                None => {
                    refuted = length;
                    on_refuted(refuted);
                }
            }
        }
        Ok(())
    };
    let shortest = bisect().is_ok() && !model.is_infinite();
    (model, shortest)
}
