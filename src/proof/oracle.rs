//! Whom a checker asks whether clauses contradict each other.
//!
//! Right after a search, that is a SAT solver. For a certificate it is unit propagation, helped by
//! the clauses that a solver learnt while it answered the same questions (RUP).

use super::{Checked, ensure};
use crate::base::budget::Budget;
use crate::base::sat::{Batsat, Clauses, Lit, Propagator, Solver};

/// By question, clauses with literals numbered as in DIMACS.
pub type Hints = Vec<Vec<Vec<i32>>>;

pub trait Oracle {
    type Clauses: Clauses;

    /// An empty set of clauses.
    fn clauses(&self, budget: &Budget) -> Self::Clauses;

    /// Whether the clauses rule the assumptions out.
    fn refutes(
        &mut self,
        clauses: &mut Self::Clauses,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Checked<bool>;
}

/// A solver, which adds its hints to the list if there is one.
impl Oracle for Option<&mut Hints> {
    type Clauses = Batsat;

    fn clauses(&self, budget: &Budget) -> Batsat {
        match self {
            Some(_) => Batsat::recording(budget),
            None => Batsat::new(budget),
        }
    }

    fn refutes(&mut self, solver: &mut Batsat, assumptions: &[Lit], _: &Budget) -> Checked<bool> {
        let is_possible = solver.solve(assumptions)?;
        self.iter_mut()
            .for_each(|hints| hints.push(solver.take_lemmas()));
        Ok(!is_possible)
    }
}

/// The hints that have not been used yet.
impl Oracle for std::slice::Iter<'_, Vec<Vec<i32>>> {
    type Clauses = Propagator;

    fn clauses(&self, _: &Budget) -> Propagator {
        Propagator::default()
    }

    fn refutes(
        &mut self,
        known: &mut Propagator,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Checked<bool> {
        let variables = 1..=known.variables();
        for hint in self.next().into_iter().flatten() {
            let exists = |number: &i32| variables.contains(&(number.unsigned_abs() as usize));
            ensure(
                hint.iter().all(exists),
                "a hint names a variable that the clauses don't have",
            )?;
            let clause = Vec::from_iter(hint.iter().copied().map(Lit::from_dimacs));
            ensure(
                clashes(known, clause.iter().map(|&lit| !lit)),
                "a hint doesn't follow from the clauses before it",
            )?;
            known.add(&clause);
            budget.spend(clause.len() + known.take_work() + 1)?;
        }
        Ok(clashes(known, assumptions.iter().copied()))
    }
}

fn clashes(known: &mut Propagator, mut assumptions: impl Iterator<Item = Lit>) -> bool {
    let mark = known.mark();
    let clashes = known.conflict().is_some() || !assumptions.all(|lit| known.assume(lit));
    known.undo(mark);
    clashes
}
