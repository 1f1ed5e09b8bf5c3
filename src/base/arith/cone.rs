//! The recession cone: the directions in which a solution can grow for ever.

use super::number::Int;
use super::range::{Bound, Range};
use super::ratio::Ratio;
use super::simplex::Simplex;
use crate::base::budget::{Budget, Stop};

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
        budget.reserve(200 * size as u64)?;
        budget.spend(4 * size)?;
        let mut rays = simplex.recession_cone();
        for variable in 0..variables {
            if rays.range(variable).upper.is_none() {
                rays.confine(variable, at_least(Int::ONE));
            }
        }
        while let Some(equation) = rays.repair(budget)? {
            for (variable, _) in equation.terms {
                rays.confine(variable, Range::zero());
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
        let mut values = point.to_vec();
        values.resize(simplex.cost, Int::ZERO);
        values.extend(simplex.tableau.sums_at(simplex.cost, point));
        let lacks: Vec<Int> = (values.iter().enumerate())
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

        let values = || (0..lacks.len()).map(|variable| self.rays.tableau.value(variable));
        let common = Ratio::common_denominator(values());
        budget.spend(4 * lacks.len() * common.work())?;
        let ray: Vec<Int> = values().map(|value| value.scaled(&common)).collect();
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
