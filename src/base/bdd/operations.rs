//! Operations that build diagrams.

use rustc_hash::FxHashMap;

use super::{Bdd, Bdds, Level};
use crate::base::budget::Stop;

const AND: u32 = u32::MAX;
const XOR: u32 = u32::MAX - 1;
const SHIFT: u32 = u32::MAX - 2;
const SIMPLIFY: u32 = u32::MAX - 3;

impl Bdds {
    pub fn variable(&mut self, level: Level) -> Result<Bdd, Stop> {
        self.node(level, Bdd::FALSE, Bdd::TRUE)
    }

    /// The conjunction of literals on different levels.
    pub fn cube(&mut self, literals: impl IntoIterator<Item = (Level, bool)>) -> Result<Bdd, Stop> {
        let mut literals: Vec<_> = literals.into_iter().collect();
        literals.sort_unstable();
        self.budget.spend(literals.len())?;
        let mut bottom_up = literals.into_iter().rev();
        bottom_up.try_fold(Bdd::TRUE, |below, (level, value)| match value {
            true => self.node(level, Bdd::FALSE, below),
            false => self.node(level, below, Bdd::FALSE),
        })
    }

    /// A set of levels, in the form that the quantifiers take.
    pub fn levels(&mut self, levels: impl IntoIterator<Item = Level>) -> Result<Bdd, Stop> {
        self.cube(levels.into_iter().map(|level| (level, true)))
    }

    /// Applies `operation` to both pairs of branches, and joins the results.
    #[inline]
    fn descend(
        &mut self,
        f: Bdd,
        g: Bdd,
        operation: fn(&mut Self, Bdd, Bdd) -> Result<Bdd, Stop>,
    ) -> Result<Bdd, Stop> {
        let level = self.level(f).min(self.level(g));
        let ((f0, f1), (g0, g1)) = (self.branches(f, level), self.branches(g, level));
        let (low, high) = (operation(self, f0, g0)?, operation(self, f1, g1)?);
        self.node(level, low, high)
    }

    pub fn and(&mut self, f: Bdd, g: Bdd) -> Result<Bdd, Stop> {
        let (f, g) = (f.min(g), f.max(g));
        if f == Bdd::TRUE || f == g {
            return Ok(g);
        }
        if f == Bdd::FALSE || f == !g {
            return Ok(Bdd::FALSE);
        }
        let key = [f.0, g.0, AND];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let result = self.descend(f, g, Self::and)?;
        self.remember(key, result)
    }

    pub fn or(&mut self, f: Bdd, g: Bdd) -> Result<Bdd, Stop> {
        Ok(!self.and(!f, !g)?)
    }

    /// The conjunction, taken in a balanced order so that long lists cost near-linear time.
    pub fn all(&mut self, parts: impl IntoIterator<Item = Bdd>) -> Result<Bdd, Stop> {
        let mut parts: Vec<_> = parts.into_iter().collect();
        if parts.len() > 2 {
            parts.sort_by_key(|&part| self.level(part));
        }
        while parts.len() > 1 {
            let pairs = parts.len().div_ceil(2);
            for i in 0..pairs {
                let partner = parts.get(2 * i + 1).copied().unwrap_or(Bdd::TRUE);
                parts[i] = self.and(parts[2 * i], partner)?;
            }
            parts.truncate(pairs);
        }
        Ok(parts.pop().unwrap_or(Bdd::TRUE))
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Bdd>) -> Result<Bdd, Stop> {
        Ok(!self.all(parts.into_iter().map(|part| !part))?)
    }

    pub fn xor(&mut self, f: Bdd, g: Bdd) -> Result<Bdd, Stop> {
        let negate = f.is_negated() != g.is_negated();
        let (f, g) = (f.negated_if(f.is_negated()), g.negated_if(g.is_negated()));
        let (f, g) = (f.min(g), f.max(g));
        let key = [f.0, g.0, XOR];
        let plain = if f == g {
            Bdd::FALSE
        } else if f == Bdd::TRUE {
            !g
        } else if let Some(known) = self.recall(key)? {
            known
        } else {
            let result = self.descend(f, g, Self::xor)?;
            self.remember(key, result)?
        };
        Ok(plain.negated_if(negate))
    }

