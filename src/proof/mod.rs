//! Certificates, and the checkers that say whether one proves its verdict.
//!
//! Nothing here searches, and nothing believes an engine. The engines share the definitions here
//! with the checkers: what a signature is, which equations a graph has, what a move does.

pub mod bounded;
mod certificate;
pub mod counting;
mod gates;
pub mod induction;
pub mod instances;
mod model;
mod oracle;
pub mod order;
mod sums;

pub use certificate::{Argument, Certificate, Proved};
pub use gates::{Reference, Table};
pub use oracle::{Hints, Oracle};
pub use sums::Sums;

use crate::base::arith;
use crate::base::budget::Stop;
use crate::base::fault::Fault;

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// The proof may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("{0}")]
    Invalid(String),
}

pub type Checked<T = ()> = Result<T, Rejection>;

pub fn invalid(reason: impl ToString) -> Rejection {
    Rejection::Invalid(reason.to_string())
}

pub fn ensure(holds: bool, otherwise: &str) -> Checked {
    holds.then_some(()).ok_or_else(|| invalid(otherwise))
}

impl From<arith::Invalid> for Rejection {
    fn from(error: arith::Invalid) -> Self {
        match error {
            arith::Invalid::Stopped(stop) => stop.into(),
            other => invalid(other),
        }
    }
}

/// For a proof that we have just found.
impl From<Rejection> for Fault {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Stopped(stop) => stop.into(),
            Rejection::Invalid(reason) => {
                Self::SelfCheckFailed(format!("a proof is wrong: {reason}"))
            }
        }
    }
}
