//! Random words and lassos.

use fastrand::Rng;

use super::Generator;
use crate::brute_force::next_values;
use crate::formula::{File, Vocabulary};
use crate::word::{Position, Word};

/// Moving values mostly have this step, which leaves room for as many families that never meet.
const FAMILIES: u64 = 3;
/// Six positions have 203 partitions.
const LONGEST_FITTED: usize = 6;

impl Generator {
    pub(super) fn random_word(&mut self) -> Word {
        let longest = if self.vocabulary.is_infinite { 5 } else { 7 };
        let length = self.rng.usize(1..=longest);
        let mut word = labelled(length, &self.vocabulary, &mut self.rng);
        if word.is_infinite() {
            word.positions[length - 1].sets |= self.vocabulary.infinite_sets;
        }
        let classes = self.rng.u64(1..=length as u64);
        self.give_values(&mut word, classes);
        word
    }

    /// A walk in which each letter has few successors.
    pub(super) fn regular_word(&mut self, has_few_classes: bool) -> Word {
        let letters = self.vocabulary.letters;
        let detours =
            Vec::from_iter((0..letters).map(|_| self.one_in(3).then(|| self.rng.usize(..letters))));
        let length = self.rng.usize(letters..=2 * letters + 1);
        let length = if self.vocabulary.is_infinite {
            length.min(letters + 2)
        } else {
            length
        };
        let mut word = labelled(length, &self.vocabulary, &mut self.rng);
        let (mut letter, restart) = (0, self.rng.usize(..letters));
        for position in &mut word.positions {
            position.letter = letter;
            let onward = if letter + 1 < letters {
                letter + 1
            } else {
                restart
            };
            letter = detours[letter]
                .filter(|_| self.rng.bool())
                .unwrap_or(onward);
        }
        let classes = if has_few_classes {
            self.rng.u64(2..=3)
        } else {
            self.rng.u64(2..=length as u64)
        };
        self.give_values(&mut word, classes);
        word
    }

    pub(super) fn chain(&mut self) -> Word {
        let mut word = labelled(self.vocabulary.letters, &self.vocabulary, &mut self.rng);
        for (letter, position) in word.positions.iter_mut().enumerate() {
            position.letter = letter;
        }
        let classes = self.pick(&[1, 2, 2, 2, 3, 3, 3, 4]);
        self.give_values(&mut word, classes);
        word
    }

    fn give_values(&mut self, word: &mut Word, classes: u64) {
        let (avoids_neighbours, avoids_twins) = (!self.one_in(3), self.rng.bool());
        for index in 0..word.len() {
            let (earlier, letter) = (&word.positions[..index], word.positions[index].letter);
            let is_avoided = |data: u64| {
                avoids_neighbours && earlier.last().is_some_and(|p| p.data == data)
                    || avoids_twins && earlier.iter().any(|p| (p.letter, p.data) == (letter, data))
            };
            let draws = [(); 4].map(|()| self.rng.u64(..classes));
            word.positions[index].data = draws
                .into_iter()
                .find(|&d| !is_avoided(d))
                .unwrap_or(draws[0]);
        }
        if word.is_infinite() && self.one_in(6) {
            let data = word.round()[0].data;
            word.positions[word.loop_start..]
                .iter_mut()
                .for_each(|p| p.data = data);
            return;
        }
        // The values from here on move, and those below stay.
        let moving = if self.rng.bool() {
            0
        } else {
            self.rng.u64(..=classes)
        };
        let (step, has_speeds) = (self.pick(&[1, FAMILIES, FAMILIES]), self.one_in(4));
        for position in &mut word.positions[word.loop_start..] {
            if position.data >= moving {
                position.step = step * if has_speeds { self.rng.u64(1..=2) } else { 1 };
            }
        }
    }
}

/// Random letters and sets, all with the value 0.
fn labelled(length: usize, vocabulary: &Vocabulary, rng: &mut Rng) -> Word {
    let position = |_| Position {
        letter: rng.usize(..vocabulary.letters),
        sets: rng.u32(..1 << vocabulary.sets),
        ..Position::default()
    };
    Word {
        positions: (0..length).map(position).collect(),
        loop_start: if vocabulary.is_infinite {
            rng.usize(..length)
        } else {
            length
        },
    }
}

/// The word with one small change.
pub fn damaged(word: &Word, vocabulary: &Vocabulary, rng: &mut Rng) -> Word {
    let mut word = word.clone();
    let (index, other) = (
        rng.usize(..word.len()),
        word.positions[rng.usize(..word.len())],
    );
    let unused = word.positions.iter().map(|p| p.data + 1).max().unwrap_or(0);
    let is_on_loop = index >= word.loop_start;
    let position = &mut word.positions[index];
    match rng.usize(..6) {
        0 => position.letter = rng.usize(..vocabulary.letters),
        1 if vocabulary.sets > 0 => position.sets ^= 1 << rng.usize(..vocabulary.sets),
        2 => position.data = unused,
        3 => {
            let copy = *position;
            word.positions.insert(index, copy);
            word.loop_start += usize::from(!is_on_loop);
        }
        _ => (position.data, position.step) = (other.data, other.step * u64::from(is_on_loop)),
    }
    word
}

/// A finite word whose values make it a model if any do, and often with the most classes.
pub fn fitted(file: &File, rng: &mut Rng) -> Word {
    let mut word = labelled(rng.usize(3..=8).min(LONGEST_FITTED), &file.vocabulary, rng);
    let period = rng.usize(2..=5);
    if period <= 3 {
        for index in period..word.len() {
            word.positions[index].letter = word.positions[index - period].letter;
        }
    }
    let weight = rng.u64(..=1) << 32;
    let (mut best, mut best_rank) = (word.clone(), 0);
    while next_values(&mut word) {
        let highest = word.positions.iter().map(|p| p.data).max().unwrap_or(0);
        let rank = weight * highest + rng.u64(..1 << 32);
        if rank > best_rank && word.seems_a_model(file) {
            (best, best_rank) = (word.clone(), rank);
        }
    }
    best
}
