//! Exact fractions, fast when they are integers.

use std::cmp::Ordering;

use super::number::Int;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ratio {
    numerator: Int,
    denominator: Int,
}

impl Ratio {
    pub fn new(numerator: Int, denominator: Int) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        let common = (numerator.gcd(&denominator)).negated_if(denominator.is_negative());
        Self {
            numerator: &numerator / &common,
            denominator: &denominator / &common,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn floor(&self) -> Int {
        self.numerator.floor(&self.denominator)
    }

    pub fn ceiling(&self) -> Int {
        self.numerator.ceiling(&self.denominator)
    }

    pub fn nearest(&self) -> Int {
        self.numerator.nearest(&self.denominator)
    }

    pub fn negated(&self) -> Self {
        Self {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }

    /// How far it is from here up to `target`.
    pub fn gap_to(&self, target: &Int) -> Self {
        Self {
            numerator: &(target * &self.denominator) - &self.numerator,
            denominator: self.denominator.clone(),
        }
    }

    #[inline]
    pub fn compare(&self, integer: &Int) -> Ordering {
        match self.is_integer() || integer.is_zero() {
            true => self.numerator.cmp(integer),
            false => self.numerator.cmp(&(integer * &self.denominator)),
        }
    }

    pub fn compare_sizes(&self, other: &Self) -> Ordering {
        let own = &self.numerator * &other.denominator;
        own.abs().cmp(&(&other.numerator * &self.denominator).abs())
    }

    #[inline]
    pub fn over(&self, divisor: &Self) -> Self {
        if divisor.is_integer() && divisor.numerator.is_unit() {
            return Self {
                numerator: &self.numerator * &divisor.numerator,
                denominator: self.denominator.clone(),
            };
        }
        Self::new(
            &self.numerator * &divisor.denominator,
            &self.denominator * &divisor.numerator,
        )
    }

    /// Subtracts `a·b`, and returns the work that took.
    #[inline]
    pub fn subtract_product(&mut self, a: &Self, b: &Self) -> usize {
        if self.is_integer() && a.is_integer() && b.is_integer() {
            self.numerator.subtract_product(&a.numerator, &b.numerator);
            return self.numerator.work();
        }
        self.subtract_fraction(a, b)
    }

    fn subtract_fraction(&mut self, a: &Self, b: &Self) -> usize {
        let (above, below) = (&a.numerator * &b.numerator, &a.denominator * &b.denominator);
        if below.is_one() {
            self.numerator.subtract_product(&above, &self.denominator);
            return self.numerator.work();
        }
        let numerator = &(&self.numerator * &below) - &(&above * &self.denominator);
        let denominator = &self.denominator * &below;
        let work = 4 * denominator.work();
        *self = Self::new(numerator, denominator);
        work
    }

    /// The least positive integer whose product with each of these is an integer.
    pub fn common_denominator<'a>(ratios: impl IntoIterator<Item = &'a Self>) -> Int {
        let mut common = Int::ONE;
        for Self { denominator, .. } in ratios {
            if !denominator.divides(&common) {
                common *= &(denominator / &denominator.gcd(&common));
            }
        }
        common
    }

    /// The product with a multiple of the denominator.
    pub fn scaled(&self, multiple: &Int) -> Int {
        &self.numerator * &(multiple / &self.denominator)
    }

    /// For heuristics only.
    #[inline]
    pub fn roughly(&self) -> f64 {
        match self.is_integer() {
            true => self.numerator.roughly(),
            false => self.numerator.roughly() / self.denominator.roughly(),
        }
    }
}

impl Default for Ratio {
    #[inline]
    fn default() -> Self {
        Int::ZERO.into()
    }
}

impl From<Int> for Ratio {
    #[inline]
    fn from(numerator: Int) -> Self {
        Self {
            numerator,
            denominator: Int::ONE,
        }
    }
}
