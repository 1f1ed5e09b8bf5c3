//! Why a call gave no result.

use std::fmt;
use std::sync::Arc;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::Status;
use crate::base::budget::Stop;
use crate::base::fault::Fault;
use crate::present::report::style::{self, BAD, DOUBTFUL, paint};
use crate::present::report::{printable, stop_reason};
use crate::solve::input::LoadError;
use crate::syntax::Diagnostics;

/// Bad input, a passed limit, or a failed self-check.
///
/// It displays as one line, with the place of each fault, and serialises as `verdict` and `reason`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    pub(super) stop: Option<Stop>,
    pub(super) diagnostics: Option<Arc<Diagnostics>>,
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
    /// The limit on memory was passed, or the system refused a thread.
    OutOfMemory,
    /// Another limit was passed, or the call was cancelled.
    Stopped,
    /// The call asks for something that this input or this output doesn't allow.
    Usage,
}

impl Error {
    /// An error of a program's own, to be shown like ours.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            stop: None,
            diagnostics: None,
        }
    }

    /// What went wrong, for a program to match on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// How a command ends with this.
    pub fn status(&self) -> Status {
        match self.kind {
            ErrorKind::Internal => Status::Bug,
            ErrorKind::OutOfMemory | ErrorKind::Stopped => Status::Unknown,
            _ => Status::BadInput,
        }
    }

    /// The whole message, with the lines that it is about. It has colours under `{:#}`.
    pub fn in_full(&self) -> impl fmt::Display {
        let (error, reason) = (paint(BAD, "error:"), printable(&self.message));
        let text = match (&self.diagnostics, self.status()) {
            (Some(diagnostics), _) => diagnostics.render(true),
            (_, Status::Unknown) => format!("{} {reason}\n", paint(DOUBTFUL, "unknown:")),
            (_, Status::Bug) => format!(
                "{error} {reason}\nThis is a bug in emso, so there is no verdict. \
                 Please report it, with the input.\n"
            ),
            _ => format!("{error} {reason}\n"),
        };
        fmt::from_fn(move |out| style::write(out, &text))
    }

    pub(super) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(super) fn internal(fault: &str) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {fault}"))
    }
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(2))?;
        object.serialize_entry(
            "verdict",
            if self.stop.is_some() {
                "unknown"
            } else {
                "error"
            },
        )?;
        object.serialize_entry("reason", &self.message)?;
        object.end()
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let kind = if stop == Stop::Memory {
            ErrorKind::OutOfMemory
        } else {
            ErrorKind::Stopped
        };
        Self {
            stop: Some(stop),
            ..Self::new(kind, stop_reason(stop))
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(stop) => stop.into(),
            Fault::SelfCheckFailed(fault) => Self::internal(&fault),
        }
    }
}

impl From<Diagnostics> for Error {
    fn from(diagnostics: Diagnostics) -> Self {
        let plain = Self::new(ErrorKind::Input, diagnostics.to_string());
        Self {
            diagnostics: Some(Arc::new(diagnostics)),
            ..plain
        }
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Unreadable(message) => Self::new(ErrorKind::Io, message),
            LoadError::Unsupported(message) => Self::new(ErrorKind::Unsupported, message),
            LoadError::Invalid(diagnostics) => diagnostics.into(),
            LoadError::Stopped(stop) => stop.into(),
        }
    }
}
