//! The certificate for `sat`: a word, with letters and sets by name.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Proved, Rejection, invalid};
use crate::base::budget::Budget;
use crate::model::logic::{PredicateKind, Problem};
use crate::model::word::{Evaluation, Flaw, Word, evaluate};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Model {
    word: Vec<Slot>,
    #[serde(default, rename = "loop", skip_serializing_if = "Vec::is_empty")]
    cycle: Vec<Slot>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Slot {
    letter: String,
    data: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    step: Option<u64>,
    sets: Vec<String>,
}

impl Model {
    pub fn new(problem: &Problem, word: &Word) -> Self {
        let slots = word.members(problem).into_iter().enumerate();
        let mut slots: Vec<_> = slots
            .map(|(slot, sets)| Slot {
                letter: problem.name(word.letters[slot]).to_owned(),
                data: word.data[slot],
                step: (slot >= word.loop_start()).then(|| word.step(slot)),
                sets: sets.into_iter().map(str::to_owned).collect(),
            })
            .collect();
        Self {
            cycle: slots.split_off(word.loop_start()),
            word: slots,
        }
    }

    pub fn check(&self, problem: &Problem, budget: &Budget) -> Result<Proved, Rejection> {
        let word = self.word(problem)?;
        Err(invalid(match evaluate(problem, &word, budget)? {
            Evaluation::Model => return Ok(Proved::Sat { slots: word.len() }),
            Evaluation::Broken { statement, .. } => {
                format!("its word breaks statement {} of the file", statement + 1)
            }
            Evaluation::Flawed(Flaw::FiniteSet(set)) => {
                format!("`{}` is finite in its word", problem.name(set))
            }
            Evaluation::Flawed(_) => "its word is not of the kind that the file declares".into(),
        }))
    }

    fn word(&self, problem: &Problem) -> Result<Word, Rejection> {
        let ids = problem.predicate_ids();
        let ids: FxHashMap<_, _> = ids.map(|id| (problem.name(id), id)).collect();
        let declared = |name: &str, noun: &str| {
            let is_right =
                |&id: &_| (problem.kind(id) == PredicateKind::Letter) == (noun == "letter");
            let id = ids.get(name).copied().filter(is_right);
            id.ok_or_else(|| invalid(format!("the file has no {noun} `{name}`")))
        };
        let mut word = Word::default();
        for (index, slot) in self.word.iter().chain(&self.cycle).enumerate() {
            if slot.step.is_some() != (index >= self.word.len()) {
                return Err(invalid(
                    "each position of the loop needs a step, and no other",
                ));
            }
            word.push(declared(&slot.letter, "letter")?, slot.data);
            word.steps.extend(slot.step);
            for set in &slot.sets {
                word.insert(declared(set, "set")?, index);
            }
        }
        Ok(word)
    }
}
