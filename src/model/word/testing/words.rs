//! All short words of a problem, and random ones.

use fastrand::Rng;

use crate::model::logic::{PredicateKind, Problem};
use crate::model::word::Word;

/// Every finite word of 1 to `max_length` positions, up to the names of values, shortest first.
/// Its sets are empty: see [`with_all_sets`].
pub fn all_words(problem: &Problem, max_length: usize) -> Vec<Word> {
    let mut words = vec![Word::default()];
    let mut next = 0;
    while let Some(word) = words.get(next).filter(|w| w.len() < max_length).cloned() {
        let fresh = word.data.iter().max().map_or(0, |value| value + 1);
        for letter in problem.letters() {
            for value in 0..=fresh {
                let mut longer = word.clone();
                longer.push(letter, value);
                words.push(longer);
            }
        }
        next += 1;
    }
    words.split_off(1)
}

/// The word's letters and values with every choice of sets.
pub fn with_all_sets(problem: &Problem, word: &Word) -> impl Iterator<Item = Word> + use<> {
    let slots = |set| (0..word.len()).map(move |slot| (set, slot));
    let cells: Vec<_> = problem.sets().flat_map(slots).collect();
    let bare = Word {
        sets: Vec::new(),
        ..word.clone()
    };
    (0..1u64 << cells.len()).map(move |choice| {
        let mut word = bare.clone();
        for (bit, &(set, slot)) in cells.iter().enumerate() {
            if choice >> bit & 1 == 1 {
                word.insert(set, slot);
            }
        }
        word
    })
}

/// A finite word of this length, with random sets.
pub fn random_word(rng: &mut Rng, problem: &Problem, length: usize) -> Word {
    let letters: Vec<_> = problem.letters().collect();
    let values = rng.u64(1..=length.max(1) as u64);
    let mut word = Word::default();
    for slot in 0..length {
        word.push(letters[rng.usize(..letters.len())], rng.u64(..values));
        for set in problem.sets() {
            if rng.bool() {
                word.insert(set, slot);
            }
        }
    }
    word
}

/// A lasso with so many slots in its prefix and its loop. Every infinite set meets the loop.
pub fn random_lasso(rng: &mut Rng, problem: &Problem, prefix: usize, period: usize) -> Word {
    let mut word = random_word(rng, problem, prefix + period);
    let steps = [0, rng.u64(..4), rng.u64(1..4), rng.u64(1..=period as u64)];
    word.steps = (0..period).map(|_| steps[rng.usize(..4)]).collect();
    for set in problem.sets() {
        if problem.kind(set) == PredicateKind::InfiniteSet {
            word.insert(set, prefix + rng.usize(..period));
        }
    }
    word
}
