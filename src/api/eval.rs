//! Whether one word, such as a log, is a model.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::report::OfFile;
use super::supervisor::Supervisor;
use super::{Error, Options, Report, Source, Status};
use crate::model::word::Breach;
use crate::present::report::{Detail, FindingReport, style};
use crate::solve::input::{Finding, Input, Loaded};
use crate::syntax::limits;
use crate::syntax::word::{self, WrittenWord};

/// How to read a log, and how much to say about it. By default, the obvious is done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LogOptions {
    /// The column or JSON key of the letters: its name, or its number from 1.
    pub letter: Option<String>,
    /// Likewise for the ids.
    pub data: Option<String>,
    /// Likewise for numbers or ISO 8601 times by which to sort the events stably.
    pub order_by: Option<String>,
    /// The first row is an event.
    pub no_header: bool,
    /// Events whose letter is not declared are left out.
    pub skip_unknown: bool,
    /// An event with no id gets a value of its own.
    pub fresh_if_missing: bool,
    /// Every violation is listed, and not only the first.
    pub all_violations: bool,
}

/// What a file makes of a word.
pub struct Judgement {
    name: String,
    loaded: Arc<Loaded>,
    written: WrittenWord,
    finding: Finding,
    first: Option<Breach>,
    all: Option<Vec<Breach>>,
    detail: Detail,
}

/// Decides whether a word is a model. It may be text, the JSON of a model, or a log.
pub fn eval(
    file: &Source,
    word: &Source,
    log: &LogOptions,
    options: &Options,
) -> Result<Judgement, Error> {
    if file.is_stdin() && word.is_stdin() {
        return Err(Error::usage(
            "the file and the word cannot both come from standard input",
        ));
    }
    let LogOptions {
        letter,
        data,
        order_by,
        no_header,
        skip_unknown,
        fresh_if_missing,
        all_violations,
    } = log.clone();
    let log = word::LogOptions {
        letter,
        data,
        order_by,
        no_header,
        skip_unknown,
        fresh_if_missing,
    };
    let (file, word, detail) = (file.clone(), word.input.clone(), options.detail());
    Supervisor::new(options).run(move |budget, progress| {
        progress.begin("reading");
        let loaded = file.load_any(budget)?;
        let written = word::read(
            &word.name(),
            &word.read(limits::WORD_FILE_SIZE)?,
            loaded.vocabulary(),
            &log,
        );
        let written = written.map_err(|diagnostics| match &word {
            Input::Text { text, .. } if Path::new(text).is_file() => Error::usage(format!(
                "`{text}` is a file, not a word; read it with --word-file"
            )),
            _ => diagnostics.into(),
        })?;
        progress.begin("evaluating");
        let finding = loaded.evaluate(&written, budget)?;
        let all = all_violations
            .then(|| loaded.all_breaches(&written, &finding, budget))
            .transpose()?;
        // The verdict stands even if no time is left to find the part.
        let first = loaded
            .first_breach(&written, &finding, budget)
            .unwrap_or(None);
        Ok(Judgement {
            name: file.name(),
            loaded,
            written,
            finding,
            first,
            all,
            detail,
        })
    })
}

impl Judgement {
    /// What was assumed or left out in reading the log, a line each.
    pub fn notes(&self) -> &[String] {
        &self.written.notes
    }

    fn report(&self) -> FindingReport<'_> {
        FindingReport {
            loaded: &self.loaded,
            written: &self.written,
            finding: &self.finding,
            first: self.first.as_ref(),
            all: self.all.as_deref(),
        }
    }
}

impl Report for Judgement {
    fn status(&self) -> Status {
        Status::of(self.finding.is_model())
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let report = self.report();
        style::write(
            out,
            format_args!("{}\n{}", report.headline(), report.details(self.detail)),
        )
    }
}

impl Serialize for Judgement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OfFile::new(&self.name, self.report().json()).serialize(serializer)
    }
}
