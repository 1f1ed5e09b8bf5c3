//! From a rational point towards an integer one, in a way that ends.
//!
//! Only bounded variables are branched on. Once they are integers, either the equations have an
//! integer solution with those values, which a ray lifts into the bounds, or a congruence says
//! which of the values to question.

use super::branch::{Branch, Halt};
use super::cone::Cone;
use super::lattice::{self, Freedom, Lattice};
use super::lemma::Reason;
use super::linear::{Equation, Terms};
use super::number::Int;
use crate::base::budget::{Budget, Stop};

impl Branch {
    /// The system's variables whose values are not integers, in order.
    pub fn fractional(&self) -> Vec<usize> {
        let is_fractional = |&v: &usize| !self.simplex.tableau.value(v).is_integer();
        (0..self.variables).filter(is_fractional).collect()
    }

    /// The nearest integers to the system's variables.
    pub fn rounded(&self) -> Vec<Int> {
        let values = (0..self.variables).map(|variable| self.simplex.tableau.value(variable));
        values.map(|value| value.nearest()).collect()
    }

    fn lattice(
        &self,
        freedom: impl Fn(usize) -> Freedom,
        budget: &Budget,
    ) -> Result<Lattice, Stop> {
        let rows = &self.simplex.tableau.rows()[..self.rows];
        lattice::solve(rows, self.rounded(), freedom, budget)
    }

    /// A number that divides the difference in cost between any two solutions.
    pub fn stride(&self, costs: Terms, budget: &Budget) -> Result<Int, Stop> {
        match self.lattice(|_| Freedom::Loose, budget)? {
            Lattice::Solvable(solutions) => solutions.stride(costs, budget),
            Lattice::Unsolvable { .. } => Ok(Int::ZERO),
        }
    }

    /// Fails if the equations have no integer solution, whatever the signs.
    pub fn test_divisibility(&mut self, budget: &Budget) -> Result<(), Halt> {
        let freedom = |variable| match self.simplex.range(variable).is_fixed() {
            true => Freedom::Held,
            false => Freedom::Loose,
        };
        match self.lattice(freedom, budget)? {
            Lattice::Solvable(_) => Ok(()),
            Lattice::Unsolvable { equation, modulus } => self.question(equation, modulus),
        }
    }

    /// Narrows a variable whose value makes the congruence fail, or fails if all are fixed.
    fn question(&mut self, equation: Equation, modulus: Int) -> Result<(), Halt> {
        let blamed = equation.terms.iter().filter(|(_, by)| !modulus.divides(by));
        let mut cases = Vec::new();
        for &(variable, _) in blamed {
            let range = self.simplex.range(variable);
            if !range.is_fixed() {
                let value = self.simplex.tableau.value(variable).floor();
                let case = match value == range.lower.value {
                    true => self.at_most(vec![variable], value),
                    false => (self.at_most(vec![variable], &value - &Int::ONE)).opposite(),
                };
                self.trail.decide(case);
                return Ok(());
            }
            cases.extend(range.lower.reason);
            cases.extend(range.upper.as_ref().and_then(|upper| upper.reason));
        }
        cases.sort_unstable();
        cases.dedup();
        let reason = Reason::Divisibility(equation, modulus);
        Err(self.trail.record(cases, reason).into())
    }

    /// Branches on a variable whose value is not an integer, the nearer side first. But a fraction
    /// of a flow goes up: forbidding it would only move it to the next arc.
    pub fn round(&mut self, variable: usize) {
        let value = self.simplex.tableau.value(variable);
        let floor = value.floor();
        let rises = floor.is_zero() || value.nearest() != floor;
        let case = self.at_most(vec![variable], floor);
        self.trail
            .decide(if rises { case.opposite() } else { case });
    }

    /// An integer point within the bounds, given that the bounded variables are integers. Without
    /// one, it has branched.
    pub fn pump(&mut self, cone: Cone, budget: &Budget) -> Result<Option<Vec<Int>>, Halt> {
        let freedom = |variable| match self.simplex.tableau.is_basic(variable) {
            _ if cone.is_bounded[variable] => Freedom::Held,
            true => Freedom::Loose,
            false => Freedom::Stiff,
        };
        match self.lattice(freedom, budget)? {
            Lattice::Solvable(solutions) => {
                let mut point = solutions.point(budget)?;
                cone.lift(&mut point, &self.simplex, budget)?;
                Ok(Some(point))
            }
            Lattice::Unsolvable { equation, modulus } => {
                self.question(equation, modulus).map(|()| None)
            }
        }
    }
}
