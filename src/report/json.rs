//! A word in JSON.

use serde::Serialize;

use crate::logic::Problem;
use crate::word::Word;

/// The keys `word` and, for a lasso, `loop`. Flatten it into a larger object.
#[derive(Debug, Serialize)]
pub struct WordJson<'a> {
    word: Vec<SlotJson<'a>>,
    #[serde(rename = "loop", skip_serializing_if = "Vec::is_empty")]
    cycle: Vec<SlotJson<'a>>,
}

#[derive(Debug, Serialize)]
struct SlotJson<'a> {
    letter: &'a str,
    data: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<u64>,
    sets: Vec<&'a str>,
}

impl<'a> WordJson<'a> {
    pub fn new(problem: &'a Problem, word: &Word) -> Self {
        let slot = |slot: usize| SlotJson {
            letter: problem.name(word.letters[slot]),
            data: word.data[slot],
            step: (slot >= word.loop_start()).then(|| word.step(slot)),
            sets: Vec::new(),
        };
        let mut slots: Vec<_> = (0..word.len()).map(slot).collect();
        for set in problem.sets() {
            let members = word.sets.get(set.index()).into_iter();
            let members = members.flat_map(|members| members.ones());
            for member in members.take_while(|&member| member < word.len()) {
                slots[member].sets.push(problem.name(set));
            }
        }
        Self {
            cycle: slots.split_off(word.loop_start()),
            word: slots,
        }
    }
}
