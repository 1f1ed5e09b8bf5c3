mod damage;
mod examples;
mod flows;
mod random;

use super::{Clause, Feasibility, System, Variable, check, solve};
use crate::base::budget::Budget;

fn holds(clause: &Clause, support: &[bool]) -> bool {
    let is_used = |group: &Vec<Variable>| group.iter().any(|v| support[v.index()]);
    !clause.premises.iter().all(is_used) || is_used(&clause.conclusion)
}

fn satisfies(system: &System, values: &[u64]) -> bool {
    let term = |&(variable, by): &(Variable, i64)| values[variable.index()] as i128 * by as i128;
    let support = || -> Vec<bool> { values.iter().map(|&value| value > 0).collect() };
    (system.rows.iter()).all(|row| row.terms.iter().map(term).sum::<i128>() == row.constant.into())
        && (system.clauses.iter()).all(|clause| holds(clause, &support()))
}

fn cost(system: &System, values: &[u64]) -> u128 {
    let terms = system.costs.iter().zip(values);
    terms
        .map(|(&cost, &value)| cost as u128 * value as u128)
        .sum()
}

/// Solves within so much work, with the `hidden` clauses as cuts, and checks either answer.
fn checked(system: &mut System, hidden: &[Clause], work: u64) -> Feasibility {
    let mut cuts = |support: &[bool]| {
        let violated = hidden.iter().filter(|clause| !holds(clause, support));
        violated.cloned().collect()
    };
    let answer = solve(
        system,
        &mut cuts,
        &Budget::unlimited().with_work_limit(work),
    );
    let answer = answer.unwrap_or_else(|stop| panic!("{stop}: {system:?} {hidden:?}"));
    match &answer {
        Feasibility::Feasible(values) => {
            system.clauses.extend_from_slice(hidden);
            assert!(satisfies(system, values), "{values:?} {system:?}");
        }
        Feasibility::Infeasible(proof) => {
            let verdict = check(system, proof, &Budget::unlimited());
            assert_eq!(verdict, Ok(()), "{proof:?} {system:?}");
        }
    }
    answer
}
