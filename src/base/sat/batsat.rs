//! batsat, for work that needs many small calls or reliable cores.

use std::cell::Cell;

use batsat::{Callbacks, SolverInterface, lbool};

use super::{Clauses, Lit, Solver};
use crate::base::budget::{Budget, Stop};

const WORK_PER_DECISION: usize = 100;

pub struct Batsat {
    solver: batsat::Solver<Meter>,
    variables: Vec<batsat::Var>,
    clause: Vec<batsat::Lit>,
}

struct Meter {
    budget: Budget,
    stopped: Cell<Option<Stop>>,
    /// The learnt clauses, if they are recorded.
    lemmas: Option<Vec<Vec<i32>>>,
}

fn to_dimacs(lit: &batsat::Lit) -> i32 {
    let number = lit.var().idx() as i32 + 1;
    if lit.sign() { number } else { -number }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], _: batsat::ClauseKind) {
        if let Some(lemmas) = &mut self.lemmas {
            lemmas.push(clause.iter().map(to_dimacs).collect());
        }
    }

    fn stop(&self) -> bool {
        if self.stopped.get().is_none() {
            self.stopped.set(self.budget.spend(WORK_PER_DECISION).err());
        }
        self.stopped.get().is_some()
    }
}

impl Batsat {
    pub fn new(budget: &Budget) -> Self {
        let meter = Meter {
            budget: budget.clone(),
            stopped: Cell::new(None),
            lemmas: None,
        };
        Self {
            solver: batsat::Solver::new(Default::default(), meter),
            variables: Vec::new(),
            clause: Vec::new(),
        }
    }

    /// A solver that keeps every clause that it learns. Each follows by unit propagation.
    pub fn recording(budget: &Budget) -> Self {
        let mut solver = Self::new(budget);
        solver.solver.cb_mut().lemmas = Some(Vec::new());
        solver
    }

    /// The clauses learnt since the last call.
    pub fn take_lemmas(&mut self) -> Vec<Vec<i32>> {
        let lemmas = self.solver.cb_mut().lemmas.as_mut();
        lemmas.map(std::mem::take).unwrap_or_default()
    }

    fn convert(&self, lit: Lit) -> batsat::Lit {
        batsat::Lit::new(self.variables[lit.variable()], lit.is_positive())
    }
}

/// Variables that steer the search.
impl Batsat {
    /// A variable that every decision sets to this value.
    pub fn fresh_leaning(&mut self, value: bool) -> Lit {
        self.fresh_with(lbool::new(value), true)
    }

    /// A variable that is never decided. It must follow from the others by propagation, or else
    /// the clauses must allow it to stay false.
    pub fn fresh_passive(&mut self) -> Lit {
        self.fresh_with(lbool::UNDEF, false)
    }

    fn fresh_with(&mut self, polarity: lbool, decided: bool) -> Lit {
        self.variables.push(self.solver.new_var(polarity, decided));
        Lit::from_dimacs(self.variables.len() as i32)
    }
}

impl Clauses for Batsat {
    fn fresh(&mut self) -> Lit {
        self.variables.push(self.solver.new_var_default());
        Lit::from_dimacs(self.variables.len() as i32)
    }

    fn fresh_defined(&mut self) -> Lit {
        self.fresh_passive()
    }

    fn add(&mut self, clause: &[Lit]) {
        self.clause.clear();
        for &lit in clause {
            self.clause.push(self.convert(lit));
        }
        self.solver.add_clause_reuse(&mut self.clause);
    }
}

impl Solver for Batsat {
    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        let assumptions: Vec<_> = assumptions.iter().map(|&lit| self.convert(lit)).collect();
        let answer = self.solver.solve_limited(&assumptions);
        match self.solver.cb().stopped.get() {
            Some(stop) => Err(stop),
            None if answer == lbool::UNDEF => Err(Stop::Work),
            None => Ok(answer == lbool::TRUE),
        }
    }

    fn value(&self, lit: Lit) -> bool {
        let value = self.solver.get_model().get(lit.variable());
        (value == Some(&lbool::TRUE)) == lit.is_positive()
    }

    fn core(&self) -> Vec<Lit> {
        // batsat gives the conflict clause, which holds the assumptions negated.
        let conflict = self.solver.unsat_core().iter();
        conflict
            .map(|lit| !Lit::from_dimacs(to_dimacs(lit)))
            .collect()
    }
}
