//! Lemma 2: every WDA, and so every formula that has one, is wrong about L(a<b) and about L(a*b).
//!
//! The word made of n blocks `a:d a:e b:d b:e`, with new values in each, lies in both languages. If
//! the automaton accepts it and writes the same outputs on two blocks, then the b-positions of these
//! can trade their values. The profile stays, and so do the outputs of each class, so the same run
//! accepts a word in neither language. With n above |Γ|⁴, two blocks must agree.
//!
//! A formula's automaton may be too large to build, so its sets stand in for the outputs and each
//! swap is tried. Two blocks on which the automaton would agree are among those tried.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Fault, Membership, Sets, membership};
use crate::base::budget::Budget;
use crate::model::logic::{PredicateId, Problem};
use crate::model::word::{Evaluation, Word, evaluate};

pub const BLOCK_LENGTH: usize = 4;

/// How a problem is wrong about both languages.
#[derive(Clone, Debug)]
pub enum Mistake {
    /// This word lies in both, and no choice of sets makes it a model.
    Rejects(Word),
    Accepts(Swap),
}

/// Two models with the same letters and sets.
#[derive(Clone, Debug)]
pub struct Swap {
    /// It lies in both languages.
    pub original: Word,
    /// The blocks that trade values, counted from 0.
    pub blocks: [usize; 2],
    /// It lies in neither: the later block's a-positions have no b after them in their classes.
    pub swapped: Word,
}

/// `letters` are the a and the b of the languages, and `outputs` gives those of a model, by slot.
/// The problem must be on finite words, and must not use the order inside a class.
pub fn find_mistake<Output: Eq + Hash>(
    problem: &Problem,
    letters: [PredicateId; 2],
    outputs: impl Fn(&Word) -> Result<Vec<Output>, Fault>,
    budget: &Budget,
) -> Result<Mistake, Fault> {
    let mut block_count = 1;
    loop {
        let word = blocks(letters, block_count);
        let Membership::Model(original) = membership(problem, &word, Sets::Open, budget)? else {
            return Ok(Mistake::Rejects(word));
        };
        let outputs = outputs(&original)?;
        let mut alike: FxHashMap<&[Output], Vec<usize>> = FxHashMap::default();
        for (later, written) in outputs.chunks(BLOCK_LENGTH).enumerate() {
            let earlier = alike.entry(written).or_default();
            for blocks in earlier.iter().map(|&earlier| [earlier, later]) {
                let swapped = swapped(&original, blocks);
                if evaluate(problem, &swapped, budget)? == Evaluation::Model {
                    return Ok(Mistake::Accepts(Swap {
                        original,
                        blocks,
                        swapped,
                    }));
                }
            }
            earlier.push(later);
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

fn swapped(word: &Word, blocks: [usize; 2]) -> Word {
    let mut swapped = word.clone();
    for offset in [2, 3] {
        let [one, other] = blocks.map(|block| BLOCK_LENGTH * block + offset);
        swapped.data.swap(one, other);
    }
    swapped
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::model::automata::Machine;
    use crate::model::automata::testing::{accepts, random_automaton};
    use crate::model::logic::Words;
    use crate::translate::explicit::to_formula;

    const A: PredicateId = PredicateId(0);
    const B: PredicateId = PredicateId(1);

    /// For each a, how far on the next b of its class stands.
    fn distances(word: &Word) -> impl Iterator<Item = Option<usize>> {
        let slots = (0..word.len()).filter(|&slot| word.letters[slot] == A);
        slots.map(|a| {
            (a..word.len()).position(|b| word.letters[b] == B && word.data[b] == word.data[a])
        })
    }

    #[test]
    fn every_automaton_is_wrong_about_both_languages() {
        let (budget, mut swaps) = (Budget::unlimited(), 0);
        for seed in 0..300 {
            let mut rng = Rng::with_seed(seed);
            let (states, outputs) = (rng.u32(1..5), rng.u32(1..5));
            let automaton = random_automaton(&mut rng, Words::Finite, states, outputs);
            let machine = Machine::Weak(automaton.clone());
            let (problem, encoding) = to_formula(&machine, &Default::default(), &budget).unwrap();
            let outputs = |model: &Word| {
                Ok(encoding
                    .checked_run(&machine, model, &budget)?
                    .unwrap()
                    .outputs
                    .into_names())
            };
            match find_mistake(&problem, [A, B], outputs, &budget).unwrap() {
                Mistake::Rejects(word) => {
                    assert!(distances(&word).all(|distance| distance == Some(2)));
                    assert!(!accepts(&automaton, &word));
                }
                Mistake::Accepts(swap) => {
                    assert!(distances(&swap.original).all(|distance| distance == Some(2)));
                    assert!(distances(&swap.swapped).any(|distance| distance.is_none()));
                    assert!(accepts(&automaton, &swap.swapped));
                    swaps += 1;
                }
            }
        }
        assert!(swaps > 20, "{swaps}");
    }
}
