//! What became of one file, and of all.

use std::time::Duration;

use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

/// Best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    /// It had no `expect` line, and now has one.
    Blessed,
    /// It only declares and defines, for others to include.
    Skipped,
    Failed,
    /// It could not be read.
    Error,
    Unknown,
    /// A self-check failed.
    Bug,
}

/// Serializes as the file's line of `--json`.
#[derive(Debug, Serialize)]
pub struct Outcome {
    pub file: String,
    /// Such as `assert closed`, if this is about one of the file's questions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<String>,
    pub status: Status,
    /// One plain line.
    pub message: String,
    /// The model, the contradiction or the error, with ANSI styles. Empty unless it went wrong.
    #[serde(skip)]
    pub details: String,
    /// The files that were read for it.
    #[serde(skip)]
    pub sources: Vec<String>,
    pub expect: Option<&'static str>,
    /// The number of `accept` and `reject` lines.
    pub samples: usize,
    #[serde(rename = "seconds", serialize_with = "seconds")]
    pub elapsed: Duration,
    /// The keys that `check --json` gives, if the file was decided or is broken.
    #[serde(flatten)]
    pub answer: Map<String, Value>,
}

fn seconds<S: Serializer>(elapsed: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(elapsed.as_millis() as f64 / 1000.0)
}

impl Outcome {
    pub fn new(file: String) -> Self {
        Self {
            file,
            question: None,
            status: Status::Passed,
            message: String::new(),
            details: String::new(),
            sources: Vec::new(),
            expect: None,
            samples: 0,
            elapsed: Duration::ZERO,
            answer: Map::new(),
        }
    }

    pub fn title(&self) -> String {
        match &self.question {
            Some(question) => format!("{}: {question}", self.file),
            None => self.file.clone(),
        }
    }

    /// Adds a finding. The worst status stands.
    pub fn note(&mut self, status: Status, message: &str) {
        self.status = self.status.max(status);
        if !self.message.is_empty() {
            self.message += "; ";
        }
        self.message += message;
    }
}

#[derive(Clone, Copy)]
pub struct Tally<'a>(pub &'a [Outcome]);

impl Tally<'_> {
    pub fn count(self, statuses: &[Status]) -> usize {
        self.0
            .iter()
            .filter(|outcome| statuses.contains(&outcome.status))
            .count()
    }

    /// Such as "12 passed, 0 failed, 1 unknown".
    pub fn summary(self) -> String {
        use Status::{Blessed, Bug, Error, Failed, Passed, Skipped, Unknown};
        let counts = [
            (self.count(&[Passed]), "passed"),
            (self.count(&[Failed]), "failed"),
            (self.count(&[Unknown]), "unknown"),
            (self.count(&[Error, Bug]), "broken"),
            (self.count(&[Blessed]), "blessed"),
            (self.count(&[Skipped]), "skipped"),
        ];
        let shown = counts
            .iter()
            .enumerate()
            .filter(|&(index, &(count, _))| index < 2 || count > 0);
        Vec::from_iter(shown.map(|(_, (count, name))| format!("{count} {name}"))).join(", ")
    }
}
