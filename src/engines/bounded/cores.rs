//! Which items a refutation needs.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::layout::Purpose;
use super::unrolling::Unrolling;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{Batsat, Lit, Solver};
use crate::base::shrink::shrink;
use crate::model::wda::Wda;

/// Shrinking may cost this much, and several times as much as the first refutation.
const SHRINKING_WORK: u64 = 3_000_000;
const SHRINKING_FACTOR: u64 = 2;
const WORK_PER_ASSUMPTION: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    NoShortModel,
    Impossible,
}

/// Items that already exclude every model of at most `length` slots, or `None` if there is one.
pub fn core_up_to(wda: &Wda, length: usize, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    find_core(wda, length, Claim::NoShortModel, budget)
}

/// Items of few statements for which the search is `Impossible` at `length`, or `None` if it isn't
/// for all items.
pub fn core_of_impossible(
    wda: &Wda,
    length: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    find_core(wda, length, Claim::Impossible, budget)
}

fn find_core(
    wda: &Wda,
    length: usize,
    claim: Claim,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    let encode = |wda: &Wda, budget: &Budget| {
        let mut unrolling = Unrolling::new(Batsat::new(budget), wda, Purpose::Cores, 0, budget)?;
        let longer = unrolling.longer_than(length)?;
        if claim == Claim::NoShortModel {
            unrolling.writer.add([!longer]);
        }
        Ok(unrolling)
    };
    let (items, first): (Vec<_>, _) = ((0..wda.items.len()).collect(), budget.child());
    let Some(core) = refute(&mut encode(wda, &first)?, &items)? else {
        return Ok(None);
    };

    // Counting starts from as few items as possible, but a user only sees statements.
    let group = |index: usize| match claim {
        Claim::NoShortModel => index,
        Claim::Impossible => wda.items[core[index]].origin.statement.map_or(0, |s| s + 1),
    };
    let groups_of = |items: &[usize]| {
        Vec::from_iter(BTreeSet::from_iter(items.iter().map(|&index| group(index))))
    };
    let mut kept: Vec<usize> = (0..core.len()).collect();
    let mut groups = groups_of(&kept);
    // A solver that has stopped is of no more use, so shrinking has one of its own.
    if groups.len() > 1
        && let Ok(mut unrolling) = encode(&wda.with_items(&core), &shrinking_effort(&first))
    {
        // Running out of effort leaves a core that is merely larger.
        let _ = shrink::<Stop>(&mut groups, |groups| {
            let mut items = kept.clone();
            items.retain(|&index| groups.binary_search(&group(index)).is_ok());
            Ok(refute(&mut unrolling, &items)?.map(|smaller| {
                kept = smaller;
                groups_of(&kept)
            }))
        });
    }
    Ok(Some(kept.into_iter().map(|index| core[index]).collect()))
}

/// The budget for shrinking a core whose refutation `spent` has paid for.
pub fn shrinking_effort(spent: &Budget) -> Budget {
    spent.with_work_limit(SHRINKING_WORK + SHRINKING_FACTOR * spent.work())
}

/// Those of the items that a second solve confirms to be contradictory, in the same order.
fn refute(unrolling: &mut Unrolling<Batsat>, items: &[usize]) -> Result<Option<Vec<usize>>, Stop> {
    (unrolling.writer.budget).spend(WORK_PER_ASSUMPTION * items.len())?;
    let (solver, selectors) = (&mut unrolling.writer.target, &unrolling.layout.selectors);
    let assume = |items: &[usize]| -> Vec<Lit> { items.iter().map(|&i| selectors[i]).collect() };
    if solver.solve(&assume(items))? {
        return Ok(None);
    }
    let hint: FxHashSet<Lit> = solver.core().into_iter().collect();
    let mut core = items.to_vec();
    core.retain(|&item| hint.contains(&selectors[item]));
    let is_confirmed = core.len() == items.len() || !solver.solve(&assume(&core))?;
    Ok(Some(if is_confirmed { core } else { items.to_vec() }))
}
