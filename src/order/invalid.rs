//! Why a replay did not accept a refutation.

use crate::arith;
use crate::budget::Stop;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("{0}")]
    Step(&'static str),
    #[error(transparent)]
    Arithmetic(arith::Invalid),
    /// The refutation may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl From<arith::Invalid> for Invalid {
    fn from(invalid: arith::Invalid) -> Self {
        match invalid {
            arith::Invalid::Stopped(stop) => stop.into(),
            other => Self::Arithmetic(other),
        }
    }
}

pub fn ensure(holds: bool, otherwise: &'static str) -> Result<(), Invalid> {
    holds.then_some(()).ok_or(Invalid::Step(otherwise))
}
