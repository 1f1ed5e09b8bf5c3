//! Exit codes, and the ways in which a command ends without a result.

use serde::Serialize;

use super::output;
use crate::budget::Stop;
use crate::input::LoadError;
use crate::questions::Fault;
use crate::report::printable;
use crate::report::style::{BAD, DOUBTFUL, paint};
use crate::syntax::Diagnostics;

/// With several files, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Decided as expected; a model; the property holds.
    Success = 0,
    /// A contradicted `expect`; not a model; a counterexample; a bad certificate.
    Negative = 1,
    BadInput = 2,
    Unknown = 3,
    /// A self-check failed.
    Bug = 4,
}

/// Displays as one plain line, for the JSON key `reason`.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Input(LoadError),
    /// Bad usage, or a file that can't be read or written.
    #[error("{0}")]
    Usage(String),
    #[error("{}", crate::report::stop_reason(*.0))]
    Stopped(#[from] Stop),
    #[error("internal error: {0}")]
    Bug(String),
}

#[derive(Debug, Serialize)]
pub struct FailureJson<'a> {
    file: &'a str,
    verdict: &'static str,
    reason: String,
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Stopped(stop) => Self::Stopped(stop),
            error => Self::Input(error),
        }
    }
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Self {
        Self::Input(diagnostics.into())
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(stop) => Self::Stopped(stop),
            Fault::SelfCheckFailed(fault) => Self::Bug(fault),
        }
    }
}

impl Failure {
    pub fn exit(&self) -> Exit {
        match self {
            Self::Input(_) | Self::Usage(_) => Exit::BadInput,
            Self::Stopped(_) => Exit::Unknown,
            Self::Bug(_) => Exit::Bug,
        }
    }

    /// The whole message, styled and ending in a newline.
    pub fn render(&self) -> String {
        let (error, reason) = (paint(BAD, "error:"), printable(&self.to_string()));
        match self {
            Self::Input(LoadError::Invalid(diagnostics)) => diagnostics.render(true),
            Self::Input(_) | Self::Usage(_) => format!("{error} {reason}\n"),
            Self::Stopped(_) => format!("{} {reason}\n", paint(DOUBTFUL, "unknown:")),
            Self::Bug(_) => format!(
                "{error} {reason}\nThis is a bug in emso, so there is no verdict. \
                 Please report it, with the input.\n"
            ),
        }
    }

    /// The object that `--json` prints for a file that ends this way.
    pub fn json<'a>(&self, file: &'a str) -> FailureJson<'a> {
        FailureJson {
            file,
            verdict: match self {
                Self::Stopped(_) => "unknown",
                _ => "error",
            },
            reason: self.to_string(),
        }
    }

    /// Ends a command on one file. As in `check`, `unknown` is a result, and goes to standard output.
    pub fn conclude(&self, file: &str, json: bool) -> Result<Exit, Failure> {
        match (self, json) {
            (Self::Stopped(_), false) => output::print_styled(&self.render())?,
            (Self::Stopped(_), true) => output::print_json(&self.json(file))?,
            (_, false) => output::complain(&self.render()),
            (_, true) => {
                output::print_json(&self.json(file))?;
                output::complain(&self.render());
            }
        }
        Ok(self.exit())
    }

    /// Writes the message to standard error.
    pub fn report(&self) -> Exit {
        output::complain(&self.render());
        self.exit()
    }
}
