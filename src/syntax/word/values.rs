//! The different values of a word, each stored once and numbered in order of arrival.

use std::hash::BuildHasher;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::base::budget::HAS_THREADS;

const BATCH: usize = 1 << 13;
const WAITING_BATCHES: usize = 16;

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
pub struct Numbered {
    pub texts: Texts,
    /// The number of each slot's text, if it has one.
    pub by_slot: Vec<Option<u32>>,
    /// The hash of each text, so that growing the table reads none, and its number.
    known: HashTable<(u32, u32)>,
}

/// The texts of some slots, and which of those have one.
type Batch = (Texts, Vec<bool>);

impl Numbered {
    fn with(mut self, (batch, are_given): Batch) -> Self {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        for (text, is_given) in batch.iter().zip(are_given) {
            self.by_slot.push(is_given.then(|| {
                let (hash, texts) = ((FxBuildHasher.hash_one(text) >> 8) as u32, &mut self.texts);
                let is_same =
                    |&(other, index): &(u32, u32)| other == hash && texts.get(index) == text;
                let entry = self.known.entry(spread(hash), is_same, |e| spread(e.0));
                entry.or_insert_with(|| (hash, texts.push(text))).get().1
            }));
        }
        self
    }
}

/// Numbering takes as long as parsing. So a long word's values go to another thread, if there is one.
#[derive(Default)]
pub struct Values {
    batch: Batch,
    helper: Option<(SyncSender<Batch>, JoinHandle<Numbered>)>,
}

impl Values {
    pub fn push(&mut self, text: Option<&str>) {
        self.batch.0.push(text.unwrap_or_default());
        self.batch.1.push(text.is_some());
        if HAS_THREADS && self.batch.1.len() == BATCH {
            self.helper = self.helper.take().or_else(|| {
                let (sender, batches) = sync_channel(WAITING_BATCHES);
                let job = || {
                    batches
                        .into_iter()
                        .fold(Numbered::default(), Numbered::with)
                };
                Some((sender, thread::Builder::new().spawn(job).ok()?))
            });
            if let Some((sender, _)) = &self.helper {
                // It fails only if the helper has panicked, which `numbered` passes on.
                _ = sender.send(std::mem::take(&mut self.batch));
            }
        }
    }

    pub fn numbered(self) -> Numbered {
        let earlier = self.helper.map(|(sender, helper)| {
            drop(sender);
            (helper.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        earlier.unwrap_or_default().with(self.batch)
    }
}
