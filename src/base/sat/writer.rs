//! Where the encodings put their clauses: constants are folded, and the size is paid for.

use super::{Clauses, Lit};
use crate::base::budget::{Budget, Stop};

const WORK_PER_CLAUSE: usize = 12;
/// Estimates of what a solver allocates.
const BYTES_PER_VARIABLE: u64 = 160;
const BYTES_PER_CLAUSE: u64 = 64;
/// Other engines share the process, and must not run out of memory because of this one.
const MOST_BYTES: u64 = 900 << 20;
const COMPACTNESS: u64 = 12;
const LONGEST_DISJUNCTION: usize = 32;

/// The literal that a [`ClauseWriter`] keeps true, or its negation.
pub fn constant(value: bool) -> Lit {
    Lit::from_dimacs(1).with_value(value)
}

/// Clauses kept as a list.
#[derive(Clone, Debug, Default)]
pub struct Cnf {
    variables: usize,
    literals: Vec<Lit>,
    ends: Vec<usize>,
}

impl Cnf {
    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn clauses(&self) -> impl ExactSizeIterator<Item = &[Lit]> {
        (0..self.ends.len()).map(|index| {
            let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
            &self.literals[start..self.ends[index]]
        })
    }
}

impl Clauses for Cnf {
    fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_dimacs(self.variables as i32)
    }

    fn add(&mut self, clause: &[Lit]) {
        self.literals.extend_from_slice(clause);
        self.ends.push(self.literals.len());
    }
}

pub struct ClauseWriter<C> {
    pub target: C,
    pub budget: Budget,
    clause: Vec<Lit>,
    bytes: u64,
    most_bytes: u64,
    unpaid: usize,
}

impl<C: Clauses> Clauses for &mut ClauseWriter<C> {
    fn fresh(&mut self) -> Lit {
        ClauseWriter::fresh(self)
    }

    fn add(&mut self, clause: &[Lit]) {
        ClauseWriter::add(self, clause.iter().copied());
    }
}

impl<C: Clauses> ClauseWriter<C> {
    /// `target` must have no variables yet.
    pub fn new(mut target: C, budget: &Budget) -> Self {
        let truth = target.fresh();
        debug_assert_eq!(truth, constant(true));
        target.add(&[truth]);
        Self {
            target,
            budget: budget.clone(),
            clause: Vec::new(),
            bytes: 0,
            most_bytes: MOST_BYTES,
            unpaid: 0,
        }
    }

    /// For a target that needs far less memory than a solver.
    pub fn compact(mut self) -> Self {
        self.most_bytes *= COMPACTNESS;
        self
    }

    pub fn fresh(&mut self) -> Lit {
        self.bytes += BYTES_PER_VARIABLE;
        self.target.fresh()
    }

    pub fn fresh_many(&mut self, count: usize) -> Vec<Lit> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.unpaid += 1;
        self.clause.clear();
        for lit in clause {
            if lit == constant(true) {
                return;
            } else if lit != constant(false) {
                self.clause.push(lit);
            }
        }
        self.unpaid += WORK_PER_CLAUSE;
        self.bytes += BYTES_PER_CLAUSE;
        self.target.add(&self.clause);
    }

    /// Requires `a ↔ b` where `condition` holds.
    pub fn equal_if(&mut self, condition: Lit, a: Lit, b: Lit) {
        self.add([!condition, !a, b]);
        self.add([!condition, a, !b]);
    }

    /// A literal equivalent to `a ∧ b`.
    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        if a == constant(true) || b == constant(false) {
            return b;
        }
        if b == constant(true) || a == constant(false) {
            return a;
        }
        let both = self.fresh();
        self.add([!both, a]);
        self.add([!both, b]);
        self.add([both, !a, !b]);
        both
    }

    /// A literal that implies one of these. A long clause is slow to watch, so this builds a tree.
    pub fn implying_any(&mut self, mut lits: Vec<Lit>) -> Lit {
        if lits.contains(&constant(true)) {
            return constant(true);
        }
        while lits.len() > 1 {
            let groups = lits.chunks(LONGEST_DISJUNCTION).map(|group| {
                let any = self.fresh();
                self.add(group.iter().copied().chain([!any]));
                any
            });
            lits = groups.collect();
        }
        lits.pop().unwrap_or(constant(false))
    }

    pub fn at_most_one(mut self: &mut Self, lits: &[Lit]) {
        Clauses::at_most_one(&mut self, lits);
    }

    /// An estimate of the memory that a solver needs for the clauses so far.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Charges the budget for the clauses since the last call.
    pub fn pay(&mut self) -> Result<(), Stop> {
        if self.bytes > self.most_bytes {
            return Err(Stop::TooLarge("the propositional encoding"));
        }
        self.budget.spend(std::mem::take(&mut self.unpaid) + 1)
    }
}
