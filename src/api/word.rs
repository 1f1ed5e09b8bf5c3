//! A data word, with the names of its letters and sets.

use std::fmt;

use super::Formula;
use crate::syntax::print;

/// A finite data word, or a prefix and a loop that repeats for ever.
///
/// It displays in the form that [`Formula::parse_word`] reads, such as `a{P}:0 (b:1+2i)^w`. Values
/// are numbers: where the text had others, they are numbered so that the same positions agree.
#[derive(Clone)]
pub struct Word {
    /// Has the names.
    pub(super) formula: Formula,
    pub(super) word: crate::model::word::Word,
    pub(super) has_sets: bool,
}

/// A position of a finite word or a prefix, or one of a loop in all its rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position<'a> {
    /// Its letter.
    pub letter: &'a str,
    /// Its value. In a loop, the value in round 0.
    pub data: u64,
    /// In a loop, what each round adds to the value. Otherwise `None`.
    pub step: Option<u64>,
    /// The sets that it is in.
    pub sets: Vec<&'a str>,
}

impl Word {
    /// The positions of the prefix, and then those of one round of the loop.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = Position<'_>> {
        let (problem, word) = (self.formula.vocabulary(), &self.word);
        let members = word.members(problem).into_iter().enumerate();
        members.map(move |(slot, sets)| Position {
            letter: problem.name(word.letters[slot]),
            data: word.data[slot],
            step: (slot >= word.loop_start()).then(|| word.step(slot)),
            sets,
        })
    }

    /// Whether it has a loop.
    pub fn is_infinite(&self) -> bool {
        self.word.is_infinite()
    }

    /// The same letters and values, with the sets left open for [`Formula::evaluate`] to choose.
    #[must_use]
    pub fn without_sets(mut self) -> Self {
        self.word.sets.clear();
        self.has_sets = false;
        self
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let vocabulary = self.formula.vocabulary();
        f.write_str(&print::word_with(vocabulary, &self.word, self.has_sets))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Word({self})")
    }
}
