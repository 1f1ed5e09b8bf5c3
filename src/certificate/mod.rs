//! Certificates: a verdict with all that it takes to check it again.

mod format;
mod model;
mod refutation;
#[cfg(test)]
mod tests;

use format::{Certificate, Claim};
use model::Model;
use refutation::Refutation;

use crate::budget::{Budget, Stop};
use crate::logic::Problem;
use crate::solve::Verdict;

/// What a certificate has been found to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proved {
    Sat {
        slots: usize,
    },
    /// The statements at these indices contradict each other.
    Unsat {
        core: Vec<usize>,
        /// The certificate holds no proof that can be replayed, so the solver found another.
        is_proved_again: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// The certificate may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("{0}")]
    Invalid(String),
}

fn invalid(reason: impl ToString) -> Rejection {
    Rejection::Invalid(reason.to_string())
}

/// The text of a certificate, which [`verify`] has accepted. [`Rejection::Invalid`] is our bug,
/// unless the verdict is neither `sat` nor `unsat`.
pub fn produce(problem: &Problem, verdict: &Verdict, budget: &Budget) -> Result<String, Rejection> {
    let claim = match verdict {
        Verdict::Sat { model, .. } => Claim::Sat(Model::new(problem, model)),
        Verdict::Unsat(found) => Claim::Unsat(Refutation::new(problem, &found.evidence, budget)?),
        _ => return Err(invalid("there is no verdict to certify")),
    };
    let version = match &claim {
        Claim::Sat(_) => 1,
        Claim::Unsat(refutation) => refutation.least_version(problem),
    };
    let text = Certificate::new(claim, version).write()?;
    verify(problem, &text, budget)?;
    Ok(text)
}

/// Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
pub fn verify(problem: &Problem, text: &str, budget: &Budget) -> Result<Proved, Rejection> {
    let certificate = Certificate::read(text)?;
    let version = certificate.version;
    match certificate.try_into()? {
        Claim::Sat(model) => model.check(problem, budget),
        Claim::Unsat(refutation) => refutation.check(problem, version, budget),
    }
}
