//! Periodic sets of integers.
//!
//! A set lists its residues or those of its complement, so a long period costs nothing by itself.
//! The period is always the least one, and so the constant sets have period 1 and list nothing.

use std::rc::Rc;

use super::integers::{Congruence, Int, TOO_LARGE, gcd, product};
use crate::base::budget::{Budget, Stop};
use crate::model::word::space::Operation;

const MOST_RESIDUES: Int = 1 << 21;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Periodic {
    period: Int,
    /// The residues at which membership is not `usual`, in order.
    exceptions: Rc<[Int]>,
    usual: bool,
}

impl Periodic {
    pub fn constant(usual: bool) -> Self {
        Self {
            period: 1,
            exceptions: Rc::default(),
            usual,
        }
    }

    fn new(mut period: Int, mut exceptions: Vec<Int>, usual: bool) -> Self {
        let count = exceptions.len() as Int;
        if count == 0 || count == period {
            return Self::constant(usual == (count == 0));
        }
        exceptions.sort();
        let (mut untried, mut factor) = (gcd(count, period), 2);
        while untried > 1 {
            if untried % factor != 0 {
                factor += 1;
                continue;
            }
            untried /= factor;
            let (shorter, kept) = (period / factor, exceptions.len() / factor as usize);
            let mut pairs = exceptions.iter().zip(&exceptions[kept..]);
            if pairs.all(|(earlier, later)| earlier + shorter == *later) {
                period = shorter;
                exceptions.truncate(kept);
            }
        }
        Self {
            period,
            exceptions: exceptions.into(),
            usual,
        }
    }

    pub fn period(&self) -> Int {
        self.period
    }

    pub fn as_constant(&self) -> Option<bool> {
        self.exceptions.is_empty().then_some(self.usual)
    }

    pub fn contains(&self, n: Int) -> bool {
        self.usual != self.is_exception(n)
    }

    fn is_exception(&self, n: Int) -> bool {
        !self.exceptions.is_empty()
            && (self.exceptions.binary_search(&n.rem_euclid(self.period))).is_ok()
    }

    pub fn complement(&self) -> Self {
        Self {
            usual: !self.usual,
            ..self.clone()
        }
    }

    /// The first integer from `n` on, going in `direction` (±1), whose membership is as `wanted`.
    pub fn seek(&self, mut n: Int, direction: Int, wanted: bool) -> Option<Int> {
        if wanted == self.usual {
            while self.is_exception(n) {
                n += direction;
            }
            return Some(n);
        }
        let count = self.exceptions.len();
        let above = self.exceptions.binary_search(&n.rem_euclid(self.period));
        let index = match above {
            Ok(_) => return Some(n),
            Err(above) if direction > 0 => above,
            Err(above) => (above + count).checked_sub(1)?,
        };
        let residue = self.exceptions[index.checked_rem(count)?];
        Some(n + direction * ((residue - n) * direction).rem_euclid(self.period))
    }

    pub fn combine(
        &self,
        operation: Operation,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let follow = |set: &Self, outside: bool, inside: bool| match (outside, inside) {
            (false, true) => set.clone(),
            (true, false) => set.complement(),
            _ => Self::constant(inside),
        };
        let apply = |a, b| operation.apply(a, b);
        match (self.as_constant(), other.as_constant()) {
            (Some(a), _) => return Ok(follow(other, apply(a, false), apply(a, true))),
            (_, Some(b)) => return Ok(follow(self, apply(false, b), apply(true, b))),
            _ => {}
        }
        let period = product(self.period / gcd(self.period, other.period), other.period)?;
        let mut exceptions = Vec::new();
        for set in [self, other] {
            let repeats = period / set.period;
            afford(product(repeats, set.exceptions.len() as Int)?, budget)?;
            for start in (0..repeats).map(|repeat| repeat * set.period) {
                exceptions.extend(set.exceptions.iter().map(|residue| start + residue));
            }
        }
        exceptions.sort();
        exceptions.dedup();
        let usual = apply(self.usual, other.usual);
        exceptions.retain(|&n| apply(self.contains(n), other.contains(n)) != usual);
        Ok(Self::new(period, exceptions, usual))
    }

    /// The k for which `first + stride·k` is a member.
    pub fn along(&self, first: Int, stride: Int, budget: &Budget) -> Result<Self, Stop> {
        afford(self.exceptions.len() as Int, budget)?;
        let congruence = Congruence::new(stride, self.period);
        let mut exceptions = Vec::new();
        for residue in self.exceptions.iter() {
            exceptions.extend(congruence.solve(residue - first)?);
        }
        Ok(Self::new(congruence.period, exceptions, self.usual))
    }

    /// The integers `first + stride·k` for the members k.
    pub fn spread(&self, first: Int, stride: Int, budget: &Budget) -> Result<Self, Stop> {
        let period = product(self.period, stride)?;
        let place = |k: Int| (first + stride * k).rem_euclid(period);
        if self.usual && stride > 1 {
            afford(self.period, budget)?;
            let members = (0..self.period).filter(|&k| self.contains(k));
            return Ok(Self::new(period, members.map(place).collect(), false));
        }
        afford(self.exceptions.len() as Int, budget)?;
        let exceptions = self.exceptions.iter().copied().map(place);
        Ok(Self::new(period, exceptions.collect(), self.usual))
    }
}

fn afford(residues: Int, budget: &Budget) -> Result<(), Stop> {
    if residues > MOST_RESIDUES {
        return Err(TOO_LARGE);
    }
    budget.spend(8 + 4 * residues as usize)
}
