//! Why a computation that checks its own result has none.

use super::budget::Stop;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// Our bug. No caller may go on as if nothing had been found.
    #[error("{0}")]
    SelfCheckFailed(String),
}

/// For work that is optional: `None` if it was stopped. A failed self-check stays an error.
pub fn unless_stopped<T>(result: Result<T, Fault>) -> Result<Option<T>, Fault> {
    match result {
        Err(Fault::Stopped(_)) => Ok(None),
        other => other.map(Some),
    }
}
