//! Scans on a finite word, each in one pass that keeps a little state for every class.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{Direction, Pattern, ScanKind};

/// The states of the pattern after one more position, at which `holds` tells the conditions.
pub fn advance(
    pattern: &Pattern,
    states: &FixedBitSet,
    holds: impl Fn(usize) -> bool,
) -> FixedBitSet {
    let (mut candidates, mut next) = (pattern.no_states(), pattern.no_states());
    for state in states.ones() {
        candidates.union_with(&pattern.follow[state]);
    }
    next.extend(
        candidates
            .ones()
            .filter(|&state| holds(pattern.conditions[state])),
    );
    next
}

/// The positions of a word, each in one of the scopes that are scanned apart.
pub struct Scopes<'a> {
    len: usize,
    /// By position; `None` if all are in scope 0.
    numbers: Option<&'a [u32]>,
    count: usize,
    budget: &'a Budget,
}

impl<'a> Scopes<'a> {
    pub fn new(len: usize, numbers: Option<&'a [u32]>, budget: &'a Budget) -> Self {
        let highest = numbers.and_then(|numbers| numbers.iter().max());
        Self {
            len,
            numbers,
            count: highest.map_or(1, |&highest| highest as usize + 1),
            budget,
        }
    }

    fn of(&self, position: usize) -> usize {
        self.numbers.map_or(0, |numbers| numbers[position] as usize)
    }

    pub fn scan(&self, kind: &ScanKind, parts: &[&FixedBitSet]) -> Result<FixedBitSet, Stop> {
        self.budget.spend(1 + self.len / 2)?;
        let part = parts[0];
        Ok(match *kind {
            ScanKind::Until(side) => self.pass(side, |holds: &mut bool, position| {
                *holds = parts[1][position] | (part[position] & *holds);
                *holds
            }),
            ScanKind::AtLeast(least, Some(side)) => self.pass(side, |count: &mut u32, position| {
                std::mem::replace(count, *count + u32::from(part[position])) >= least
            }),
            ScanKind::AtLeast(least, None) => {
                let mut counts = vec![0u32; self.count];
                part.ones()
                    .for_each(|position| counts[self.of(position)] += 1);
                self.pass(Direction::Left, |(), position| {
                    counts[self.of(position)] >= least
                })
            }
            ScanKind::Mismatch(ref pattern) => self.mismatches(pattern, parts)?,
        })
    }

    /// Visits the positions from this side on, each with the state of its scope.
    fn pass<S: Clone + Default>(
        &self,
        from: Direction,
        mut visit: impl FnMut(&mut S, usize) -> bool,
    ) -> FixedBitSet {
        const BITS: usize = usize::BITS as usize;
        let mut states = vec![S::default(); self.count];
        let mut blocks = vec![0; self.len.div_ceil(BITS)];
        let step = |position: usize| {
            let holds = visit(&mut states[self.of(position)], position);
            blocks[position / BITS] |= usize::from(holds) << (position % BITS);
        };
        match from {
            Direction::Left => (0..self.len).for_each(step),
            Direction::Right => (0..self.len).rev().for_each(step),
        }
        FixedBitSet::with_capacity_and_blocks(self.len, blocks)
    }

    /// By position, a number that is the same just where the same conditions hold.
    fn symbols(&self, conditions: &[&FixedBitSet]) -> Result<Vec<u32>, Stop> {
        let (mut symbols, mut count) = (vec![0u32; self.len], 1);
        for condition in conditions {
            self.budget.spend(count + self.len / 16)?;
            let mut renamed = vec![0; count];
            for position in condition.ones() {
                let name = &mut renamed[symbols[position] as usize];
                if *name == 0 {
                    *name = u32::try_from(count).or(Err(Stop::TooLarge("the word")))?;
                    count += 1;
                }
                symbols[position] = *name;
            }
        }
        Ok(symbols)
    }

    /// Each set of states gets a number when it is first met, and each move is worked out once.
    fn mismatches(
        &self,
        pattern: &Pattern,
        conditions: &[&FixedBitSet],
    ) -> Result<FixedBitSet, Stop> {
        const STUCK: u32 = 1;
        let symbols = self.symbols(conditions)?;
        let mut subsets =
            IndexSet::<_, FxBuildHasher>::from_iter([pattern.start(), pattern.no_states()]);
        let mut moves = FxHashMap::default();
        let mut found = FixedBitSet::with_capacity(self.len);
        // By scope, its set of states and its latest position.
        let mut progress = vec![(0, None); self.count];
        for (position, symbol) in symbols.into_iter().enumerate() {
            let (subset, latest) = &mut progress[self.of(position)];
            if *subset == STUCK {
                continue;
            }
            let next = match moves.get(&(*subset, symbol)) {
                Some(&known) => known,
                None => {
                    self.budget.spend(10 + pattern.follow.len())?;
                    let holds = |condition: usize| conditions[condition][position];
                    let next = advance(pattern, &subsets[*subset as usize], holds);
                    let next = subsets.insert_full(next).0 as u32;
                    moves.insert((*subset, symbol), next);
                    next
                }
            };
            (*subset, *latest) = (next, Some(position as u32));
        }
        for (subset, latest) in progress {
            if subsets[subset as usize].is_disjoint(&pattern.accepting) {
                found.extend(latest.map(|position| position as usize));
            }
        }
        Ok(found)
    }
}