    pub fn if_then_else(&mut self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Result<Bdd, Stop> {
        let cases = [self.and(condition, then)?, self.and(!condition, otherwise)?];
        self.or(cases[0], cases[1])
    }

    pub fn implies(&mut self, f: Bdd, g: Bdd) -> Result<bool, Stop> {
        Ok(self.and(f, !g)?.is_false())
    }

    pub fn exists(&mut self, f: Bdd, levels: Bdd) -> Result<Bdd, Stop> {
        self.and_exists(f, Bdd::TRUE, levels)
    }

    /// `∃ levels. f ∧ g`, without building the conjunction.
    pub fn and_exists(&mut self, f: Bdd, g: Bdd, mut levels: Bdd) -> Result<Bdd, Stop> {
        let (f, g) = (f.min(g), f.max(g));
        if f.is_false() || f == !g {
            return Ok(Bdd::FALSE);
        }
        if g == Bdd::TRUE {
            return Ok(g);
        }
        let level = self.level(f).min(self.level(g));
        while self.level(levels) < level {
            levels = self.branches(levels, self.level(levels)).1;
        }
        if levels == Bdd::TRUE {
            return self.and(f, g);
        }
        let key = [f.0, g.0, levels.0];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let ((f0, f1), (g0, g1)) = (self.branches(f, level), self.branches(g, level));
        let quantified = self.level(levels) == level;
        let below = self.branches(levels, level).1;
        let low = self.and_exists(f0, g0, below)?;
        let result = if quantified && low == Bdd::TRUE {
            low
        } else {
            let high = self.and_exists(f1, g1, below)?;
            match quantified {
                true => self.or(low, high)?,
                false => self.node(level, low, high)?,
            }
        };
        self.remember(key, result)
    }

    /// `f` with every level moved by the same amount.
    pub fn shift(&mut self, f: Bdd, by: i32) -> Result<Bdd, Stop> {
        if f.is_constant() {
            return Ok(f);
        }
        let key = [f.0, by as u32, SHIFT];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let level = self.level(f);
        let (low, high) = self.branches(f, level);
        let (low, high) = (self.shift(low, by)?, self.shift(high, by)?);
        let result = self.node(level.strict_add_signed(by), low, high)?;
        self.remember(key, result)
    }

    /// `f` with each level replaced by its entry, in any order.
    pub fn rename(&mut self, f: Bdd, levels: &[Level]) -> Result<Bdd, Stop> {
        self.rename_with(f, levels, &mut FxHashMap::default())
    }

    fn rename_with(
        &mut self,
        f: Bdd,
        levels: &[Level],
        known: &mut FxHashMap<Bdd, Bdd>,
    ) -> Result<Bdd, Stop> {
        if f.is_constant() {
            return Ok(f);
        }
        if f.is_negated() {
            return Ok(!self.rename_with(!f, levels, known)?);
        }
        if let Some(&known) = known.get(&f) {
            return Ok(known);
        }
        self.budget.spend(8)?;
        let (low, high) = self.branches(f, self.level(f));
        let (low, high) = (
            self.rename_with(low, levels, known)?,
            self.rename_with(high, levels, known)?,
        );
        let level = levels[self.level(f) as usize];
        let result = if level < self.level(low).min(self.level(high)) {
            self.node(level, low, high)?
        } else {
            let variable = self.variable(level)?;
            self.if_then_else(variable, high, low)?
        };
        known.insert(f, result);
        Ok(result)
    }

    /// A diagram that agrees with `f` wherever `care` holds, reads no level that `f` doesn't, and
    /// is usually smaller. If `care` is a cube, this fixes its variables.
    pub fn simplify(&mut self, f: Bdd, care: Bdd) -> Result<Bdd, Stop> {
        if care.is_false() || f == !care {
            return Ok(Bdd::FALSE);
        }
        if f.is_constant() || care == Bdd::TRUE {
            return Ok(f);
        }
        let key = [f.0, care.0, SIMPLIFY];
        if let Some(known) = self.recall(key)? {
            return Ok(known);
        }
        let level = self.level(f).min(self.level(care));
        let ((f0, f1), (care0, care1)) = (self.branches(f, level), self.branches(care, level));
        let result = if f0 == f1 {
            let either = self.or(care0, care1)?;
            self.simplify(f, either)?
        } else if care0.is_false() {
            self.simplify(f1, care1)?
        } else if care1.is_false() {
            self.simplify(f0, care0)?
        } else {
            self.descend(f, care, Self::simplify)?
        };
        self.remember(key, result)
    }
}
