//! Gates as decision diagrams.
//!
//! Variable i has the levels 2i and 2i + 1. The letter is written in binary, so that a large
//! alphabet stays cheap; the other bits follow in the order of their use.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::bdd::{Bdd, Bdds, Level};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{BitId, Circuit, Gate, Logic, Place, Wda};

pub struct Converter<'a> {
    pub bdds: Bdds,
    /// In the order of the alphabet.
    pub letters: Vec<Bdd>,
    /// The bits that take their odd level here. All others take it at the next position.
    pub odd_bits: FxHashSet<BitId>,
    circuit: &'a Circuit,
    letter_numbers: FxHashMap<BitId, usize>,
    letter_width: Level,
    bits: IndexSet<BitId, FxBuildHasher>,
    known: FxHashMap<usize, Bdd>,
}

impl<'a> Converter<'a> {
    /// The circuit is that of the automaton, or has grown from it.
    pub fn new(wda: &Wda, circuit: &'a Circuit, budget: &Budget) -> Result<Self, Stop> {
        let letter_numbers: FxHashMap<_, _> = wda.letters().map(|(bit, _)| bit).zip(0..).collect();
        let letter_width = letter_numbers.len().next_power_of_two().ilog2();
        let mut bdds = Bdds::new(budget);
        let letter =
            |number: usize| bdds.cube((0..letter_width).map(|i| (2 * i, number >> i & 1 == 1)));
        let letters = (0..letter_numbers.len()).map(letter);
        Ok(Self {
            letters: letters.collect::<Result<_, _>>()?,
            bdds,
            odd_bits: FxHashSet::default(),
            circuit,
            letter_numbers,
            letter_width,
            bits: IndexSet::default(),
            known: FxHashMap::default(),
        })
    }

    pub fn variable_count(&self) -> Level {
        self.letter_width + self.bits.len() as Level
    }

    pub fn is_letter_level(&self, level: Level) -> bool {
        level < 2 * self.letter_width
    }

    /// The lower of the two levels of a bit that is no letter.
    pub fn even_level(&mut self, bit: BitId) -> Level {
        2 * (self.letter_width + self.bits.insert_full(bit).0 as Level)
    }

    /// The level at which gates read the bit here.
    pub fn level(&mut self, bit: BitId) -> Level {
        self.even_level(bit) + Level::from(self.odd_bits.contains(&bit))
    }

    pub fn bit(&mut self, bit: BitId, place: Place) -> Result<Bdd, Stop> {
        if let Some(&number) = self.letter_numbers.get(&bit) {
            return self.bdds.shift(self.letters[number], place as i32);
        }
        let level = self.level(bit) + place as Level;
        self.bdds.variable(level)
    }

    pub fn gate(&mut self, gate: Gate) -> Result<Bdd, Stop> {
        if let Some(known) = self.known.get(&gate.node()) {
            return Ok(known.negated_if(gate.is_negated()));
        }
        let logic = self.circuit.logic(gate);
        let inputs = logic.inputs().iter().map(|&input| self.gate(input));
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?;
        let diagram = match *logic {
            Logic::Input(bit, place) => self.bit(bit, place)?,
            Logic::Xor(_) => self.bdds.xor(inputs[0], inputs[1])?,
            Logic::True | Logic::And(_) => self.bdds.all(inputs)?,
        };
        self.known.insert(gate.node(), diagram);
        Ok(diagram.negated_if(gate.is_negated()))
    }
}
