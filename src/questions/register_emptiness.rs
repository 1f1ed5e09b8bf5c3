//! Decides a problem in which only the ties of registers use order.
//!
//! Its other statements are finite-state, so the solver is complete on them, and each of their
//! models has values that fit.

use std::sync::Arc;

use super::confirm;
use crate::budget::Budget;
use crate::logic::Problem;
use crate::solve::{Options, Outcome, Progress, Verdict, solve};
use crate::translate::explicit::{Register, realise};

const WHY_EMPTY: &str =
    "No run gets to an accepting state, whichever registers its tests find equal.";

fn without_order(problem: &Problem) -> Vec<usize> {
    let is_kept = |&index: &usize| {
        !problem
            .formulas
            .uses_order(problem.statements[index].formula)
    };
    (0..problem.statements.len()).filter(is_kept).collect()
}

/// As [`solve`], which it is if there are no `registers`. A provisional verdict in `progress` must
/// go through [`with_values`].
pub fn solve_with(
    problem: &Problem,
    registers: Option<&[Register]>,
    options: &Options,
    budget: &Budget,
    progress: &Progress,
) -> Outcome {
    let Some(registers) = registers else {
        return solve(problem, options, budget, progress);
    };
    let finite_state = problem.with_statements(&without_order(problem));
    let mut outcome = solve(&finite_state, options, budget, progress);
    outcome.verdict = with_values(problem, registers, outcome.verdict);
    outcome
}

/// The problem's verdict, from that of its statements without order.
pub fn with_values(problem: &Problem, registers: &[Register], mut verdict: Verdict) -> Verdict {
    match &mut verdict {
        Verdict::Sat { model, .. } => {
            realise(model, registers);
            if let Err(fault) = confirm(problem, model, &Budget::unlimited()) {
                return Verdict::SelfCheckFailed(fault.to_string());
            }
        }
        Verdict::Unsat(refutation) => {
            let kept = without_order(problem);
            let original = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&i| kept[i]));
            refutation.core = original(&refutation.core);
            refutation.why = vec![WHY_EMPTY.to_owned()];
            let statements = &mut Arc::make_mut(&mut refutation.evidence).statements;
            *statements = Some(statements.as_deref().map_or_else(|| kept.clone(), original));
        }
        _ => {}
    }
    verdict
}
