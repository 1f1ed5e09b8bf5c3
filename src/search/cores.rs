//! Which items a refutation needs.

use std::collections::HashSet;

use rustc_hash::FxBuildHasher;

use super::plan::Selectors;
use super::unrolling::Unrolling;
use crate::budget::{Budget, Stop};
use crate::sat::{Batsat, Clauses, Lit, Solver};
use crate::wda::Wda;

/// Shrinking may cost this much, and as much again as the first refutation, several times.
const SHRINKING_WORK: u64 = 3_000_000;
const SHRINKING_FACTOR: u64 = 2;
const WORK_PER_ASSUMPTION: usize = 10;

/// An encoding of some items, each under a selector.
pub struct Selectable {
    pub solver: Batsat,
    /// By item.
    pub selectors: Vec<Lit>,
}

/// Items that already exclude every model of at most `length` slots, or `None` if there is one.
pub fn core_up_to(wda: &Wda, length: usize, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    find_core(wda, &[], budget, |wda, budget| {
        let (mut encoded, longer) = unroll(wda, length, budget)?;
        encoded.solver.add(&[!longer]);
        Ok(encoded)
    })
}

/// Items for which the search is `Impossible` at `length`, or `None` if it isn't for all items.
pub fn core_of_impossible(
    wda: &Wda,
    length: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    find_core(wda, &[], budget, |wda, budget| {
        Ok(unroll(wda, length, budget)?.0)
    })
}

fn unroll(wda: &Wda, length: usize, budget: &Budget) -> Result<(Selectable, Lit), Stop> {
    let mut unrolling = Unrolling::new(Batsat::new(budget), wda, Selectors::PerItem, 0, budget)?;
    let longer = unrolling.longer_than(length)?;
    let encoded = Selectable {
        solver: unrolling.sink.target,
        selectors: unrolling.plan.selectors,
    };
    Ok((encoded, longer))
}

/// A small set of items whose encoding has no solution, with few outside `preferred`.
pub fn find_core(
    wda: &Wda,
    preferred: &[usize],
    budget: &Budget,
    encode: impl Fn(&Wda, &Budget) -> Result<Selectable, Stop>,
) -> Result<Option<Vec<usize>>, Stop> {
    let preferred: HashSet<usize, FxBuildHasher> = preferred.iter().copied().collect();
    let mut items: Vec<usize> = (0..wda.items.len()).collect();
    items.sort_by_key(|item| !preferred.contains(item));
    let first = budget.child();
    let Some(core) = refute(&mut encode(wda, &first)?, &items, &first)? else {
        return Ok(None);
    };

    // A solver that has stopped is of no more use, so shrinking has one of its own.
    let effort = budget.with_work_limit(SHRINKING_WORK + SHRINKING_FACTOR * first.work());
    let mut kept: Vec<usize> = (0..core.len()).collect();
    if let Ok(mut encoded) = encode(&wda.with_items(&core), &effort) {
        // Running out of effort leaves a core that is merely larger.
        let _ = shrink(&mut encoded, &mut kept, &effort);
    }
    let mut core: Vec<usize> = kept.into_iter().map(|index| core[index]).collect();
    core.sort_unstable();
    Ok(Some(core))
}

/// Tries to delete each item, the last first. `core` is a confirmed core throughout.
fn shrink(encoded: &mut Selectable, core: &mut Vec<usize>, budget: &Budget) -> Result<(), Stop> {
    let mut tried_from = usize::MAX;
    while let Some(&candidate) = core.iter().rfind(|&&item| item < tried_from) {
        tried_from = candidate;
        let rest: Vec<usize> = core.iter().copied().filter(|&i| i != candidate).collect();
        if let Some(smaller) = refute(encoded, &rest, budget)? {
            *core = smaller;
        }
    }
    Ok(())
}

/// Those of the items that a second solve confirms to be contradictory, in the same order.
fn refute(
    encoded: &mut Selectable,
    items: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    budget.spend(WORK_PER_ASSUMPTION * items.len())?;
    let Selectable { solver, selectors } = encoded;
    let assume = |items: &[usize]| -> Vec<Lit> { items.iter().map(|&i| selectors[i]).collect() };
    if solver.solve(&assume(items))? {
        return Ok(None);
    }
    let hint: HashSet<Lit, FxBuildHasher> = solver.core().into_iter().collect();
    let mut core = items.to_vec();
    core.retain(|&item| hint.contains(&selectors[item]));
    let is_confirmed = core.len() == items.len() || !solver.solve(&assume(&core))?;
    Ok(Some(if is_confirmed { core } else { items.to_vec() }))
}
