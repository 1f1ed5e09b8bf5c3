//! Names for helpers, which never meet a user's name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Problem;

pub struct FreshNames {
    taken: FxHashSet<String>,
    counts: FxHashMap<&'static str, usize>,
}

impl FreshNames {
    pub fn avoiding(problem: &Problem) -> Self {
        let names = problem.predicates.iter().map(|p| p.name.clone());
        Self {
            taken: names.collect(),
            counts: FxHashMap::default(),
        }
    }

    /// The stem, which must not end in a digit, and its next free number.
    pub fn next(&mut self, stem: &'static str) -> String {
        let count = self.counts.entry(stem).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}
