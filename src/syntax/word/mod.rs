//! Reads data words: as text, as the JSON or text that `check` prints, and as logs.

mod builder;
mod cells;
mod columns;
mod json;
mod layout;
mod log;
#[cfg(test)]
mod log_tests;
mod sort_keys;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod values;

use std::borrow::Cow;
use std::io::Read;

use dashu_int::IBig;

use super::{Diagnostic, Diagnostics, decode, limits};
use crate::model::logic::{Problem, Source, SourceId, Span};
use crate::model::word::{Position, Word};
use builder::Builder;
use layout::Beginning;
use log::Log;
pub use log::LogOptions;
use values::Texts;

const FORMATS: &str = "emso reads CSV, TSV, JSON and JSON Lines, gzipped or not, and words such as \
                       `open:7 close:7`; turn a text log into rows of a letter and an id";

/// A word, with what is needed to talk about it in its author's terms.
#[derive(Clone, Debug)]
pub struct WrittenWord {
    /// Its values are equal exactly where the written ones are.
    pub word: Word,
    /// Whether any position lists its sets, even as `{}`.
    pub has_sets: bool,
    /// What the reader assumed or left out, for the user to check.
    pub notes: Vec<String>,
    /// By slot, the line of the file on which it starts. Empty for a word on one line.
    lines: Vec<u32>,
    texts: Texts,
    /// By slot, the number of its text. `None` for an event without an id.
    text_by_slot: Vec<Option<u32>>,
}

impl WrittenWord {
    /// The value of a slot as it was written. Only a slot with a step depends on the round.
    pub fn value(&self, slot: usize, round: Position) -> Option<Cow<'_, str>> {
        let text = self.texts.get(self.text_by_slot[slot]?);
        let step = self.word.step(slot);
        Some(match (step > 0).then(|| text.parse::<i128>()) {
            Some(Ok(start)) => (IBig::from(round) * step + start).to_string().into(),
            _ => text.into(),
        })
    }

    pub fn value_at(&self, position: Position) -> Option<Cow<'_, str>> {
        let (slot, round) = self.word.locate(position);
        self.value(slot, round)
    }

    pub fn line_at(&self, position: Position) -> Option<u32> {
        self.lines.get(self.word.locate(position).0).copied()
    }
}

/// Reads a word over the problem's letters and sets. The content shows which format it has.
pub fn read(
    name: &str,
    bytes: &[u8],
    problem: &Problem,
    options: &LogOptions,
) -> Result<WrittenWord, Diagnostics> {
    let refuse = |cause: &str| Diagnostics::single(name, "", Diagnostic::new(cause));
    let bytes = unpacked(bytes).map_err(|cause| refuse(&cause))?;
    let decoded = decode(&bytes).map_err(refuse)?;
    // JSON and reports have colours only around their values. Elsewhere those are part of a value.
    let plain = without_colours(&decoded);
    let is_report = || {
        let lines = plain.lines();
        plain.contains(MARK)
            && lines
                .take(1)
                .all(|line| !line.contains([',', ';', '\t', '|']))
    };
    let text = match plain.len() < decoded.len() && (json::is_json(&plain) || is_report()) {
        true => &plain,
        false => &decoded,
    };
    let mut log = Log::new(problem, text, options);
    let written = fill(&mut log, name, text).and_then(|()| log.finish());
    written.map_err(|error| Diagnostics::single(name, text, error))
}

/// Reads a word in text form that is part of a larger file.
pub fn read_at(
    sources: &[Source],
    span: Span,
    problem: &Problem,
) -> Result<WrittenWord, Diagnostic> {
    let mut builder = Builder::new(problem, "");
    text::read(&mut builder, &sources[span.source.0 as usize].text, span)?;
    builder
        .finish()
        .map_err(|error| error.label(span, "this word"))
}

fn unpacked(mut bytes: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    const LIMIT: usize = limits::WORD_FILE_SIZE;
    let mut content = Cow::Borrowed(bytes);
    if bytes.starts_with(b"\x1f\x8b") && bytes.len() <= LIMIT {
        let mut unpacked = Vec::new();
        let mut decoder = flate2::bufread::MultiGzDecoder::new(&mut bytes).take(LIMIT as u64 + 1);
        (decoder.read_to_end(&mut unpacked))
            .map_err(|error| format!("the gzip file is damaged or cut short: {error}"))?;
        content = unpacked.into();
    }
    match content.len() > LIMIT {
        true => Err(format!(
            "the word is larger than the limit of {} MiB",
            LIMIT >> 20
        )),
        false => Ok(content),
    }
}

fn fill(log: &mut Log, name: &str, text: &str) -> Result<(), Diagnostic> {
    if json::is_json(text) {
        return json::read(log, text);
    }
    let beginning = Beginning::of(text);
    if let Some(layout) = beginning.layout(log)? {
        return table::read(log, text, &layout);
    }
    let options = log.options;
    let span = printed_word(text)?.unwrap_or(span(0, text.len()));
    if options.names_columns() {
        return Err((beginning.missing_columns(name, options)).unwrap_or_else(|| no_log(text)));
    }
    text::read(&mut log.builder, text, span).map_err(|error| {
        let place = error.span().filter(|_| log.builder.is_empty());
        match place.is_some_and(|at| text::is_foreign(&log.builder, &text[at.start as usize..])) {
            true => (beginning.missing_columns(name, options)).unwrap_or_else(|| no_log(text)),
            false => error,
        }
    })
}

fn no_log(text: &str) -> Diagnostic {
    let start = text.len() - text.trim_start().len();
    Diagnostic::new("this is not a log in a format that emso reads")
        .label(line_at(text, start), "the first line")
        .help(FORMATS)
}

/// Only codes of colour and style go. Other escapes have no sure end, and could take rows along.
fn without_colours(text: &str) -> Cow<'_, str> {
    if !text.contains('\x1b') {
        return text.into();
    }
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match rest.strip_prefix('m') {
            Some(rest) => plain += rest,
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain.into()
}

/// A report has its word on a line that starts like this.
const MARK: &str = "\nword: ";

fn printed_word(text: &str) -> Result<Option<Span>, Diagnostic> {
    let mut found = (text.match_indices(MARK)).map(|(at, _)| line_at(text, at + MARK.len()));
    match (found.next(), found.next()) {
        (_, Some(second)) => Err(Diagnostic::new("this report has several words")
            .label(second, "the second")
            .help("check one file at a time, or keep one word")),
        (first, None) => Ok(first),
    }
}

fn span(start: usize, end: usize) -> Span {
    Span {
        source: SourceId::default(),
        start: start as u32,
        end: end as u32,
    }
}

/// From `start` to the end of its line.
fn line_at(text: &str, start: usize) -> Span {
    let length = text[start..].find(['\n', '\r']);
    span(start, length.map_or(text.len(), |length| start + length))
}
