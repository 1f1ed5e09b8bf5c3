//! A word in JSON.

use std::ops::Range;

use serde::{Serialize, Serializer};

use crate::model::logic::{PredicateId, Problem};
use crate::model::word::Word;

/// The keys `word` and, for a lasso, `loop`. Flatten it into a larger object.
#[derive(Debug, Serialize)]
pub struct WordJson<'a> {
    word: SlotsJson<'a>,
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    cycle: Option<SlotsJson<'a>>,
}

/// Each slot is made as it is written, since a log has millions.
#[derive(Debug)]
struct SlotsJson<'a> {
    problem: &'a Problem,
    word: &'a Word,
    slots: Range<usize>,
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
    pub fn new(problem: &'a Problem, word: &'a Word) -> Self {
        let part = |slots| SlotsJson {
            problem,
            word,
            slots,
        };
        Self {
            word: part(0..word.loop_start()),
            cycle: word
                .is_infinite()
                .then(|| part(word.loop_start()..word.len())),
        }
    }
}

impl Serialize for SlotsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { problem, word, .. } = *self;
        let is_used = |set: &PredicateId| word.sets.get(set.index()).is_some_and(|s| !s.is_clear());
        let sets = Vec::from_iter(problem.sets().filter(is_used));
        serializer.collect_seq(self.slots.clone().map(|slot| {
            let holding = sets.iter().filter(|&&set| word.holds(set, slot));
            SlotJson {
                letter: problem.name(word.letters[slot]),
                data: word.data[slot],
                step: (slot >= word.loop_start()).then(|| word.step(slot)),
                sets: holding.map(|&set| problem.name(set)).collect(),
            }
        }))
    }
}
