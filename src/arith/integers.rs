//! From a rational point towards an integer one, in a way that ends.
//!
//! Only bounded variables are branched on. Once they are integers, either the equations have an
//! integer solution with those values, which a ray lifts into the bounds, or a congruence says
//! which of the values to question.

use super::branch::{Branch, Halt};
use super::cone::Cone;
use super::lattice::{self, Lattice};
use super::lemma::Reason;
use super::linear::Equation;
use super::number::Int;
use crate::budget::Budget;

impl Branch {
    /// The system's variables whose values are not integers, in order.
    pub fn fractional(&self) -> Vec<usize> {
        let lines = self.simplex.tableau.lines().iter();
        let lines = lines.filter(|l| l.basic < self.variables && !l.scale.divides(&l.value));
        let mut variables: Vec<usize> = lines.map(|line| line.basic).collect();
        variables.sort_unstable();
        variables
    }

    fn is_fixed(&self, variable: usize) -> bool {
        variable < self.variables && self.simplex.range(variable).is_fixed()
    }

    /// Fails if the equations have no integer solution, whatever the signs.
    pub fn test_divisibility(&mut self, budget: &Budget) -> Result<(), Halt> {
        match lattice::solve(
            &self.simplex.tableau,
            self.variables,
            |v| self.is_fixed(v),
            budget,
        )? {
            Lattice::Solvable(_) => Ok(()),
            Lattice::Unsolvable { equation, modulus } => self.question(equation, modulus),
        }
    }

    /// Narrows a variable whose value makes the congruence fail, or fails if all are fixed.
    fn question(&mut self, equation: Equation, modulus: Int) -> Result<(), Halt> {
        let equation = self.spelt_out(equation);
        let blamed = equation.terms.iter().filter(|(_, by)| !modulus.divides(by));
        let mut cases = Vec::new();
        for &(variable, _) in blamed {
            let range = self.simplex.range(variable);
            if !range.is_fixed() {
                let (numerator, denominator) = self.simplex.tableau.value(variable);
                let value = numerator / denominator;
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

    /// Branches on a variable whose value is not an integer, the nearer side first.
    pub fn round(&mut self, variable: usize) {
        let (numerator, denominator) = self.simplex.tableau.value(variable);
        let floor = numerator.floor(denominator);
        let rises = numerator.nearest(denominator) != floor;
        let case = self.at_most(vec![variable], floor);
        self.trail
            .decide(if rises { case.opposite() } else { case });
    }

    /// An integer point within the bounds, given that the bounded variables are integers. Without
    /// one, it has branched.
    pub fn pump(&mut self, cone: Cone, budget: &Budget) -> Result<Option<Vec<Int>>, Halt> {
        let tableau = &self.simplex.tableau;
        let is_held = |variable| cone.is_bounded.get(variable) == Some(&true);
        match lattice::solve(tableau, self.variables, is_held, budget)? {
            Lattice::Solvable(steps) => {
                let mut point = lattice::point(tableau, &steps, budget)?;
                cone.lift(&mut point, &self.simplex, budget)?;
                point.truncate(self.variables);
                Ok(Some(point))
            }
            Lattice::Unsolvable { equation, modulus } => {
                self.question(equation, modulus).map(|()| None)
            }
        }
    }
}
