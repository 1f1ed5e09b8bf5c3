//! The solver from end to end.

use super::lemma::farkas_step;
use super::linear::{Equation, collected};
use super::number::Int;
use super::search::{Clauses, Outcome, Search, Violation};
use super::{Clause, Proof, System, Variable, basis};
use crate::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// By variable.
    Feasible(Vec<u64>),
    Infeasible(Proof),
}

struct Lazy<'a> {
    clauses: &'a mut Vec<Clause>,
    cuts: &'a mut dyn FnMut(&[bool]) -> Vec<Clause>,
}

impl Clauses for Lazy<'_> {
    fn violated(&mut self, support: &[bool], budget: &Budget) -> Result<Vec<Violation>, Stop> {
        let is_used = |group: &Vec<Variable>| group.iter().any(|v| support[v.index()]);
        let members = |group: &Vec<Variable>| {
            let mut members: Vec<usize> = group.iter().map(|v| v.index()).collect();
            members.sort_unstable();
            members.dedup();
            members
        };
        let mut violations = Vec::new();
        let mut index = 0;
        loop {
            while let Some(clause) = self.clauses.get(index) {
                budget.spend(2 + clause.conclusion.len() / 4)?;
                if clause.premises.iter().all(is_used) && !is_used(&clause.conclusion) {
                    let mut groups: Vec<_> =
                        clause.premises.iter().map(|p| (members(p), true)).collect();
                    if !clause.conclusion.is_empty() {
                        groups.push((members(&clause.conclusion), false));
                    }
                    violations.push(Violation {
                        clause: index,
                        groups,
                    });
                }
                index += 1;
            }
            if !violations.is_empty() {
                return Ok(violations);
            }
            self.clauses.extend((self.cuts)(support));
            if index == self.clauses.len() {
                return Ok(violations);
            }
        }
    }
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
) -> Result<Answer, Stop> {
    let rows: Vec<Equation> = system.rows.iter().map(Equation::from).collect();
    let costs: Vec<Int> = system.costs.iter().map(|&c| i64::from(c).into()).collect();
    let mut echelon = match basis::eliminate(&rows, &costs, budget)? {
        Ok(echelon) => echelon,
        Err(multipliers) => {
            let steps = vec![farkas_step(multipliers, Vec::new())];
            return Ok(Answer::Infeasible(Proof {
                steps,
                ..Proof::default()
            }));
        }
    };
    let mut is_total = vec![false; costs.len()];
    system
        .totals
        .iter()
        .for_each(|v| is_total[v.index()] = true);
    let mut clauses = Lazy {
        clauses: &mut system.clauses,
        cuts,
    };
    let tableau = basis::tableau(&echelon, budget)?;
    let costs = collected(costs.into_iter().enumerate());
    let mut search = Search::new(tableau, costs, is_total, &mut clauses, budget)?;
    match search.run(budget)? {
        Outcome::Point(point) => {
            let point = search.shrink(point, budget)?;
            let values = point.iter().map(|value| u64::try_from(value.big()).ok());
            let values = values.collect::<Option<_>>();
            values
                .map(Answer::Feasible)
                .ok_or(Stop::TooLarge("the model"))
        }
        Outcome::Refuted(root) => {
            let refutation = search.branch.refutation(root);
            refutation
                .proof(&mut echelon, budget)
                .map(Answer::Infeasible)
        }
    }
}
