//! The word that a run of the net stands for.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::models::{Run, lasso_values, values};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Problem;
use crate::model::wda::{Bit, Wda};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::proof::order::Listing;
use crate::proof::order::net::Moves;
use crate::translate::vass::System;

pub struct Speller<'a> {
    pub problem: &'a Problem,
    pub wda: &'a Wda,
    pub system: &'a mut System,
    pub listing: &'a Listing,
    pub moves: &'a Moves,
}

impl Speller<'_> {
    /// `None` if no values were found that make an infinite run a model.
    pub fn word(&mut self, run: &Run, budget: &Budget) -> Result<Option<Word>, Stop> {
        if run.cycle.is_empty() {
            return self
                .spell(&run.prefix, values(self.moves, run), budget)
                .map(Some);
        }
        for lasso in lasso_values(self.moves, run, budget) {
            let lasso = lasso?;
            let word = Word {
                steps: lasso.steps,
                ..self.spell(&lasso.slots, lasso.data, budget)?
            };
            match evaluate(self.problem, &word, budget) {
                Ok(Evaluation::Model) => return Ok(Some(word)),
                Ok(_) | Err(Stop::TooLarge(_)) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    fn spell(&mut self, slots: &[u32], data: Vec<u64>, budget: &Budget) -> Result<Word, Stop> {
        let letters: Vec<_> = self.wda.letters().map(|(_, letter)| letter).collect();
        let (mut word, mut positions) = (Word::default(), FxHashMap::default());
        for (slot, (&index, value)) in slots.iter().zip(data).enumerate() {
            budget.spend(10)?;
            let position = match positions.entry(index) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(
                    self.listing
                        .position(self.system, &self.moves.list[index as usize])?,
                ),
            };
            word.push(letters[position.letter], value);
            for bit in &position.bits {
                if let Bit::Set(set) = self.wda.bits[bit.index()] {
                    word.insert(set, slot);
                }
            }
        }
        Ok(word)
    }
}
