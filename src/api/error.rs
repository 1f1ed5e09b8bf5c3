//! Why a call gave no result.

use crate::budget::Stop;
use crate::input::LoadError;
use crate::syntax::Diagnostics;

/// Bad input, or a failed self-check. It displays as one line, with the place of each fault.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read.
    Io,
    /// The text is no formula, automaton or word, or is past a limit on its size.
    Input,
    /// The question is not offered for an automaton with so many registers.
    Unsupported,
    /// A self-check failed. That is a bug in emso.
    Internal,
    /// The system refused the memory or the thread that reading a file takes.
    OutOfMemory,
}

impl Error {
    /// What went wrong, for a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(super) fn of_load(error: LoadError) -> Self {
        let kind = match error {
            LoadError::Unreadable(_) => ErrorKind::Io,
            LoadError::Unsupported(_) => ErrorKind::Unsupported,
            LoadError::Stopped(Stop::Memory) => ErrorKind::OutOfMemory,
            _ => ErrorKind::Input,
        };
        let message = error.to_string();
        Self { kind, message }
    }

    pub(super) fn of_diagnostics(diagnostics: Diagnostics) -> Self {
        Self::of_load(diagnostics.into())
    }

    pub(super) fn internal(fault: &str) -> Self {
        Self {
            kind: ErrorKind::Internal,
            message: format!("internal error: {fault}"),
        }
    }
}
