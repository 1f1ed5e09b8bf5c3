//! The bounded search's clauses in DIMACS CNF, with comments from which a word can be read.

use std::fmt::Write;

use crate::base::budget::{Budget, Stop};
use crate::engines::bounded::{Meaning, bounded_problem};
use crate::model::logic::{PredicateKind, Problem, Words};
use crate::syntax::spelled;
use crate::translate::to_wda;

const WORK_PER_NUMBER: usize = 3;
const WORK_PER_COMMENT: usize = 30;

/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn dimacs(problem: &Problem, max_length: usize, budget: &Budget) -> Result<String, Stop> {
    let bounded = bounded_problem(&to_wda(problem, budget)?, max_length, budget)?;
    let name = |predicate| spelled(problem.name(predicate));
    let mut text = match problem.words {
        Words::Finite => format!("c Is there a model of at most {max_length} positions?\n"),
        Words::Infinite => format!(
            "c Is there a lasso of at most {max_length} positions whose values stay or are new in each round?\n"
        ),
    };
    if let Some(letter) = bounded.other_letter {
        text += &format!(
            "c A position with none of the letters below has the letter {}\n",
            name(letter)
        );
    }
    for &(lit, slot, meaning) in &bounded.legend {
        budget.spend(WORK_PER_COMMENT)?;
        let says = match meaning {
            Meaning::Exists => "exists".to_owned(),
            Meaning::InLoop => "is in the loop".to_owned(),
            Meaning::Holds(predicate) => match problem.kind(predicate) {
                PredicateKind::Letter => format!("has the letter {}", name(predicate)),
                _ => format!("is in the set {}", name(predicate)),
            },
            Meaning::SameAsNext => "has the value of the next".to_owned(),
            Meaning::Follows(earlier) => format!("is the next with the value of {}", earlier + 1),
            Meaning::Fresh => "has a new value in each round".to_owned(),
        };
        text += &format!("c {} position {} {says}\n", lit.to_dimacs(), slot + 1);
    }
    let cnf = &bounded.cnf;
    text += &format!("p cnf {} {}\n", cnf.variables(), cnf.clauses().len());
    for clause in cnf.clauses() {
        budget.spend(WORK_PER_NUMBER * (clause.len() + 1))?;
        for lit in clause {
            _ = write!(text, "{} ", lit.to_dimacs());
        }
        text += "0\n";
    }
    Ok(text)
}
