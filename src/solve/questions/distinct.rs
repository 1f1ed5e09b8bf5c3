//! A collection of words that differ in their letters or in which of their values are equal.

use rustc_hash::FxHashMap;

use crate::model::logic::PredicateId;
use crate::model::word::Word;

const POSITIONS_IN_A_LASSO_KEY: usize = 64;

/// By position: the letter, and the first position with the same value.
type Pattern = Vec<(PredicateId, usize)>;

#[derive(Default)]
pub struct DistinctWords {
    by_beginning: FxHashMap<Pattern, Vec<Word>>,
}

impl DistinctWords {
    /// Whether the word is new. A lasso is new only if it differs within a few rounds.
    pub fn insert(&mut self, word: &Word) -> bool {
        let key = match word.is_infinite() {
            true => pattern(word, POSITIONS_IN_A_LASSO_KEY),
            false => pattern(word, word.len()),
        };
        let alike = self.by_beginning.entry(key).or_default();
        let is_new = alike.iter().all(|other| {
            let length = 3 * (word.len() + other.len());
            word.is_infinite() && pattern(word, length) != pattern(other, length)
        });
        if is_new {
            alike.push(word.clone());
        }
        is_new
    }
}

fn pattern(word: &Word, length: usize) -> Pattern {
    let prefix = (0..word.loop_start()).map(|slot| (slot, 0));
    let round = |round: u128| (word.loop_start()..word.len()).map(move |slot| (slot, round));
    let mut first_use = FxHashMap::default();
    let positions = prefix.chain((0..).flat_map(round)).take(length).enumerate();
    positions
        .map(|(position, (slot, round))| {
            let value = u128::from(word.data[slot]) + u128::from(word.step(slot)) * round;
            let first = *first_use.entry(value).or_insert(position);
            (word.letters[slot], first)
        })
        .collect()
}
