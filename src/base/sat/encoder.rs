//! A solver that is asked about gates.

use super::{Batsat, Clauses, Lit, Solver, Tseitin};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{Circuit, Gate, conjuncts, disjuncts};

pub struct Encoder<C = Batsat> {
    tseitin: Tseitin<C>,
    budget: Budget,
}

impl<C: Clauses> Encoder<C> {
    pub fn over(solver: C, budget: &Budget) -> Self {
        Self {
            tseitin: Tseitin::new(solver, true),
            budget: budget.clone(),
        }
    }

    pub fn solver(&mut self) -> &mut C {
        &mut self.tseitin.clauses
    }

    /// A literal that equals the gate.
    pub fn literal(&mut self, circuit: &Circuit, gate: Gate) -> Result<Lit, Stop> {
        let before = self.tseitin.gates();
        let literal = self.tseitin.implying(circuit, gate);
        self.budget.spend(50 * (self.tseitin.gates() - before))?;
        Ok(literal)
    }

    pub fn literals(&mut self, circuit: &Circuit, gates: &[Gate]) -> Result<Vec<Lit>, Stop> {
        gates
            .iter()
            .map(|&gate| self.literal(circuit, gate))
            .collect()
    }

    /// Assumptions that say that the gate holds.
    pub fn assumptions(&mut self, circuit: &Circuit, gate: Gate) -> Result<Vec<Lit>, Stop> {
        self.literals(circuit, &conjuncts(circuit, gate))
    }

    /// Makes the gate hold, always or whenever `switch` does.
    pub fn require(
        &mut self,
        circuit: &Circuit,
        switch: Option<Lit>,
        gate: Gate,
    ) -> Result<(), Stop> {
        for part in conjuncts(circuit, gate) {
            let mut clause = self.literals(circuit, &disjuncts(circuit, part))?;
            clause.extend(switch.map(|switch| !switch));
            self.budget.spend(20 + 5 * clause.len())?;
            self.solver().add(&clause);
        }
        Ok(())
    }
}

impl Encoder {
    pub fn new(budget: &Budget) -> Self {
        Self::over(Batsat::new(budget), budget)
    }

    /// Makes the solver try first to satisfy an input, or its negation, unless it has met that.
    pub fn prefer(&mut self, input: Gate) {
        if self.tseitin.known(input).is_none() {
            let literal = self.solver().fresh_leaning(true);
            self.tseitin.bind(input, literal);
        }
    }

    /// The literal's value in the last model.
    pub fn value(&self, literal: Lit) -> bool {
        self.tseitin.clauses.value(literal)
    }

    /// Likewise for a gate; false if the solver has never seen it.
    pub fn holds(&self, gate: Gate) -> bool {
        self.tseitin
            .known(gate)
            .is_some_and(|literal| self.value(literal))
    }
}
