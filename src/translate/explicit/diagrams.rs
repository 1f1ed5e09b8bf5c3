//! A symbolic WDA as decision diagrams over two neighbouring positions.
//!
//! Variable i is level 2i here and level 2i + 1 at the next position.

use super::converter::Converter;
use crate::base::bdd::{Bdd, Bdds, Level};
use crate::base::budget::{Budget, Stop};
use crate::model::automata::ConstraintKind;
use crate::model::logic::Words;
use crate::model::wda::{BitId, Condition, Gate, Place, Scope, Wda};

pub struct SymbolicConstraint {
    pub kind: ConstraintKind,
    pub sides: [Bdd; 2],
}

pub struct Diagrams {
    pub bdds: Bdds,
    /// What the first position can be.
    pub start: Bdd,
    pub last: Bdd,
    pub same: Bdd,
    /// In the order of the alphabet.
    pub letters: Vec<Bdd>,
    pub fairness: Vec<Bdd>,
    pub class_constraints: Vec<SymbolicConstraint>,
    pub word_constraints: Vec<SymbolicConstraint>,
    step: Bdd,
    variable_count: Level,
    /// The levels of this position, and those of the next.
    places: [Bdd; 2],
}

impl Diagrams {
    /// The order inside classes is left out.
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        let mut converter = Converter::new(wda, &wda.circuit, budget)?;
        let letters = converter.letters.clone();
        let first = converter.bit(BitId::FIRST, Place::Here)?;
        let last = converter.bit(BitId::LAST, Place::Here)?;
        let same = converter.bit(BitId::SAME, Place::Here)?;
        let mut always = vec![
            converter.bdds.any(letters.iter().copied())?,
            match wda.words {
                Words::Finite => !converter.bdds.and(last, same)?,
                Words::Infinite => !last,
            },
        ];
        let (mut steps, mut fairness) = (Vec::new(), Vec::new());
        let (mut class_constraints, mut word_constraints) = (Vec::new(), Vec::new());
        for condition in wda.conditions() {
            let (kind, left, right) = match *condition {
                Condition::Key(_, left) => (ConstraintKind::Key, left, Gate::FALSE),
                Condition::Inclusion(_, left, right) => (ConstraintKind::Inclusion, left, right),
                Condition::Denial(_, left, right) => (ConstraintKind::Denial, left, right),
                Condition::Always(gate) | Condition::Step(gate) | Condition::Fair(gate) => {
                    let list = match condition {
                        Condition::Always(_) => &mut always,
                        Condition::Step(_) => &mut steps,
                        _ => &mut fairness,
                    };
                    list.push(converter.gate(gate)?);
                    continue;
                }
                Condition::Link(..) | Condition::ClassFair(_) => continue,
            };
            let sides = [converter.gate(left)?, converter.gate(right)?];
            if kind == ConstraintKind::Denial {
                always.push(!converter.bdds.all(sides)?);
            }
            match condition.scope() {
                Some(Scope::Word) => word_constraints.push(SymbolicConstraint { kind, sides }),
                _ => class_constraints.push(SymbolicConstraint { kind, sides }),
            }
        }
        let variable_count = converter.variable_count();
        let mut bdds = converter.bdds;
        let possible = bdds.all(always)?;
        let later = bdds.and(possible, !first)?;
        let next = bdds.shift(later, 1)?;
        let mut step = bdds.all([possible, !last, next])?;
        // One by one, so that what no position can be never enters a diagram.
        for condition in steps {
            step = bdds.and(step, condition)?;
        }
        let here = bdds.levels((0..variable_count).map(|variable| 2 * variable))?;
        Ok(Self {
            start: bdds.and(possible, first)?,
            places: [here, bdds.shift(here, 1)?],
            bdds,
            last,
            same,
            letters,
            fairness,
            class_constraints,
            word_constraints,
            step,
            variable_count,
        })
    }

    /// The parts of `positions` that fail and that meet the condition, unless they are empty.
    pub fn split(
        &mut self,
        positions: Bdd,
        condition: Bdd,
    ) -> Result<impl Iterator<Item = (bool, Bdd)> + use<>, Stop> {
        let parts = [
            (false, self.bdds.and(positions, !condition)?),
            (true, self.bdds.and(positions, condition)?),
        ];
        Ok(parts.into_iter().filter(|(_, part)| !part.is_false()))
    }

    /// The positions that can follow one of these.
    pub fn image(&mut self, positions: Bdd) -> Result<Bdd, Stop> {
        let next = self.bdds.and_exists(positions, self.step, self.places[0])?;
        self.bdds.shift(next, -1)
    }

    /// Images of single positions, which together are the image of all these.
    pub fn single_images(&mut self, positions: Bdd) -> Result<Vec<Bdd>, Stop> {
        let mut images = Vec::new();
        let mut uncovered = self.bdds.and(positions, self.step)?;
        loop {
            let sources = self.bdds.exists(uncovered, self.places[1])?;
            let Some(set_levels) = self.bdds.least(sources) else {
                return Ok(images);
            };
            let levels = (0..self.variable_count).map(|variable| 2 * variable);
            let position = self
                .bdds
                .cube(levels.map(|l| (l, set_levels.binary_search(&l).is_ok())))?;
            let image = self.image(position)?;
            let covered = self.bdds.shift(image, 1)?;
            uncovered = self.bdds.and(uncovered, !covered)?;
            images.push(image);
        }
    }
}
