//! The paper's sets V(γ) on a lasso: finitely many constants and arithmetic progressions.

use dashu_base::Gcd;
use rustc_hash::FxHashSet;

use crate::base::budget::{Budget, Stop};
use crate::model::word::Word;

/// The values `start + step·i` for i = 0, 1, …, with `step > 0`.
#[derive(Clone, Copy)]
struct Progression {
    start: u128,
    step: u128,
}

impl Progression {
    fn contains(self, value: u128) -> bool {
        value >= self.start && (value - self.start).is_multiple_of(self.step)
    }

    fn meets(self, other: Self) -> bool {
        let distance = self.start.abs_diff(other.start);
        distance.is_multiple_of(self.step.gcd(other.step))
    }
}

/// The values at some slots of a word, in all rounds.
#[derive(Default)]
pub struct Values {
    constants: FxHashSet<u128>,
    growing: Vec<Progression>,
    constant_repeats: bool,
}

impl Values {
    pub fn at(word: &Word, slots: impl Iterator<Item = usize>) -> Self {
        let mut values = Self::default();
        for slot in slots {
            let (start, step) = (word.data[slot].into(), word.step(slot).into());
            if step > 0 {
                values.growing.push(Progression { start, step });
            } else {
                let is_new = values.constants.insert(start);
                values.constant_repeats |= !is_new || slot >= word.loop_start();
            }
        }
        values
    }

    fn grows_through(&self, value: u128, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(1 + self.growing.len())?;
        Ok(self.growing.iter().any(|p| p.contains(value)))
    }

    fn grows_through_constant_of(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        for &constant in &other.constants {
            if self.grows_through(constant, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether two positions have one value.
    pub fn repeats(&self, budget: &Budget) -> Result<bool, Stop> {
        for (i, one) in self.growing.iter().enumerate() {
            budget.spend(4 * i)?;
            if self.growing[..i].iter().any(|&other| one.meets(other)) {
                return Ok(true);
            }
        }
        Ok(self.constant_repeats || self.grows_through_constant_of(self, budget)?)
    }

    pub fn meets(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        for mine in &self.growing {
            budget.spend(4 * other.growing.len())?;
            if other.growing.iter().any(|&theirs| mine.meets(theirs)) {
                return Ok(true);
            }
        }
        Ok(!self.constants.is_disjoint(&other.constants)
            || self.grows_through_constant_of(other, budget)?
            || other.grows_through_constant_of(self, budget)?)
    }

    pub fn is_within(&self, other: &Self, budget: &Budget) -> Result<bool, Stop> {
        for constant in self.constants.difference(&other.constants) {
            if !other.grows_through(*constant, budget)? {
                return Ok(false);
            }
        }
        for &progression in &self.growing {
            if !other.covers(progression, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A value that a progression covers is covered again a common period later, and so for ever.
    fn covers(&self, wanted: Progression, budget: &Budget) -> Result<bool, Stop> {
        let mut period = wanted.step;
        for offer in self.growing.iter().filter(|offer| offer.meets(wanted)) {
            if offer.contains(wanted.start) && wanted.step.is_multiple_of(offer.step) {
                return Ok(true);
            }
            period = period / Gcd::gcd(period, offer.step) * offer.step;
            if period > u64::MAX.into() {
                return Err(Stop::TooLarge("the common period of the loop's values"));
            }
        }
        for round in 0..period / wanted.step {
            let mut value = wanted.start + round * wanted.step;
            while !self.grows_through(value, budget)? {
                if !self.constants.contains(&value) {
                    return Ok(false);
                }
                value += period;
            }
        }
        Ok(true)
    }
}
