//! The solver from end to end.

use super::clauses::Clauses;
use super::echelon::Echelon;
use super::linear::{Equation, collected};
use super::presolve::Definitions;
use super::refutation::Refutation;
use super::search::{Outcome, Search};
use super::{Clause, Proof, Row, System};
use crate::base::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Feasibility {
    /// By variable.
    Feasible(Vec<u64>),
    Infeasible(Proof),
}

/// Finds natural numbers that satisfy the rows and clauses, or proves that there are none.
///
/// `cuts` is told which variables of a candidate, which may be rational, are not zero. It returns
/// clauses that the candidate violates, and they are appended to the system's. It has returned none
/// for the support of a solution.
pub fn solve(
    system: &mut System,
    cuts: &mut dyn FnMut(&[bool]) -> Vec<Clause>,
    budget: &Budget,
) -> Result<Feasibility, Stop> {
    let terms: usize = system.rows.iter().map(|row| row.terms.len()).sum();
    budget.reserve(100 * (terms + system.costs.len()) as u64)?;
    let equation = |row: &Row| budget.spend(2 * row.terms.len()).map(|()| row.into());
    let rows = system.rows.iter().map(equation);
    let rows = rows.collect::<Result<Vec<Equation>, _>>()?;
    let mut is_total = vec![false; system.costs.len()];
    for total in &system.totals {
        is_total[total.index()] = true;
    }

    let mut echelon = Echelon::new(is_total.len());
    let mut open = (0..rows.len()).collect();
    let definitions = Definitions::extract(&rows, &mut open, &mut is_total, &mut echelon, budget)?;
    let costs = system.costs.iter().map(|&cost| i64::from(cost).into());
    let costs = definitions
        .substitute(collected(costs.enumerate()), budget)?
        .terms;
    let presolved = open
        .iter()
        .map(|&row| Ok(echelon.reduce(&rows[row], None, budget)?.equation));
    let presolved = presolved.collect::<Result<_, Stop>>()?;
    let clauses = Clauses {
        list: &mut system.clauses,
        cuts,
        definitions: &definitions,
    };

    let mut search = Search::new(presolved, costs, is_total, clauses, budget)?;
    match search.run(budget)? {
        Outcome::Point(point) => {
            let mut point = search.shrink(point, budget)?;
            definitions.complete(&mut point, budget)?;
            let values = point.iter().map(|value| u64::try_from(value.big()).ok());
            let values: Option<_> = values.collect();
            Ok(Feasibility::Feasible(
                values.ok_or(Stop::TooLarge("the model"))?,
            ))
        }
        Outcome::Refuted(root) => {
            if let Some(absurd) = echelon.extend(&rows, &open, budget)? {
                return Ok(Feasibility::Infeasible(Refutation::at_once(absurd)));
            }
            let refutation = search.branch.refutation(root);
            let proof = refutation.proof(&mut echelon, &search.clauses, budget)?;
            Ok(Feasibility::Infeasible(proof))
        }
    }
}
