//! Tries all short words.

use crate::formula::Vocabulary;
use crate::word::{Position, Word};

const MOST_WORDS: usize = 1500;
const MOST_LASSOS: usize = 150;

/// A model with fewer positions than `limit`, among the first words by length.
pub fn model(
    vocabulary: &Vocabulary,
    limit: usize,
    is_model: impl Fn(&Word) -> bool,
) -> Option<Word> {
    let mut left = if vocabulary.is_infinite {
        MOST_LASSOS
    } else {
        MOST_WORDS
    };
    for length in 1..limit {
        let loop_starts = if vocabulary.is_infinite {
            0..length
        } else {
            length..length + 1
        };
        for loop_start in loop_starts {
            let positions = vec![Position::default(); length];
            let mut word = Word {
                positions,
                loop_start,
            };
            loop {
                if is_model(&word) {
                    return Some(word);
                }
                left = left.checked_sub(1)?;
                let has_next = next_labels(&mut word, vocabulary)
                    || next_steps(&mut word)
                    || next_values(&mut word);
                if !has_next {
                    break;
                }
            }
        }
    }
    None
}

/// Each of these counts on by one, and returns `false` when it wraps around.
fn next_labels(word: &mut Word, vocabulary: &Vocabulary) -> bool {
    word.positions.iter_mut().any(|position| {
        position.letter = (position.letter + 1) % vocabulary.letters;
        if position.letter == 0 {
            position.sets = (position.sets + 1) % (1 << vocabulary.sets);
        }
        (position.letter, position.sets) != (0, 0)
    })
}

fn next_steps(word: &mut Word) -> bool {
    let fresh = word.len() as u64;
    word.positions[word.loop_start..]
        .iter_mut()
        .any(|position| {
            position.step = fresh - position.step;
            position.step != 0
        })
}

/// Goes through the partitions of the positions, from all values 0 on.
pub fn next_values(word: &mut Word) -> bool {
    (1..word.len()).rev().any(|index| {
        let highest = word.positions[..index].iter().map(|p| p.data).max();
        let data = &mut word.positions[index].data;
        *data = if Some(*data) > highest { 0 } else { *data + 1 };
        *data != 0
    })
}
