//! The bits of a position as variables of decision diagrams.
//!
//! Each variable owns a block of levels: its value here, its value at the next position, and room
//! for the sides whose last variable it is. Letters are written in binary. Bits that no item reads
//! get no variable, and letters that no item reads share one code.

use rustc_hash::FxHashMap;

use crate::bdd::{Bdd, Bdds, Level};
use crate::budget::{Budget, Stop};
use crate::logic::PredicateId;
use crate::wda::{Bit, BitId, Condition, Gate, Logic, Place, Wda};

const FRAME: [BitId; 3] = [BitId::SAME, BitId::LAST, BitId::FIRST];

pub struct Variables {
    block: Level,
    count: Level,
    letter_width: Level,
    letters: Vec<PredicateId>,
    /// Whether the last of them stands for more than itself.
    has_shared_code: bool,
    codes: FxHashMap<BitId, usize>,
    indices: FxHashMap<BitId, Level>,
    /// The user's sets, with their levels here.
    pub sets: Vec<(PredicateId, Level)>,
    diagrams: FxHashMap<usize, Bdd>,
}

/// The bits that the items read. A new bit follows the last known bit of its item, which keeps
/// related bits together. Steps go first, since they decide the size of the relation.
fn bit_order(wda: &Wda, budget: &Budget) -> Result<Vec<BitId>, Stop> {
    let (steps, others): (Vec<_>, Vec<_>) = (wda.conditions())
        .filter(|condition| !condition.follows_class())
        .partition(|condition| matches!(condition, Condition::Step(_)));
    let mut successors: FxHashMap<BitId, Option<BitId>> = FxHashMap::default();
    successors.insert(BitId::SAME, None);
    let mut tail = BitId::SAME;
    for condition in steps.into_iter().chain(others) {
        let support = wda.circuit.support(condition.gates());
        budget.spend(10 * support.len())?;
        let bits = support.iter().map(|&(bit, _)| bit);
        let bits: Vec<_> = bits.filter(|bit| !FRAME.contains(bit)).collect();
        let is_placed = |bit: &BitId| {
            successors.contains_key(bit) && !matches!(wda.bits[bit.index()], Bit::Letter(_))
        };
        let mut anchor = bits.iter().copied().rfind(is_placed).unwrap_or(tail);
        for bit in bits {
            if !successors.contains_key(&bit) {
                let after = successors.insert(anchor, Some(bit)).flatten();
                successors.insert(bit, after);
                tail = if after.is_none() { bit } else { tail };
                anchor = bit;
            }
        }
    }
    Ok(std::iter::successors(successors[&BitId::SAME], |bit| successors[bit]).collect())
}

impl Variables {
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        let (mut letter_bits, others): (Vec<_>, Vec<_>) = (bit_order(wda, budget)?.into_iter())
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
            diagrams: FxHashMap::default(),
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

    /// The bits that have a level, which letters don't, in their order.
    pub fn bits(&self) -> Vec<BitId> {
        let mut bits: Vec<_> = self.indices.keys().copied().collect();
        bits.sort_unstable();
        bits
    }

    /// The level for the side of this rank, whose last variable is at `deepest`.
    pub fn side_level(&self, rank: usize, deepest: Option<Level>) -> Level {
        // Below `same`, whose branches are then those of a diagram's root.
        deepest.unwrap_or(0) + 2 + rank as Level
    }

    fn code_levels(&self, place: Place) -> impl Iterator<Item = Level> + use<> {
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

    pub fn stands_for_several(&self, letter: PredicateId) -> bool {
        self.has_shared_code && self.letters.last() == Some(&letter)
    }

    /// The letter of the position at which exactly these levels are true.
    pub fn letter_at(&self, levels: &[Level]) -> PredicateId {
        let digits = self.code_levels(Place::Here);
        let code = digits.fold(0, |code, level| {
            2 * code + usize::from(levels.binary_search(&level).is_ok())
        });
        self.letters[code]
    }

    pub fn diagram(&mut self, bdds: &mut Bdds, wda: &Wda, gate: Gate) -> Result<Bdd, Stop> {
        if let Some(&known) = self.diagrams.get(&gate.node()) {
            return Ok(known.negated_if(gate.is_negated()));
        }
        let logic = wda.circuit.logic(gate);
        let inputs = logic.inputs().iter();
        let inputs: Result<Vec<_>, _> = inputs.map(|&g| self.diagram(bdds, wda, g)).collect();
        let inputs = inputs?;
        let diagram = match *logic {
            Logic::True => Bdd::TRUE,
            Logic::Input(bit, place) => match self.codes.get(&bit) {
                Some(&code) => self.code(bdds, code, place)?,
                None => bdds.variable(self.level(bit, place))?,
            },
            Logic::And(_) => bdds.all(inputs)?,
            Logic::Xor(_) => bdds.xor(inputs[0], inputs[1])?,
        };
        self.diagrams.insert(gate.node(), diagram);
        Ok(diagram.negated_if(gate.is_negated()))
    }
}
