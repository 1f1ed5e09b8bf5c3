//! The arithmetic of rounds, values and positions.
//!
//! Inputs have 64 bits and products are refused beyond 120, so a few sums never overflow.

use crate::base::budget::Stop;

pub type Int = i128;

/// Greater than every round and position, and still safe to add to.
pub const INFINITY: Int = 1 << 124;
pub const TOO_LARGE: Stop = Stop::TooLarge("the common period of the loop's values");

pub fn product(a: Int, b: Int) -> Result<Int, Stop> {
    let product = a.checked_mul(b);
    product
        .filter(|product| product.unsigned_abs() < 1 << 120)
        .ok_or(TOO_LARGE)
}

/// The quotient rounded up, for a positive divisor.
pub fn ceiling(dividend: Int, divisor: Int) -> Int {
    -(-dividend).div_euclid(divisor)
}

pub fn gcd(a: Int, b: Int) -> Int {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Solves `factor·k ≡ c (mod modulus)` for k, where factor and modulus are positive.
pub struct Congruence {
    /// There is a solution just if this divides c.
    pub divisor: Int,
    /// The distance between solutions.
    pub period: Int,
    inverse: Int,
}

impl Congruence {
    pub fn new(factor: Int, modulus: Int) -> Self {
        let (mut this, mut next) = ((modulus, 0), (factor % modulus, 1));
        while next.0 != 0 {
            let times = this.0 / next.0;
            (this, next) = (next, (this.0 - times * next.0, this.1 - times * next.1));
        }
        Self {
            divisor: this.0,
            period: modulus / this.0,
            inverse: this.1,
        }
    }

    /// The least solution that is not negative.
    pub fn solve(&self, c: Int) -> Result<Option<Int>, Stop> {
        if c % self.divisor != 0 {
            return Ok(None);
        }
        let solution = product(c / self.divisor % self.period, self.inverse)?;
        Ok(Some(solution.rem_euclid(self.period)))
    }
}
