//! The different values of a word, each stored once and numbered in order of arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The texts stand in one string, since a log has millions of short ones.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    joined: String,
    ends: Vec<u32>,
}

impl Texts {
    pub fn get(&self, index: u32) -> &str {
        let start = index.checked_sub(1).map_or(0, |i| self.ends[i as usize]);
        &self.joined[start as usize..self.ends[index as usize] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len() as u32).map(|index| self.get(index))
    }

    fn push(&mut self, text: &str) -> u32 {
        self.joined += text;
        self.ends.push(self.joined.len() as u32);
        self.ends.len() as u32 - 1
    }
}

#[derive(Default)]
pub struct Values {
    pub texts: Texts,
    /// The hash of each text, so that growing the table reads none, and its number.
    known: HashTable<(u32, u32)>,
}

impl Values {
    pub fn number(&mut self, text: &str) -> u32 {
        let hash = (FxBuildHasher.hash_one(text) >> 8) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let texts = &mut self.texts;
        let is_same = |&(other, index): &(u32, u32)| other == hash && texts.get(index) == text;
        let entry = self.known.entry(spread(hash), is_same, |e| spread(e.0));
        entry.or_insert_with(|| (hash, texts.push(text))).get().1
    }
}
