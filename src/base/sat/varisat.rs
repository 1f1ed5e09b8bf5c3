//! varisat, which has no timeout: it is stopped by a proof writer that fails.

use std::io;

use varisat::{ExtendFormula, ProofFormat};

use super::{Clauses, Lit, Solver};
use crate::base::budget::{Budget, Stop};

const WORK_PER_PROOF_BYTE: usize = 8;

pub struct Varisat {
    solver: varisat::Solver<'static>,
    budget: Budget,
    variables: i32,
    clause: Vec<varisat::Lit>,
    model: Vec<bool>,
    /// Once stopped, varisat panics if it is used again.
    stopped: Option<Stop>,
}

struct Meter(Budget);

impl io::Write for Meter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .spend(bytes.len() * WORK_PER_PROOF_BYTE)
            .map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Varisat {
    pub fn new(budget: &Budget) -> Self {
        let mut solver = varisat::Solver::new();
        solver.write_proof(Meter(budget.clone()), ProofFormat::Varisat);
        Self {
            solver,
            budget: budget.clone(),
            variables: 0,
            clause: Vec::new(),
            model: Vec::new(),
            stopped: None,
        }
    }
}

fn convert(lit: &Lit) -> varisat::Lit {
    varisat::Lit::from_dimacs(lit.to_dimacs() as isize)
}

impl Clauses for Varisat {
    fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_dimacs(self.variables)
    }

    fn add(&mut self, clause: &[Lit]) {
        if self.stopped.is_none() {
            self.clause.clear();
            self.clause.extend(clause.iter().map(convert));
            self.solver.add_clause(&self.clause);
        }
    }
}

impl Solver for Varisat {
    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        if let Some(stop) = self.stopped.or(self.budget.check().err()) {
            self.stopped = Some(stop);
            return Err(stop);
        }
        let assumptions: Vec<_> = assumptions.iter().map(convert).collect();
        self.solver.assume(&assumptions);
        let Ok(satisfiable) = self.solver.solve() else {
            let stop = self.budget.check().err().unwrap_or(Stop::Memory);
            self.stopped = Some(stop);
            return Err(stop);
        };
        if satisfiable {
            self.model = vec![false; self.variables as usize];
            for lit in self.solver.model().unwrap_or_default() {
                self.model[lit.index()] = lit.is_positive();
            }
        }
        Ok(satisfiable)
    }

    fn value(&self, lit: Lit) -> bool {
        self.model.get(lit.variable()).is_some_and(|&value| value) == lit.is_positive()
    }

    fn core(&self) -> Vec<Lit> {
        let core = self.solver.failed_core().unwrap_or_default();
        core.iter()
            .map(|lit| Lit::from_dimacs(lit.to_dimacs() as i32))
            .collect()
    }
}
