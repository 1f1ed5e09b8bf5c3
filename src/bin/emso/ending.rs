//! How a command ends: with a report, or without one.

use std::time::Instant;

use emso::{Error, ErrorKind, Report, Status};
use serde::Serialize;

use crate::output;

pub type Ending = Result<Status, Error>;

pub fn exit_code(status: Status) -> u8 {
    match status {
        Status::Success => 0,
        Status::Negative => 1,
        Status::BadInput => 2,
        Status::Unknown => 3,
        _ => 4,
    }
}

pub fn usage<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::new(ErrorKind::Usage, message))
}

/// Writes the message to standard error.
pub fn complain(error: &Error) -> Status {
    output::complain(format_args!("{:#}", error.in_full()));
    error.status()
}

/// The object that `--json` prints for a file that has no report.
pub fn print_error_json(file: &str, error: &Error) -> Result<(), Error> {
    #[derive(Serialize)]
    struct Json<'a> {
        file: &'a str,
        #[serde(flatten)]
        error: &'a Error,
    }
    output::print_json(&Json { file, error })
}

/// Ends a command on one file. As in `check`, `unknown` is a result, and goes to standard output.
pub fn fail(file: &str, error: &Error, json: bool) -> Ending {
    if json {
        print_error_json(file, error)?;
    }
    match error.status() {
        Status::Unknown if json => {}
        Status::Unknown => output::print_styled(format_args!("{:#}", error.in_full()))?,
        _ => drop(complain(error)),
    }
    Ok(error.status())
}

pub fn conclude(
    file: &str,
    result: Result<impl Report, Error>,
    json: bool,
    deadline: Option<Instant>,
) -> Ending {
    match &result {
        Ok(report) if json => output::print_json(report)?,
        Ok(report) => output::stream(format_args!("{report:#}"), deadline)?,
        Err(error) => return fail(file, error, json),
    }
    result.map(|report| report.status())
}
