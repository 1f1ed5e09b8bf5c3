//! Regression suites.

mod case;
mod schedule;

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Serialize, Serializer};

use super::{Error, Options, Report, Status};
use crate::present::report::{counted, style};
use crate::present::suite::{self, Outcome, junit, text};
use crate::solve::suite::discover;

/// A file to run, or a path and why it cannot be read.
type Entry = (PathBuf, Option<String>);

/// Files to run against their `expect`, `accept` and `reject` lines, and their questions.
#[derive(Clone, Debug)]
#[must_use]
pub struct Suite {
    files: Vec<Entry>,
    may_bless: bool,
    jobs: Option<usize>,
}

impl Suite {
    /// These files, and those in these folders. If there are filters, a path must contain one.
    pub fn find(paths: &[PathBuf], filters: &[String]) -> Result<Self, Error> {
        let mut files = discover(paths);
        let found = files.len();
        let matches = |path: &Path| {
            let name = path.to_string_lossy();
            filters.is_empty() || filters.iter().any(|text| name.contains(text))
        };
        // A mistyped path must fail, whatever the filter.
        files.retain(|(path, cause)| matches(path) || cause.is_some() || !path.exists());
        let folders = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy())).join(", ");
        match (found, files.len()) {
            (0, _) => Err(Error::usage(format!(
                "found no .emso or .wda file in {folders}"
            ))),
            (_, 0) => Err(Error::usage(format!(
                "--filter matches no path among {}",
                counted(found, "file")
            ))),
            _ => Ok(Self {
                files,
                may_bless: false,
                jobs: None,
            }),
        }
    }

    /// In the order in which they are reported.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| path.as_path())
    }

    /// Keeps one of so many parts, counted from 1. The files are dealt to the parts in turn.
    pub fn shard(mut self, part: usize, parts: usize) -> Self {
        let mut dealt = (1..=parts).cycle();
        self.files.retain(|_| dealt.next() == Some(part));
        self
    }

    /// Whether to write the verdict into files that have no `expect` line.
    pub fn bless(mut self, bless: bool) -> Self {
        self.may_bless = bless;
        self
    }

    /// Lets so many files run at once, at least one. The default is one per core.
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.jobs = Some(jobs.max(1));
        self
    }

    /// Runs each file under the limits, and hands its results to `each`, in order. After `Break`, or
    /// once the call is cancelled, no further file starts.
    pub fn run(
        &self,
        options: &Options,
        each: impl FnMut(&Case) -> ControlFlow<()>,
    ) -> Result<Summary, Error> {
        let started = Instant::now();
        let outcomes = schedule::run_all(self, options, each)?;
        Ok(Summary {
            not_run: self.files.len()
                - outcomes
                    .iter()
                    .filter(|outcome| outcome.question.is_none())
                    .count(),
            outcomes,
            elapsed: started.elapsed(),
        })
    }
}

/// What became of one file, or of one of its questions. It displays as one line.
pub struct Case(Outcome);

fn status(outcome: &Outcome) -> Status {
    match outcome.status {
        suite::Status::Passed | suite::Status::Blessed | suite::Status::Skipped => Status::Success,
        suite::Status::Failed => Status::Negative,
        suite::Status::Error => Status::BadInput,
        suite::Status::Unknown => Status::Unknown,
        suite::Status::Bug => Status::Bug,
    }
}

impl Report for Case {
    fn status(&self) -> Status {
        status(&self.0)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(out, text::line(&self.0))
    }
}

impl Serialize for Case {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

/// What became of all. It displays as what went wrong, and the totals.
pub struct Summary {
    outcomes: Vec<Outcome>,
    not_run: usize,
    elapsed: Duration,
}

impl Summary {
    /// The worst of the files', where one that was not run is unknown.
    pub fn status(&self) -> Status {
        let least = if self.not_run > 0 {
            Status::Unknown
        } else {
            Status::Success
        };
        self.outcomes.iter().map(status).fold(least, Status::max)
    }

    /// Whether every file was run, and had nothing to test.
    pub fn is_vacuous(&self) -> bool {
        self.not_run == 0
            && self
                .outcomes
                .iter()
                .all(|outcome| outcome.status == suite::Status::Skipped)
    }

    /// All files that were read, included ones too.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.outcomes
            .iter()
            .flat_map(|outcome| &outcome.sources)
            .map(String::as_str)
    }

    /// The results as JUnit XML.
    pub fn junit(&self) -> String {
        junit(&self.outcomes, self.elapsed)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(
            out,
            text::ending(&self.outcomes, self.not_run, self.elapsed),
        )
    }
}
