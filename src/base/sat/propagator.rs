//! Unit propagation and nothing more, in a few bytes per literal, for very many easy clauses.
//!
//! Each clause is watched at its first two literals, and the watches of a literal form a linked
//! list. Between calls, everything that follows from the trail has been propagated.

use super::{Clauses, Lit};

const NONE: u32 = u32::MAX;

/// A stored clause, numbered in the order of arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClauseId(u32);

impl ClauseId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Propagator {
    literals: Vec<Lit>,
    /// By clause, where its literals end.
    ends: Vec<u32>,
    /// By watch, which is twice the clause plus 0 or 1: the next watch of that literal.
    next_watch: Vec<u32>,
    /// By variable and sign.
    first_watch: Vec<[u32; 2]>,
    values: Vec<Option<bool>>,
    reasons: Vec<u32>,
    trail: Vec<Lit>,
    conflict: Option<ClauseId>,
    work: usize,
    scratch: Vec<Lit>,
}

impl Clauses for Propagator {
    fn fresh(&mut self) -> Lit {
        self.values.push(None);
        self.reasons.push(NONE);
        self.first_watch.push([NONE; 2]);
        Lit::from_dimacs(self.values.len() as i32)
    }

    /// A clause that holds already is dropped, so no assumption may be undone after this.
    fn add(&mut self, clause: &[Lit]) {
        if self.conflict.is_some() || self.satisfies(clause) {
            return;
        }
        let mut lits = std::mem::take(&mut self.scratch);
        lits.extend(clause);
        lits.sort_unstable_by_key(|&lit| (self.value(lit).is_some(), lit));
        lits.dedup();
        let open = lits.partition_point(|&lit| self.value(lit).is_none());
        let id = ClauseId(self.ends.len() as u32);
        self.literals.extend(&lits);
        self.ends.push(self.literals.len() as u32);
        self.next_watch.extend([NONE; 2]);
        match open {
            0 => self.conflict = Some(id),
            1 => self.conflict = self.propagate(lits[0], id.0),
            _ => (0..2).for_each(|side| self.watch(lits[side as usize], 2 * id.0 + side)),
        }
        lits.clear();
        self.scratch = lits;
    }
}

impl Propagator {
    pub fn variables(&self) -> usize {
        self.values.len()
    }

    pub fn clause_ids(&self) -> impl ExactSizeIterator<Item = ClauseId> + use<> {
        (0..self.ends.len() as u32).map(ClauseId)
    }

    pub fn clause(&self, id: ClauseId) -> &[Lit] {
        &self.literals[self.range(id)]
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.variable()].map(|value| value == lit.is_positive())
    }

    pub fn satisfies(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|&lit| self.value(lit) == Some(true))
    }

    /// A clause that propagation made false with nothing assumed.
    pub fn conflict(&self) -> Option<ClauseId> {
        self.conflict
    }

    /// The clause that forced the literal's variable.
    pub fn reason(&self, lit: Lit) -> Option<ClauseId> {
        let reason = self.reasons[lit.variable()];
        (reason != NONE).then_some(ClauseId(reason))
    }

    /// Makes the literal true. After `false`, a conflict, the caller must [`Self::undo`].
    #[must_use]
    pub fn assume(&mut self, lit: Lit) -> bool {
        (self.value(lit)).unwrap_or_else(|| self.propagate(lit, NONE).is_none())
    }

    /// A point that [`Self::undo`] can return to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for lit in self.trail.drain(mark..) {
            self.values[lit.variable()] = None;
            self.reasons[lit.variable()] = NONE;
        }
    }

    /// The number of watches visited since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn range(&self, id: ClauseId) -> std::ops::Range<usize> {
        let start = id.index().checked_sub(1).map_or(0, |i| self.ends[i]);
        start as usize..self.ends[id.index()] as usize
    }

    fn watches_of(&mut self, lit: Lit) -> &mut u32 {
        &mut self.first_watch[lit.variable()][usize::from(lit.is_positive())]
    }

    fn watch(&mut self, lit: Lit, watch: u32) {
        self.next_watch[watch as usize] = std::mem::replace(self.watches_of(lit), watch);
    }

    fn assign(&mut self, lit: Lit, reason: u32) {
        self.values[lit.variable()] = Some(lit.is_positive());
        self.reasons[lit.variable()] = reason;
        self.trail.push(lit);
    }

    fn propagate(&mut self, lit: Lit, reason: u32) -> Option<ClauseId> {
        let (mut done, mut conflict) = (self.trail.len(), None);
        self.assign(lit, reason);
        while let (Some(&assigned), None) = (self.trail.get(done), conflict) {
            done += 1;
            let mut watch = std::mem::replace(self.watches_of(!assigned), NONE);
            while watch != NONE {
                let next = self.next_watch[watch as usize];
                conflict = conflict.or(self.visit(watch));
                watch = next;
            }
        }
        conflict
    }

    /// Puts a watch whose literal is false back on a list. Returns its clause if that is false.
    fn visit(&mut self, watch: u32) -> Option<ClauseId> {
        self.work += 1;
        let (id, side) = (ClauseId(watch / 2), watch as usize % 2);
        let range = self.range(id);
        let (mine, other) = (range.start + side, self.literals[range.start + 1 - side]);
        let mut conflict = None;
        if self.value(other) != Some(true) {
            let mut rest = range.start + 2..range.end;
            match rest.find(|&at| self.value(self.literals[at]) != Some(false)) {
                Some(replacement) => self.literals.swap(mine, replacement),
                None if self.value(other).is_none() => self.assign(other, id.0),
                None => conflict = Some(id),
            }
        }
        self.watch(self.literals[mine], watch);
        conflict
    }
}
