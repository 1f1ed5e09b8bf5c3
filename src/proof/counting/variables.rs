//! The bits of a position as variables of decision diagrams.
//!
//! Each variable owns a block of levels: its value here, its value at the next position, and room
//! for the sides whose last variable it is. Letters are written in binary. Bits that no item reads
//! get no variable, and letters that no item reads share one code.

use rustc_hash::FxHashMap;

use crate::base::bdd::{Bdd, Bdds, Level};
use crate::base::budget::Stop;
use crate::model::logic::PredicateId;
use crate::model::wda::{Bit, BitId, Condition, Place, Wda};

pub const FRAME: [BitId; 3] = [BitId::SAME, BitId::LAST, BitId::FIRST];

pub struct Variables {
    pub block: Level,
    pub count: Level,
    letter_width: Level,
    pub letters: Vec<PredicateId>,
    /// Whether the last of them stands for more than itself.
    pub has_shared_code: bool,
    codes: FxHashMap<BitId, usize>,
    pub indices: FxHashMap<BitId, Level>,
    /// The user's sets, with their levels here.
    pub sets: Vec<(PredicateId, Level)>,
}

impl Variables {
    /// `order` has each bit that the items read once, but for the frame.
    pub fn new(wda: &Wda, order: &[BitId]) -> Result<Self, Stop> {
        let (mut letter_bits, others): (Vec<_>, Vec<_>) = (order.iter().copied())
            .partition(|bit| matches!(wda.bits[bit.index()], Bit::Letter(_)));
        letter_bits.sort_unstable();
        let mut all_letters = wda.letters().map(|(bit, _)| bit);
        letter_bits.extend(all_letters.find(|bit| letter_bits.binary_search(bit).is_err()));
        let letter_width = letter_bits.len().next_power_of_two().ilog2();

        let first_other = FRAME.len() as Level + letter_width;
        let count = first_other + others.len() as Level;
        let is_constraint =
            |c: &&Condition| !matches!(c, Condition::Always(_) | Condition::Step(_));
        let block = 2 + 2 * wda.conditions().filter(is_constraint).count() as Level;
        if count.checked_mul(block).is_none_or(|end| end == Level::MAX) {
            return Err(Stop::TooLarge("the transducer"));
        }
        let indexed = || others.iter().copied().zip(first_other..);
        let predicate = |bit: BitId| match wda.bits[bit.index()] {
            Bit::Letter(predicate) | Bit::Set(predicate) => Some(predicate),
            _ => None,
        };
        Ok(Self {
            block,
            count,
            letter_width,
            has_shared_code: letter_bits.len() < wda.letters().count(),
            letters: letter_bits.iter().filter_map(|&b| predicate(b)).collect(),
            codes: letter_bits.into_iter().zip(0..).collect(),
            indices: FRAME.into_iter().zip(0..).chain(indexed()).collect(),
            sets: indexed()
                .filter_map(|(bit, index)| Some((predicate(bit)?, index * block)))
                .collect(),
        })
    }

    pub fn levels(&self, place: Place) -> impl Iterator<Item = Level> + use<> {
        let block = self.block;
        (0..self.count).map(move |index| index * block + place as Level)
    }

    /// The level of a bit that is no letter.
    pub fn level(&self, bit: BitId, place: Place) -> Level {
        self.indices[&bit] * self.block + place as Level
    }

    pub fn code_levels(&self, place: Place) -> impl Iterator<Item = Level> + use<> {
        let levels = self.levels(place).skip(FRAME.len());
        levels.take(self.letter_width as usize)
    }

    fn code(&self, bdds: &mut Bdds, code: usize, place: Place) -> Result<Bdd, Stop> {
        let digits = self.code_levels(place).zip((0..self.letter_width).rev());
        bdds.cube(digits.map(|(level, digit)| (level, code >> digit & 1 == 1)))
    }

    /// The letters that have a code, and the positions that carry them.
    pub fn letters(&self, bdds: &mut Bdds) -> Result<Vec<(PredicateId, Bdd)>, Stop> {
        let letters = self.letters.iter().enumerate();
        letters
            .map(|(code, &letter)| Ok((letter, self.code(bdds, code, Place::Here)?)))
            .collect()
    }

    pub fn input(&self, bdds: &mut Bdds, bit: BitId, place: Place) -> Result<Bdd, Stop> {
        match self.codes.get(&bit) {
            Some(&code) => self.code(bdds, code, place),
            None => bdds.variable(self.level(bit, place)),
        }
    }
}
