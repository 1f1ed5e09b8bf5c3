//! Where no item ties one class to another, a finite word is completed a few classes at a time, and
//! only their clauses are ever in memory.

use fixedbitset::FixedBitSet;

use super::{Completion, Run, Task};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{Condition, Scope, Wda};
use crate::model::word::Word;

pub fn are_independent(wda: &Wda) -> bool {
    wda.conditions().all(|condition| {
        matches!(condition, Condition::Always(_) | Condition::Link(..))
            || condition.scope() == Some(Scope::Class)
    })
}

/// A batch has at least `size` slots, unless it is the last.
pub fn complete(
    wda: &Wda,
    task: Task,
    size: usize,
    preferred: &[usize],
    budget: &Budget,
) -> Result<Completion, Stop> {
    let word = task.word;
    let mut by_value = Vec::from_iter(0..word.len() as u32);
    by_value.sort_by_cached_key(|&slot| word.data[slot as usize]);
    let mut whole = Run {
        word: Word {
            sets: Vec::new(),
            ..word.clone()
        },
        bits: Vec::new(),
    };
    let mut rest = &by_value[..];
    while let Some(&last) = rest[..size.min(rest.len())].last() {
        let end =
            rest.partition_point(|&slot| word.data[slot as usize] <= word.data[last as usize]);
        let slots = rest.split_off(..end).unwrap_or_default();
        let batch = Task {
            word: &restricted(word, slots),
            origin: Some((word, slots)),
            ..task
        };
        match batch.complete(wda, preferred, budget)? {
            Completion::Run(run) => {
                for (&slot, &letter) in slots.iter().zip(&run.word.letters) {
                    whole.word.letters[slot as usize] = letter;
                }
                scatter(&run.word.sets, slots, &mut whole.word.sets);
                scatter(&run.bits, slots, &mut whole.bits);
            }
            Completion::Conflict(mut conflict) => {
                (conflict.slots.iter_mut()).for_each(|slot| *slot = slots[*slot] as usize);
                conflict.slots.sort_unstable();
                return Ok(Completion::Conflict(conflict));
            }
        }
    }
    Ok(Completion::Run(whole))
}

fn restricted(word: &Word, slots: &[u32]) -> Word {
    let slots = slots.iter().map(|&slot| slot as usize);
    let members = |set: &FixedBitSet| {
        let inside = slots
            .clone()
            .enumerate()
            .filter(|&(_, slot)| set.contains(slot));
        inside.map(|(index, _)| index).collect()
    };
    Word {
        letters: slots.clone().map(|slot| word.letters[slot]).collect(),
        data: slots.clone().map(|slot| word.data[slot]).collect(),
        sets: word.sets.iter().map(members).collect(),
        steps: Vec::new(),
    }
}

fn scatter(columns: &[FixedBitSet], slots: &[u32], whole: &mut Vec<FixedBitSet>) {
    whole.resize(columns.len().max(whole.len()), FixedBitSet::new());
    for (column, whole) in columns.iter().zip(whole) {
        whole.extend(column.ones().map(|index| slots[index] as usize));
    }
}
