//! The classes of a given word, as sets of slots. A lasso has finitely many such sets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dashu_base::Gcd;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Task;
use crate::base::budget::{Budget, Stop};
use crate::model::word::Word;

/// How many meetings of a slot and a value may be looked at, beyond one for each slot.
const MOST_VISITS: usize = 1 << 25;
const WORK_PER_VISIT: usize = 5;
const TOO_LARGE: Stop = Stop::TooLarge("the period of the lasso's values");

/// Calls `visit` with each class's slots, and with whether the class has no other positions.
pub fn for_each_class(
    task: Task,
    budget: &Budget,
    mut visit: impl FnMut(&[u32], bool) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let word = task.word;
    let mut slots: Vec<u32> = (0..word.len() as u32).collect();
    slots.sort_by_key(|&slot| word.data[slot as usize]);
    let groups = slots.chunk_by(|&a, &b| word.data[a as usize] == word.data[b as usize]);
    let groups = groups.map(|group| (word.data[group[0] as usize], group));
    if task.loops() {
        return sweep(word, groups, budget, |class| visit(class, true));
    }
    let later = LaterValues::of(word);
    for (value, group) in groups {
        budget.spend(WORK_PER_VISIT * (group.len() + later.steps.len()))?;
        visit(group, !later.contains(value))?;
    }
    Ok(())
}

/// Goes through the values in order. Between two values of round 0, the classes repeat with the
/// least common multiple of the steps, so one such period is enough.
fn sweep<'a>(
    word: &Word,
    groups: impl Iterator<Item = (u64, &'a [u32])>,
    budget: &Budget,
    mut visit: impl FnMut(&[u32]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let step = |slot: u32| u128::from(word.step(slot as usize));
    let (mut moving, mut seen) = (BinaryHeap::new(), FxHashSet::default());
    let (mut period, mut visits) = (1u128, 0);
    let mut groups = groups.peekable();
    while let Some((start, group)) = groups.next() {
        let start = u128::from(start);
        for &slot in group {
            moving.push(Reverse((start, slot)));
            if step(slot) > 0 {
                period = (period / period.gcd(step(slot))).saturating_mul(step(slot));
            }
        }
        let next_start = groups.peek().map(|&(value, _)| u128::from(value));
        let end = next_start.unwrap_or(u128::MAX);
        while let Some(&Reverse((value, _))) = moving.peek().filter(|first| first.0.0 < end) {
            let is_repetition = value - start > period;
            if is_repetition && next_start.is_none() {
                break;
            }
            let mut class = Vec::new();
            while let Some(&Reverse((_, slot))) = moving.peek().filter(|first| first.0.0 == value) {
                moving.pop();
                class.push(slot);
                if step(slot) > 0 {
                    let gap = if is_repetition { end - value } else { 1 };
                    moving.push(Reverse((value + gap.next_multiple_of(step(slot)), slot)));
                }
            }
            visits += class.len();
            if visits > MOST_VISITS + word.len() {
                return Err(TOO_LARGE);
            }
            budget.spend(WORK_PER_VISIT * class.len())?;
            if !is_repetition && !seen.contains(&class) {
                visit(&class)?;
                seen.insert(class);
            }
        }
    }
    Ok(())
}

/// The values that occur after round 0.
struct LaterValues {
    steps: Vec<u64>,
    /// By step and residue, the least value of round 0.
    least: FxHashMap<(u64, u64), u64>,
}

impl LaterValues {
    fn of(word: &Word) -> Self {
        let mut least = FxHashMap::default();
        for (&step, &data) in word.steps.iter().zip(&word.data[word.loop_start()..]) {
            let entry = least.entry(Self::line(step, data)).or_insert(data);
            *entry = data.min(*entry);
        }
        let mut steps = word.steps.clone();
        steps.sort_unstable();
        steps.dedup();
        Self { steps, least }
    }

    fn line(step: u64, value: u64) -> (u64, u64) {
        (step, value.checked_rem(step).unwrap_or(value))
    }

    fn contains(&self, value: u64) -> bool {
        self.steps.iter().any(|&step| {
            let least = self.least.get(&Self::line(step, value));
            least.is_some_and(|&least| step == 0 || least < value)
        })
    }
}
