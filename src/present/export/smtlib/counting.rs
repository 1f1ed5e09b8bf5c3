//! The counting system, in linear integer arithmetic.

use super::listing::Listing;
use super::{application, comment, symbol};
use crate::base::arith::Variable;
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::{Counted, Stages, decide};
use crate::model::logic::Problem;
use crate::translate::to_wda;

const WORK_PER_TERM: usize = 20;

const HEADER: &str = "\
; The numbers of zones and classes in any model satisfy this system, so unsat means no model.
; sat proves nothing: a solution may use cycles that the word never enters, where no clause
; below forbids that, or need neighbours to differ that its classes cannot keep apart.
(set-logic QF_LIA)
";

/// The system, with the connectivity clauses that the counting procedure needs to refute it.
///
/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn counting_smtlib(problem: &Problem, budget: &Budget) -> Result<String, Stop> {
    let mut stages = Stages::new(&to_wda(problem, budget)?, budget)?;
    let proof = match decide(&mut stages, budget)? {
        Counted::Refuted(proof) => Some(proof),
        Counted::Model(_) => None,
    };
    script(&Listing::new(&stages, proof.as_ref(), budget)?, budget)
}

fn script(listing: &Listing, budget: &Budget) -> Result<String, Stop> {
    let Listing {
        system,
        variables,
        rows,
    } = listing;
    let names: Vec<String> = variables.iter().map(|name| symbol("n", name)).collect();
    let mut text = HEADER.to_owned();
    for name in &names {
        budget.spend(WORK_PER_TERM)?;
        text += &format!("(declare-const {name} Int)\n(assert (>= {name} 0))\n");
    }
    for (row, meaning) in system.rows.iter().zip(rows) {
        budget.spend(WORK_PER_TERM * row.terms.len())?;
        // Each term goes to the side on which it is positive.
        let mut sides = [Vec::new(), Vec::new()];
        for &(variable, coefficient) in &row.terms {
            let name = &names[variable.index()];
            sides[usize::from(coefficient < 0)].push(match coefficient.unsigned_abs() {
                1 => name.clone(),
                factor => format!("(* {factor} {name})"),
            });
        }
        if row.constant != 0 {
            sides[usize::from(row.constant > 0)].push(row.constant.unsigned_abs().to_string());
        }
        let [left, right] = sides.map(|terms| application("+", "0", terms));
        text += &format!("{}(assert (= {left} {right}))\n", comment(meaning));
    }
    let is_used = |group: &Vec<Variable>| {
        let terms = group.iter().map(|variable| names[variable.index()].clone());
        format!("(> {} 0)", application("+", "0", terms.collect()))
    };
    if !system.clauses.is_empty() {
        text += &comment("What must occur, if something else does");
    }
    for clause in &system.clauses {
        let premise = application("and", "true", clause.premises.iter().map(is_used).collect());
        let line = format!("(assert (=> {premise} {}))\n", is_used(&clause.conclusion));
        budget.spend(line.len())?;
        text += &line;
    }
    Ok(text + "(check-sat)\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::arith::System;

    #[test]
    fn writes_rows_without_negative_numbers() {
        let mut system = System::default();
        let (a, b) = (system.variable(1), system.variable(1));
        system.equation(vec![(a, 2), (b, -1)], -3);
        system.clause(vec![vec![a, b]], Vec::new());
        let listing = Listing {
            system,
            variables: vec!["a".into(), "b".into()],
            rows: vec!["why".into()],
        };
        let script = script(&listing, &Budget::unlimited());
        assert!(script.unwrap().ends_with(
            "; why\n(assert (= (+ (* 2 n.a) 3) n.b))\n; What must occur, if something else does\n\
             (assert (=> (> (+ n.a n.b) 0) (> 0 0)))\n(check-sat)\n"
        ));
    }
}
