//! Questions about a diagram that build nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bdd, Bdds, Level};
use crate::base::budget::Stop;

impl Bdds {
    /// The level of each inner node.
    fn node_levels(&self, f: Bdd) -> Result<Vec<Level>, Stop> {
        let (mut seen, mut pending, mut levels) = (FxHashSet::default(), vec![f], Vec::new());
        while let Some(f) = pending.pop() {
            if !f.is_constant() && seen.insert(f.node()) {
                self.budget.spend(2)?;
                levels.push(self.level(f));
                pending.extend(<[Bdd; 2]>::from(self.branches(f, self.level(f))));
            }
        }
        Ok(levels)
    }

    pub fn size(&self, f: Bdd) -> Result<usize, Stop> {
        Ok(self.node_levels(f)?.len())
    }

    /// The levels that `f` depends on, from the top.
    pub fn support(&self, f: Bdd) -> Result<Vec<Level>, Stop> {
        let mut levels = self.node_levels(f)?;
        levels.sort_unstable();
        levels.dedup();
        Ok(levels)
    }

    /// The variables that are true in the least assignment that satisfies `f`, from the top.
    pub fn least(&self, mut f: Bdd) -> Option<Vec<Level>> {
        let mut levels = Vec::new();
        while !f.is_constant() {
            let (low, high) = self.branches(f, self.level(f));
            if low.is_false() {
                levels.push(self.level(f));
            }
            f = if low.is_false() { high } else { low };
        }
        (f == Bdd::TRUE).then_some(levels)
    }

    /// Gives values to more variables, false where it can, until both diagrams hold whatever the
    /// rest are. If that is impossible, it returns false and changes nothing.
    pub fn satisfy(&self, both: [Bdd; 2], values: &mut [Option<bool>]) -> Result<bool, Stop> {
        self.satisfy_avoiding(both, values, &mut FxHashSet::default())
    }

    fn satisfy_avoiding(
        &self,
        [f, g]: [Bdd; 2],
        values: &mut [Option<bool>],
        hopeless: &mut FxHashSet<[Bdd; 2]>,
    ) -> Result<bool, Stop> {
        if f.is_false() || g.is_false() || hopeless.contains(&[f, g]) {
            return Ok(false);
        }
        if [f, g] == [Bdd::TRUE; 2] {
            return Ok(true);
        }
        self.budget.spend(1)?;
        let level = self.level(f).min(self.level(g));
        let ((f0, f1), (g0, g1)) = (self.branches(f, level), self.branches(g, level));
        for (value, below) in [(false, [f0, g0]), (true, [f1, g1])] {
            let allowed = values[level as usize] != Some(!value);
            if allowed && self.satisfy_avoiding(below, values, hopeless)? {
                values[level as usize] = Some(value);
                return Ok(true);
            }
        }
        hopeless.insert([f, g]);
        Ok(false)
    }

    /// The number of ways to satisfy `f` on these rising levels, which include all that it reads. It
    /// saturates.
    pub fn count(&self, f: Bdd, levels: &[Level]) -> Result<usize, Stop> {
        self.count_with(f, levels, &mut FxHashMap::default())
    }

    fn count_with(
        &self,
        f: Bdd,
        levels: &[Level],
        known: &mut FxHashMap<Bdd, usize>,
    ) -> Result<usize, Stop> {
        let free = levels.partition_point(|&level| level < self.level(f));
        let count = match known.get(&f) {
            _ if f.is_constant() => usize::from(f == Bdd::TRUE),
            Some(&count) => count,
            None => {
                self.budget.spend(8)?;
                let (low, high) = self.branches(f, self.level(f));
                let low = self.count_with(low, &levels[free + 1..], known)?;
                let count =
                    low.saturating_add(self.count_with(high, &levels[free + 1..], known)?);
                *known.entry(f).or_insert(count)
            }
        };
        Ok(count.saturating_mul(2usize.saturating_pow(free as u32)))
    }

    /// Calls `visit` for each of those ways, with `values` set by level.
    pub fn for_each_solution(
        &self,
        f: Bdd,
        levels: &[Level],
        values: &mut [bool],
        visit: &mut impl FnMut(&[bool]),
    ) -> Result<(), Stop> {
        self.budget.spend(1)?;
        match levels.split_first() {
            _ if f.is_false() => {}
            None => visit(values),
            Some((&level, rest)) => {
                let (low, high) = self.branches(f, level);
                for (value, branch) in [(false, low), (true, high)] {
                    values[level as usize] = value;
                    self.for_each_solution(branch, rest, values, visit)?;
                }
            }
        }
        Ok(())
    }

    pub fn value(&self, mut f: Bdd, variable: impl Fn(Level) -> bool) -> bool {
        while !f.is_constant() {
            let (low, high) = self.branches(f, self.level(f));
            f = if variable(self.level(f)) { high } else { low };
        }
        f == Bdd::TRUE
    }
}
