//! A run of the system, and the data word that it spells.

use fixedbitset::FixedBitSet;

use super::simplify::Constants;
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{Bit, BitId, Wda};
use crate::model::word::Word;

pub struct Run {
    /// The bits of each position, but for the constants.
    pub positions: Vec<FixedBitSet>,
    /// On infinite words, the position that follows the last one listed.
    pub loop_start: Option<usize>,
}

impl Run {
    /// Each zone gets a value of its own.
    pub fn spell(self, wda: &Wda, constants: &Constants, budget: &Budget) -> Result<Word, Stop> {
        let (mut word, mut value) = (Word::default(), 0);
        for (slot, mut position) in self.positions.into_iter().enumerate() {
            budget.spend(10 + constants.len() + position.count_ones(..))?;
            for (bit, &value) in constants {
                position.set(bit.index(), value);
            }
            for bit in position.ones().filter_map(|index| wda.bits.get(index)) {
                match *bit {
                    Bit::Letter(letter) => word.push(letter, value),
                    Bit::Set(set) => word.insert(set, slot),
                    _ => {}
                }
            }
            value += u64::from(!position.contains(BitId::SAME.index()));
        }
        if let Some(start) = self.loop_start {
            word.steps = vec![value - word.data[start]; word.len() - start];
        }
        Ok(word)
    }
}
