//! `check --certificate`.

use std::path::Path;

use super::decide::Decision;
use crate::certificate::{self, Rejection};
use crate::cli::{Exit, Failure, Supervisor, output};
use crate::input::Input;
use crate::report::style::{DOUBTFUL, paint};
use crate::report::{printable, stop_reason};
use crate::solve::Verdict;

/// Refuses, before any time is spent, what could only fail or destroy the input.
pub fn check_usage(out: &Path, inputs: &[Input]) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::Usage(format!("--certificate {cause}")));
    match inputs {
        _ if out == Path::new("-") => refuse("needs a file: the verdict goes to standard output"),
        [input] => output::check_destination(out, input.path()),
        _ => refuse("takes one file at a time"),
    }
}

/// The certificate's text, or why there is none.
pub struct Certificate(Result<String, String>);

impl Certificate {
    /// Fails if the verdict does not survive the replay.
    pub fn of(decision: &Decision, supervisor: &Supervisor) -> Result<Self, Failure> {
        let verdict = decision.outcome.verdict.clone();
        if matches!(verdict, Verdict::Unknown(_)) {
            return Ok(Self(Err("there is no verdict".to_owned())));
        }
        let problem = decision.problem().clone();
        let produced = supervisor.run(move |budget, progress| {
            progress.begin("writing the certificate");
            certificate::produce(&problem, &verdict, budget).map_err(|error| match error {
                Rejection::Stopped(stop) => stop.into(),
                Rejection::Invalid(fault) => Failure::Bug(fault),
            })
        });
        match produced {
            Err(Failure::Stopped(stop)) => Ok(Self(Err(stop_reason(stop)))),
            produced => Ok(Self(Ok(produced?))),
        }
    }

    pub fn save(self, out: &Path) -> Exit {
        match self.0.map(|text| output::write_file(out, text)) {
            Ok(Ok(())) => Exit::Success,
            Ok(Err(failure)) => failure.report(),
            Err(reason) => {
                output::complain(&format!(
                    "{} {} was not written: {reason}\n",
                    paint(DOUBTFUL, "no certificate:"),
                    printable(&out.display().to_string())
                ));
                Exit::Unknown
            }
        }
    }
}
