//! Lemma 2: every WDA is wrong about L(a<b) and about L(a*b).
//!
//! The word made of n blocks `a:d a:e b:d b:e`, with new values in each, lies in both languages. If
//! the automaton accepts it and writes the same outputs on two blocks, then the b-positions of these
//! can trade their values. The profile stays, and so do the outputs of each class, so the same run
//! accepts a word in neither language. With n above |Γ|⁴, two blocks must agree.

use rustc_hash::FxHashMap;

use super::{MembershipError, Rejection, Run, WeakAutomaton, check_weak_run, weak_run};
use crate::budget::Budget;
use crate::logic::PredicateId;
use crate::word::Word;

pub const BLOCK_LENGTH: usize = 4;

/// How an automaton is wrong about both languages.
#[derive(Clone, Debug)]
pub enum Mistake {
    /// It rejects a word that lies in both.
    Rejects(Word, Rejection),
    Accepts(Swap),
}

#[derive(Clone, Debug)]
pub struct Swap {
    /// A word in both languages.
    pub original: Word,
    /// The two blocks with equal outputs, counted from 0.
    pub blocks: [usize; 2],
    /// A word in neither language.
    pub swapped: Word,
    /// The run checker has confirmed that it accepts both words.
    pub run: Run,
}

/// `letters` are the a and the b of the languages. The automaton reads finite words.
pub fn find_mistake(
    automaton: &WeakAutomaton,
    letters: [PredicateId; 2],
    budget: &Budget,
) -> Result<Mistake, MembershipError> {
    let mut block_count = 1;
    loop {
        let original = blocks(letters, block_count);
        let run = match weak_run(automaton, &original, budget)? {
            Ok(run) => run,
            Err(rejection) => return Ok(Mistake::Rejects(original, rejection)),
        };
        if let Some(blocks) = equal_blocks(&run) {
            let mut swapped = original.clone();
            for offset in [2, 3] {
                let [one, other] = blocks.map(|block| BLOCK_LENGTH * block + offset);
                swapped.data.swap(one, other);
            }
            return match check_weak_run(automaton, &swapped, &run, budget)? {
                Some(flaw) => Err(flaw.into()),
                None => Ok(Mistake::Accepts(Swap {
                    original,
                    blocks,
                    swapped,
                    run,
                })),
            };
        }
        // Small steps first, since people read the word.
        block_count += 1 + block_count / 8;
    }
}

fn blocks([a, b]: [PredicateId; 2], count: usize) -> Word {
    let mut word = Word::default();
    for block in 0..count as u64 {
        for (letter, value) in [(a, 1), (a, 2), (b, 1), (b, 2)] {
            word.push(letter, 2 * block + value);
        }
    }
    word
}

fn equal_blocks(run: &Run) -> Option<[usize; 2]> {
    let mut seen = FxHashMap::default();
    let mut blocks = run.outputs.chunks(BLOCK_LENGTH).enumerate();
    blocks.find_map(|(later, outputs)| Some([seen.insert(outputs, later)?, later]))
}

/// For each a-position, how far on the next b of its class stands, if there is one. A word is in
/// L(a<b) if there always is, and in L(a*b) if the distance is always 2.
pub fn distances_to_b(word: &Word, [a, b]: [PredicateId; 2]) -> Vec<(usize, Option<usize>)> {
    let mut next_b: FxHashMap<u64, usize> = FxHashMap::default();
    let mut distances = Vec::new();
    for slot in (0..word.len()).rev() {
        if word.letters[slot] == a {
            distances.push((slot, next_b.get(&word.data[slot]).map(|next| next - slot)));
        } else if word.letters[slot] == b {
            next_b.insert(word.data[slot], slot);
        }
    }
    distances.reverse();
    distances
}
