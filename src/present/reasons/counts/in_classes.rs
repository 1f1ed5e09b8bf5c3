//! What the constraints on a class say about its weight.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::tally::Tally;
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::Stages;
use crate::engines::counting::ordered;
use crate::model::wda::Scope;

const MOST_SIZES: usize = 6;

/// The weights of the legal classes in which no cell occurs twice. `None` if a cell can occur
/// twice though its weight is not `harmless`.
fn weights(
    stages: &mut Stages,
    tally: &Tally,
    harmless: impl Fn(i64) -> bool,
    budget: &Budget,
) -> Result<Option<BTreeSet<i64>>, Stop> {
    let cells = tally.cells(stages, Scope::Class, budget)?;
    let all = &stages.signatures;
    if (cells.iter()).any(|cell| !harmless(cell.weight) && !cell.signature.meets(&all.keys)) {
        return Ok(None);
    }
    let signatures: Vec<_> = cells.iter().map(|cell| cell.signature.clone()).collect();
    let order = ordered(&signatures, all);
    let mut relevant = vec![all.empty(); cells.len() + 1];
    for (rank, &cell) in order.iter().enumerate().rev() {
        relevant[rank] = relevant[rank + 1].or(&all.counterparts(&signatures[cell]));
    }
    let mut classes = FxHashSet::from_iter([(all.empty(), 0)]);
    for (&index, relevant) in order.iter().zip(&relevant[1..]) {
        budget.spend(20 * all.cost() * classes.len())?;
        let cell = &cells[index];
        let extended = classes.drain().flat_map(|(class, weight)| {
            let with = all.join(&class, &cell.signature);
            let with = with.map(|joined| (joined, weight + cell.weight));
            with.into_iter().chain([(class, weight)])
        });
        classes = extended
            .filter(|(class, _)| class.and(&all.needs).is_within(relevant))
            .map(|(class, weight)| (class.and(relevant), weight))
            .collect();
    }
    Ok(Some(
        classes.into_iter().map(|(_, weight)| weight).collect(),
    ))
}

pub fn are_never_negative(
    stages: &mut Stages,
    tally: &Tally,
    budget: &Budget,
) -> Result<bool, Stop> {
    let weights = weights(stages, tally, |weight| weight >= 0, budget)?;
    Ok(weights.is_some_and(|weights| weights.iter().all(|&weight| weight >= 0)))
}

/// The weights above zero that a class can have, if they are few.
pub fn sizes(
    stages: &mut Stages,
    tally: &Tally,
    budget: &Budget,
) -> Result<Option<Vec<u64>>, Stop> {
    let weights = weights(stages, tally, |weight| weight == 0, budget)?;
    let sizes = weights.map(|weights| weights.range(1..).map(|&size| size as u64).collect());
    Ok(sizes.filter(|sizes: &Vec<_>| (1..=MOST_SIZES).contains(&sizes.len())))
}
