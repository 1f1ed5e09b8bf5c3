//! Gates as clauses of a SAT solver.

use super::gates::{conjuncts, disjuncts};
use crate::budget::{Budget, Stop};
use crate::sat::{Batsat, Clauses, Lit, Solver};
use crate::wda::{Circuit, Gate, Logic};

pub struct Encoder {
    pub solver: Batsat,
    /// By node: a literal that equals it.
    literals: Vec<Option<Lit>>,
    budget: Budget,
}

impl Encoder {
    pub fn new(budget: &Budget) -> Self {
        Self {
            solver: Batsat::new(budget),
            literals: Vec::new(),
            budget: budget.clone(),
        }
    }

    /// The gate's literal, if it has one yet.
    pub fn known(&self, gate: Gate) -> Option<Lit> {
        let literal = (*self.literals.get(gate.node())?)?;
        Some(literal.with_value(!gate.is_negated()))
    }

    fn record(&mut self, gate: Gate, literal: Lit) {
        if self.literals.len() <= gate.node() {
            self.literals.resize(gate.node() + 1, None);
        }
        self.literals[gate.node()] = Some(literal.with_value(!gate.is_negated()));
    }

    /// Makes the solver try first to satisfy an input, or its negation, that has no literal yet.
    pub fn prefer(&mut self, input: Gate) {
        let literal = self.solver.fresh_leaning(true);
        self.record(input, literal);
    }

    pub fn literal(&mut self, circuit: &Circuit, root: Gate) -> Result<Lit, Stop> {
        let mut pending = Vec::new();
        loop {
            if let Some(literal) = self.known(root) {
                return Ok(literal);
            }
            let gate = pending.pop().unwrap_or(root).positive();
            if self.known(gate).is_some() {
                continue;
            }
            let inputs = circuit.logic(gate).inputs();
            self.budget.spend(10 + 10 * inputs.len())?;
            let literals: Option<Vec<_>> = inputs.iter().map(|&input| self.known(input)).collect();
            match literals {
                Some(literals) => self.define(gate, circuit.logic(gate), &literals),
                None => pending.extend([gate].iter().chain(inputs)),
            }
        }
    }

    fn define(&mut self, gate: Gate, logic: &Logic, inputs: &[Lit]) {
        let output = match logic {
            Logic::Input(..) => self.solver.fresh(),
            _ => self.solver.fresh_passive(),
        };
        self.record(gate, output);
        match logic {
            Logic::Input(..) => {}
            Logic::True | Logic::And(_) => {
                let mut some_fails = vec![output];
                for &input in inputs {
                    self.solver.add(&[!output, input]);
                    some_fails.push(!input);
                }
                self.solver.add(&some_fails);
            }
            Logic::Xor(_) => {
                for a in [inputs[0], !inputs[0]] {
                    let output = output.with_value(a == inputs[0]);
                    self.solver.add(&[!a, !inputs[1], !output]);
                    self.solver.add(&[!a, inputs[1], output]);
                }
            }
        }
    }

    pub fn literals(&mut self, circuit: &Circuit, gates: &[Gate]) -> Result<Vec<Lit>, Stop> {
        let gates = gates.iter();
        gates.map(|&gate| self.literal(circuit, gate)).collect()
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
            self.solver.add(&clause);
        }
        Ok(())
    }

    /// The gate's value in the last model; false if the solver has never seen it.
    pub fn holds(&self, gate: Gate) -> bool {
        let literal = self.known(gate);
        literal.is_some_and(|literal| self.solver.value(literal))
    }
}
