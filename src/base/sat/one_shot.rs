//! Solves a very large and mostly easy set of clauses, once.
//!
//! Propagation settles most variables as the clauses arrive. The rest falls into independent parts.
//! Each part is tried greedily, with variables false where they can be, and only then searched.

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{Batsat, ClauseId, Clauses, Lit, Propagator, Solver};
use crate::base::budget::{Budget, Stop};

/// The greedy try may visit each clause about so often.
const GREEDY_VISITS: usize = 64;
const SEARCH_BYTES_PER_CLAUSE: u64 = 200;
const NO_SLOT: u32 = u32::MAX;

#[derive(Default)]
pub struct OneShot {
    /// The slot that the next clauses speak of.
    pub slot: Option<u32>,
    /// By stored clause.
    slots: Vec<u32>,
    clauses: Propagator,
}

/// What a refutation rests on.
pub struct Blame {
    pub variables: FixedBitSet,
    pub slots: Vec<usize>,
}

impl Clauses for OneShot {
    fn fresh(&mut self) -> Lit {
        self.clauses.fresh()
    }

    fn add(&mut self, clause: &[Lit]) {
        self.clauses.add(clause);
        let stored = self.clauses.clause_ids().len();
        self.slots.resize(stored, self.slot.unwrap_or(NO_SLOT));
    }
}

impl OneShot {
    /// `None` if there is a solution, which [`Self::value`] then gives.
    pub fn refute(&mut self, budget: &Budget) -> Result<Option<Blame>, Stop> {
        if let Some(conflict) = self.clauses.conflict() {
            return Ok(Some(self.blame(vec![conflict])));
        }
        for part in self.parts(budget)?.chunk_by(|a, b| a.0 == b.0) {
            let part: Vec<_> = part.iter().map(|&(_, clause)| clause).collect();
            if !self.solve_greedily(&part, budget)? && !self.search(&part, budget)? {
                return Ok(Some(self.blame(part)));
            }
        }
        Ok(None)
    }

    pub fn value(&self, lit: Lit) -> bool {
        self.clauses.value(lit).unwrap_or(!lit.is_positive())
    }

    fn open_literals(&self, clause: ClauseId) -> impl Iterator<Item = Lit> {
        let literals = self.clauses.clause(clause).iter().copied();
        literals.filter(|&lit| self.clauses.value(lit).is_none())
    }

    /// The clauses that don't hold yet, sorted by a number that connected ones share.
    fn parts(&self, budget: &Budget) -> Result<Vec<(u32, ClauseId)>, Stop> {
        let mut connected = UnionFind::<u32>::new(self.clauses.variables());
        let mut parts = Vec::new();
        for clause in self.clauses.clause_ids() {
            budget.spend(self.clauses.clause(clause).len())?;
            if !self.clauses.satisfies(self.clauses.clause(clause)) {
                let mut variables = self.open_literals(clause).map(|lit| lit.variable() as u32);
                let first = variables.next().expect("no clause is false");
                variables.for_each(|other| _ = connected.union(first, other));
                parts.push((first, clause));
            }
        }
        for (variable, _) in &mut parts {
            *variable = connected.find_mut(*variable);
        }
        parts.sort_unstable();
        Ok(parts)
    }

    /// Never takes back a choice that propagation accepted. Leaves nothing behind if it fails.
    fn solve_greedily(&mut self, part: &[ClauseId], budget: &Budget) -> Result<bool, Stop> {
        let literals = part.iter().flat_map(|&clause| self.open_literals(clause));
        let mut variables: Vec<_> = literals.map(|l| l.with_value(l.is_positive())).collect();
        variables.sort_unstable();
        variables.dedup();
        let clauses = &mut self.clauses;
        let (start, mut visits) = (clauses.mark(), 0);
        clauses.take_work();
        for variable in variables {
            let mark = clauses.mark();
            let is_assigned = clauses.assume(!variable) || {
                clauses.undo(mark);
                clauses.assume(variable)
            };
            let work = clauses.take_work();
            budget.spend(work + 1)?;
            visits += work;
            if !is_assigned || visits > GREEDY_VISITS * part.len() {
                clauses.undo(start);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn search(&mut self, part: &[ClauseId], budget: &Budget) -> Result<bool, Stop> {
        budget.reserve(SEARCH_BYTES_PER_CLAUSE * part.len() as u64)?;
        let mut solver = Batsat::new(budget);
        let (mut copies, mut copied) = (FxHashMap::default(), Vec::new());
        for &clause in part {
            copied.clear();
            for lit in self.open_literals(clause) {
                let copy = copies.entry(lit.with_value(lit.is_positive()));
                copied.push(
                    copy.or_insert_with(|| solver.fresh())
                        .with_value(lit.is_positive()),
                );
            }
            solver.add(&copied);
            budget.spend(10 * copied.len())?;
        }
        if !solver.solve(&[])? {
            return Ok(false);
        }
        for (variable, copy) in copies {
            let is_consistent = self.clauses.assume(variable.with_value(solver.value(copy)));
            assert!(is_consistent, "a solution survives propagation");
        }
        Ok(true)
    }

    /// Follows the false literals of contradictory clauses back to their reasons.
    fn blame(&self, mut pending: Vec<ClauseId>) -> Blame {
        let mut variables = FixedBitSet::with_capacity(self.clauses.variables());
        let mut slots = FixedBitSet::new();
        while let Some(clause) = pending.pop() {
            if self.slots[clause.index()] != NO_SLOT {
                slots.grow_and_insert(self.slots[clause.index()] as usize);
            }
            for &lit in self.clauses.clause(clause) {
                if !variables.put(lit.variable()) {
                    pending.extend(self.clauses.reason(lit));
                }
            }
        }
        let slots = slots.ones().collect();
        Blame { variables, slots }
    }
}
