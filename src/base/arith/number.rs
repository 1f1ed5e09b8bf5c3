//! Integers that are machine words until they overflow.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Sub};

use dashu_base::Gcd;
use dashu_int::IBig;

/// `Big` holds only what `Small` can't, so equal numbers look alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Box<IBig>),
}

use Int::{Big, Small};

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Small(1))
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Small(small) => *small < 0,
            Big(big) => **big < IBig::ZERO,
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn abs(&self) -> Self {
        self.negated_if(self.is_negative())
    }

    #[inline]
    pub fn negated_if(&self, condition: bool) -> Self {
        if condition { -self } else { self.clone() }
    }

    /// Never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        let (Small(a), Small(b)) = (self, other) else {
            return IBig::from(self.big().gcd(other.big())).into();
        };
        let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
        while a != 0 {
            (a, b) = (b % a, a);
        }
        i64::try_from(b).map_or_else(|_| IBig::from(b).into(), Small)
    }

    /// The greatest common divisor of this and all of `others`.
    pub fn gcd_with<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut divisor = self.abs();
        for other in others {
            if divisor.is_one() {
                break;
            }
            divisor = divisor.gcd(other);
        }
        divisor
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.is_one() || (other % self).is_zero()
    }

    /// The quotient by a positive number, rounded down.
    pub fn floor(&self, divisor: &Self) -> Self {
        &(self / divisor) - &Small((self % divisor).is_negative().into())
    }

    pub fn ceiling(&self, divisor: &Self) -> Self {
        -&(-self).floor(divisor)
    }

    /// The quotient by a positive number, rounded to the nearest integer, and up from a half.
    pub fn nearest(&self, divisor: &Self) -> Self {
        (&(self + self) + divisor).floor(&(divisor + divisor))
    }

    /// Subtracts `a·b`.
    #[inline]
    pub fn subtract_product(&mut self, a: &Self, b: &Self) {
        if let (Small(own), Small(a), Small(b)) = (&mut *self, a, b)
            && let Some(result) = a
                .checked_mul(*b)
                .and_then(|product| own.checked_sub(product))
        {
            *own = result;
        } else {
            *self = widened(self, &(a * b), Sub::sub);
        }
    }

    pub fn big(&self) -> IBig {
        match self {
            Small(small) => (*small).into(),
            Big(big) => (**big).clone(),
        }
    }

    /// For heuristics only.
    #[inline]
    pub fn roughly(&self) -> f64 {
        match self {
            Small(small) => *small as f64,
            Big(big) => rounded(big),
        }
    }

    /// The work of one operation on a number of this size.
    #[inline]
    pub fn work(&self) -> usize {
        match self {
            Small(_) => 1,
            Big(big) => 16 + big.as_sign_words().1.len().pow(2),
        }
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Int {
    fn from(small: i64) -> Self {
        Small(small)
    }
}

impl From<IBig> for Int {
    fn from(big: IBig) -> Self {
        i64::try_from(&big).map_or_else(|_| Big(Box::new(big)), Small)
    }
}

#[cold]
fn rounded(big: &IBig) -> f64 {
    big.to_f64().value()
}

#[cold]
fn compared(a: &Int, b: &Int) -> Ordering {
    a.big().cmp(&b.big())
}

#[cold]
fn widened(a: &Int, b: &Int, operation: fn(IBig, IBig) -> IBig) -> Int {
    operation(a.big(), b.big()).into()
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                if let (Small(a), Small(b)) = (self, other)
                    && let Some(result) = a.$checked(*b)
                {
                    return Small(result);
                }
                widened(self, other, $name::$method)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);
operator!(Div, div, checked_div);
operator!(Rem, rem, checked_rem);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = &*self + &other;
    }
}

impl MulAssign<&Int> for Int {
    #[inline]
    fn mul_assign(&mut self, other: &Self) {
        *self = &*self * other;
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => compared(self, other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edges_of_a_machine_word_change_nothing() {
        let edge = 1_i128 << 63;
        let numbers = [0, 1, -1, 6, -7, edge - 1, edge, -edge, -edge - 1];
        let int = |number: i128| Int::from(IBig::from(number));
        for (a, b) in numbers.iter().flat_map(|&a| numbers.map(|b| (a, b))) {
            assert_eq!(&int(a) + &int(b), int(a + b));
            assert_eq!(&int(a) * &int(b), int(a * b));
            assert_eq!(int(a).cmp(&int(b)), a.cmp(&b));
            let mut difference = int(a);
            difference.subtract_product(&int(a), &int(b));
            assert_eq!(difference, int(a - a * b));
            if b != 0 {
                assert_eq!(&int(a) / &int(b), int(a / b));
                assert_eq!(int(a).floor(&int(b).abs()), int(a.div_euclid(b.abs())));
                assert_eq!(int(a * b).gcd(&int(b)), int(b.abs()));
            }
        }
    }
}
