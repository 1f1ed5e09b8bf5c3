//! The recession cone: the directions in which a solution can grow for ever.

use super::number::Int;
use super::simplex::{Bound, Range, Simplex};
use crate::budget::{Budget, Stop};

pub struct Cone {
    rays: Simplex,
    /// By variable.
    pub is_bounded: Vec<bool>,
}

fn at_least(value: Int) -> Range {
    let reason = None;
    Range {
        lower: Bound { value, reason },
        upper: None,
    }
}

impl Cone {
    /// Asks for a ray that raises all of the first `variables`. Each refusal is a sum of them that
    /// no ray can raise, and those are then left at zero.
    pub fn new(simplex: &Simplex, variables: usize, budget: &Budget) -> Result<Self, Stop> {
        let size = simplex.tableau.size();
        budget.reserve(32 * size as u64)?;
        budget.spend(2 * size)?;
        let mut rays = simplex.recession_cone();
        for variable in 0..variables {
            if rays.range(variable).upper.is_none() {
                rays.confine(variable, at_least(Int::ONE));
            }
        }
        while let Some(equation) = rays.repair(budget)? {
            for (variable, _) in equation.terms {
                budget.spend(1 + rays.tableau.height(variable))?;
                let (lower, upper) = (Bound::default(), Some(Bound::default()));
                rays.confine(variable, Range { lower, upper });
            }
        }
        let is_bounded = (0..variables).map(|v| rays.range(v).is_fixed()).collect();
        Ok(Self { rays, is_bounded })
    }

    /// Adds enough of a cheap ray to bring `point` within the bounds of `simplex`. Its bounded
    /// variables must be within them already.
    pub fn lift(
        mut self,
        point: &mut [Int],
        simplex: &Simplex,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let lacks: Vec<Int> = (point.iter().enumerate())
            .map(|(variable, value)| (&simplex.range(variable).lower.value - value).max(Int::ZERO))
            .collect();
        for (variable, lack) in lacks.iter().enumerate() {
            if !self.rays.range(variable).is_fixed() {
                self.rays.confine(variable, at_least(lack.clone()));
            }
        }
        let refusal = self.rays.repair(budget)?;
        assert!(refusal.is_none(), "a ray raises every unbounded variable");
        self.rays.minimise(budget)?;

        let tableau = &self.rays.tableau;
        let mut common = Int::ONE;
        for line in tableau.lines() {
            let denominator = &line.scale / &line.scale.gcd(&line.value);
            common *= &(&denominator / &denominator.gcd(&common));
            budget.spend(4 * common.work())?;
        }
        let scaled = |(numerator, denominator): (&Int, &Int)| &(numerator * &common) / denominator;
        let ray: Vec<Int> = (0..point.len()).map(|v| scaled(tableau.value(v))).collect();
        let divisor = Int::ZERO.gcd_with(&ray).max(Int::ONE);
        let needs = lacks.iter().zip(&ray).filter(|(lack, _)| !lack.is_zero());
        let times = needs
            .map(|(lack, step)| lack.ceiling(&(step / &divisor)))
            .max();
        let times = times.unwrap_or_default();
        for (value, step) in point.iter_mut().zip(&ray) {
            *value += &(step / &divisor) * &times;
        }
        Ok(())
    }
}
