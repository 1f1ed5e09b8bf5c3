//! Decides a problem in which only the ties of registers use order.
//!
//! Its other statements are finite-state, so the solver is complete on them, and each of their
//! models has values that fit.

use std::sync::Arc;

use super::confirm;
use crate::base::budget::Budget;
use crate::model::logic::Problem;
use crate::solve::{Options, Progress, Verdict, solve};
use crate::translate::explicit::{Register, realise};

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
) -> Verdict {
    let Some(registers) = registers else {
        return solve(problem, options, budget, progress);
    };
    let finite_state = problem.with_statements(&without_order(problem));
    with_values(
        problem,
        registers,
        solve(&finite_state, options, budget, progress),
    )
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
            refutation
                .core
                .iter_mut()
                .for_each(|index| *index = kept[*index]);
            Arc::make_mut(&mut refutation.evidence).widen(&kept);
        }
        _ => {}
    }
    verdict
}
