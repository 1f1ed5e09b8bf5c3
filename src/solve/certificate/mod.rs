//! Writes the certificate of a verdict, and opens those of older versions.

mod bundle;

pub use bundle::{produce_all, verify_all};

use super::{Options, Progress, Undecided, Verdict, solve};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::engines::{Argument, Empty, counting, order};
use crate::model::logic::{Expectation, Problem, scott_normal_form};
use crate::proof::{self, Certificate, Checked, Hints, Proved, bounded, instances};
use crate::translate::to_wda;

/// The text of a certificate, which the checker has accepted. `None` without a verdict.
pub fn produce(
    problem: &Problem,
    verdict: &Verdict,
    budget: &Budget,
) -> Result<Option<String>, Fault> {
    let text = match verdict {
        Verdict::Sat { model, .. } => Certificate::of_model(problem, model),
        Verdict::Unsat(refutation) => {
            let statements = refutation.evidence.translated.clone();
            let named = statements
                .as_deref()
                .map(|kept| problem.with_statements(kept));
            Certificate::of_refutation(
                statements,
                stored(
                    named.as_ref().unwrap_or(problem),
                    &refutation.evidence,
                    budget,
                )?,
            )
        }
        _ => return Ok(None),
    };
    Certificate::check(&text, problem, budget)?;
    Ok(Some(text))
}

fn stored(problem: &Problem, empty: &Empty, budget: &Budget) -> Checked<proof::Argument> {
    let (items, mut hints) = (empty.items.clone(), Hints::new());
    let wda = || to_wda(problem, budget);
    Ok(match &empty.argument {
        &Argument::Bounded { length } => {
            bounded::check(&wda()?.with_items(&items), length, Some(&mut hints), budget)?;
            proof::Argument::Bounded {
                items,
                length,
                hints,
            }
        }
        Argument::Induction(invariants) => {
            invariants.check(&wda()?, &items, Some(&mut hints), budget)?;
            proof::Argument::Induction {
                items,
                invariants: invariants.clone(),
                hints,
            }
        }
        Argument::Counting(case, _) => {
            let (cover, case) = counting::certificate(&wda()?.with_items(&items), case, budget)?;
            proof::Argument::Counting {
                items,
                cover: Box::new(cover),
                case,
            }
        }
        Argument::Instances(terms) => {
            let form = scott_normal_form(problem, budget)?;
            instances::check(&form, &items, terms, Some(&mut hints), budget)?;
            proof::Argument::Instances {
                conjuncts: items,
                terms: terms.clone(),
                hints,
            }
        }
        Argument::Order(_) => {
            proof::Argument::Order(Box::new(order::certificate(problem, budget)?))
        }
    })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verified {
    Sat {
        slots: usize,
    },
    /// The statements at these indices contradict each other.
    Unsat {
        core: Vec<usize>,
        is_proved_again: bool,
    },
    Rejected(String),
}

impl Verified {
    pub fn verdict(&self) -> Option<Expectation> {
        match self {
            Self::Sat { .. } => Some(Expectation::Sat),
            Self::Unsat { .. } => Some(Expectation::Unsat),
            Self::Rejected(_) => None,
        }
    }
}

/// The statements that an outdated refutation names are proved again.
pub fn verify(problem: &Problem, text: &str, budget: &Budget) -> Result<Verified, Fault> {
    let statements = match Certificate::check(text, problem, budget) {
        Ok(Proved::Outdated { statements }) => statements,
        Ok(Proved::Sat { slots }) => return Ok(Verified::Sat { slots }),
        Ok(Proved::Unsat { core }) => {
            return Ok(Verified::Unsat {
                core,
                is_proved_again: false,
            });
        }
        Err(proof::Rejection::Invalid(reason)) => return Ok(Verified::Rejected(reason)),
        Err(proof::Rejection::Stopped(stop)) => return Err(stop.into()),
    };
    let named = problem.with_statements(&statements);
    let rejected = |outcome| Verified::Rejected(format!("the statements that it names {outcome}"));
    Ok(
        match solve(&named, &Options::default(), budget, &Progress::default()) {
            Verdict::Unsat(refutation) => Verified::Unsat {
                core: refutation
                    .core
                    .iter()
                    .map(|&index| statements[index])
                    .collect(),
                is_proved_again: true,
            },
            Verdict::Sat { .. } => rejected("have a model"),
            Verdict::Unknown(Undecided::Stopped(stop)) => return Err(stop.into()),
            Verdict::Unknown(_) => rejected("could not be proved again"),
            Verdict::SelfCheckFailed(fault) => return Err(Fault::SelfCheckFailed(fault)),
        },
    )
}

#[cfg(test)]
mod tests;
