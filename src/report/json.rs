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
        let slot = |(slot, sets): (usize, _)| SlotJson {
            letter: problem.name(word.letters[slot]),
            data: word.data[slot],
            step: (slot >= word.loop_start()).then(|| word.step(slot)),
            sets,
        };
        let mut slots = Vec::from_iter(word.members(problem).into_iter().enumerate().map(slot));
        Self {
            cycle: slots.split_off(word.loop_start()),
            word: slots,
        }
    }
}
