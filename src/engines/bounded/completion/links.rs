//! Which slots of one word are neighbours in a class.

use dashu_base::Gcd;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Task;
use super::classes::for_each_class;
use super::rounds::TOO_LARGE;
use crate::base::budget::{Budget, Stop};
use crate::model::word::Word;

const MOST_OCCURRENCES: u128 = 1 << 22;

/// An earlier and a later slot. `None` stands for the start or the end of the class.
pub type Neighbours = [Option<u32>; 2];

/// Calls `visit` with each pair of slots that are neighbours in some round.
pub fn for_each_link(
    task: Task,
    budget: &Budget,
    mut visit: impl FnMut(Neighbours) -> Result<(), Stop>,
) -> Result<(), Stop> {
    if !task.loops() {
        return for_each_class(task, budget, |slots, ends| {
            chain(slots.iter().copied(), ends).try_for_each(&mut visit)
        });
    }
    let (word, mut seen) = (task.word, FxHashSet::default());
    let mut looping: FxHashMap<u128, Vec<u32>> = FxHashMap::default();
    for slot in (word.loop_start()..word.len()).filter(|&slot| word.step(slot) == 0) {
        looping
            .entry(word.data[slot].into())
            .or_default()
            .push(slot as u32);
    }
    for class in occurrences(word, budget)?.chunk_by(|a, b| a.0 == b.0) {
        let mut positions: Vec<_> = class
            .iter()
            .map(|&(_, round, slot)| (round, slot))
            .collect();
        let again = looping.get(&class[0].0).map_or(&[][..], Vec::as_slice);
        // Between the rounds that other slots touch, a class only repeats itself.
        for &(_, round, _) in class {
            let around = round.saturating_sub(2)..=round + 2;
            positions.extend(around.flat_map(|round| again.iter().map(move |&slot| (round, slot))));
            budget.spend(20 * (1 + again.len()))?;
        }
        positions.sort_unstable();
        positions.dedup();
        let pairs = chain(
            positions.into_iter().map(|(_, slot)| slot),
            again.is_empty(),
        );
        pairs
            .filter(|&pair| seen.insert(pair))
            .try_for_each(&mut visit)?;
    }
    Ok(())
}

fn chain(slots: impl Iterator<Item = u32>, ends: bool) -> impl Iterator<Item = Neighbours> {
    let slots = slots.map(Some).chain(ends.then_some(None));
    slots.scan(None, |previous, slot| {
        Some([std::mem::replace(previous, slot), slot])
    })
}

/// Values with their rounds and slots, in order, up to a value beyond which the classes repeat. A
/// slot that keeps its value is listed once.
fn occurrences(word: &Word, budget: &Budget) -> Result<Vec<(u128, u128, u32)>, Stop> {
    let steps = word
        .steps
        .iter()
        .filter(|&&step| step > 0)
        .map(|&step| u128::from(step));
    let period = (steps.clone()).fold(1, |all: u128, step| {
        (all / all.gcd(step)).saturating_mul(step)
    });
    let greatest = u128::from(word.data.iter().copied().max().unwrap_or(0));
    // Slots with different steps overtake each other, but not beyond this value.
    let settled = match (steps.clone().min(), steps.max()) {
        (Some(least), Some(most)) if least < most => (greatest + most).saturating_mul(most),
        _ => greatest,
    };
    let mut all = Vec::new();
    for slot in 0..word.len() {
        let (data, step) = (u128::from(word.data[slot]), u128::from(word.step(slot)));
        let rounds = (settled.saturating_add(period) - data)
            .checked_div(step)
            .unwrap_or(0);
        if rounds.saturating_add(all.len() as u128) > MOST_OCCURRENCES {
            return Err(TOO_LARGE);
        }
        budget.spend(20 * rounds as usize)?;
        all.extend((0..=rounds).map(|round| (data + step * round, round, slot as u32)));
    }
    all.sort_unstable();
    Ok(all)
}
