//! Statements that allow little more than the neighbours and ends that a word has.

use super::Generator;
use crate::formula::Formula::{self, First, Last, Letters};
use crate::formula::Var::X;
use crate::formula::{Mask, forall, members};
use crate::patterns::{Link, followed_by, occurs};
use crate::word::Word;

impl Generator {
    /// A strict structure allows no other successor, and asks for both ends and every letter.
    pub(super) fn structure(&mut self, word: &Word, is_strict: bool) -> Vec<Formula> {
        let letters = self.vocabulary.letters;
        // By letter, those that follow it with another value, and with the same.
        let mut seen: Vec<[Mask; 2]> = vec![[0; 2]; letters];
        for [here, next] in word.neighbours() {
            seen[here.letter][usize::from(here.data == next.data)] |= 1 << next.letter;
        }
        let odds_of_free = if is_strict {
            self.pick(&[3, 6, 20])
        } else {
            self.pick(&[1, 2, 4])
        };
        let mut statements = Vec::new();
        for (letter, [different, same]) in seen.into_iter().enumerate() {
            let mut free = different & same;
            if self.one_in(odds_of_free) {
                free = different | same;
            }
            let mut choices = [
                (same & !free, Link::Same),
                (different & !free, Link::Different),
                (free, Link::Free),
            ];
            if !is_strict && self.one_in(6) {
                choices[self.rng.usize(..3)].0 |= 1 << self.rng.usize(..letters);
            }
            // Now and then the word just misses.
            if self.one_in(25) {
                (choices[0].1, choices[1].1) = (Link::Different, Link::Same);
            }
            let choices = Vec::from_iter(choices.into_iter().filter(|choice| choice.0 != 0));
            statements.push(followed_by(1 << letter, &choices));
        }
        for (end, position) in [(First(X), 0), (Last(X), word.len() - 1)] {
            if (is_strict || !self.one_in(4)) && (end == First(X) || !word.is_infinite()) {
                let letter = 1 << word.positions[position].letter;
                statements.push(forall(X, end.implies(Letters(letter, X))));
            }
        }
        // Where no letter repeats, the ends and the successors already bring in all of them.
        let present: Mask = word.positions.iter().fold(0, |all, p| all | 1 << p.letter);
        if is_strict && present.count_ones() as usize == word.len() {
            return statements;
        }
        for letter in members(present) {
            if is_strict || self.rng.bool() {
                statements.push(occurs(1 << letter));
            }
        }
        statements
    }
}
