//! Reads data words: as text, as the JSON or text that `check` prints, and as CSV logs.

mod builder;
mod json;
mod table;
#[cfg(test)]
mod tests;
mod text;

use dashu_int::IBig;

use super::{Diagnostic, Diagnostics, decode, limits};
use crate::logic::{Problem, Source, SourceId, Span};
use crate::word::{Position, Word};
use builder::{Builder, Values};

/// A word, with what is needed to talk about it in its author's terms.
#[derive(Clone, Debug)]
pub struct WrittenWord {
    /// Its values are equal exactly where the written ones are.
    pub word: Word,
    /// Whether any position lists its sets, even as `{}`.
    pub has_sets: bool,
    /// For a CSV log, the line of the file on which each position starts. Otherwise empty.
    pub rows: Vec<u32>,
    values: Values,
}

impl WrittenWord {
    /// The value of a slot as it was written. Only a slot with a step depends on the round.
    pub fn value(&self, slot: usize, round: Position) -> String {
        let text = self.values.of(slot);
        match (self.word.step(slot), text.parse::<i128>()) {
            (step @ 1.., Ok(start)) => (IBig::from(round) * step + start).to_string(),
            _ => text.to_owned(),
        }
    }

    pub fn value_at(&self, position: Position) -> String {
        let (slot, round) = self.word.locate(position);
        self.value(slot, round)
    }
}

/// Reads a word over the problem's letters and sets. The content shows which format it has.
pub fn read(name: &str, bytes: &[u8], problem: &Problem) -> Result<WrittenWord, Diagnostics> {
    let refuse = |cause: &str| Diagnostics::single(name, "", Diagnostic::new(cause));
    if bytes.len() > limits::WORD_FILE_SIZE {
        let limit = limits::WORD_FILE_SIZE >> 20;
        return Err(refuse(&format!(
            "the word is larger than the limit of {limit} MiB"
        )));
    }
    let mut text = decode(bytes).map_err(refuse)?;
    if text.contains("\x1b[") {
        text = anstream::adapter::strip_str(&text).to_string().into();
    }
    let mut builder = Builder::new(problem);
    let filled = fill(&mut builder, name, &text);
    let written = filled.and_then(|()| builder.finish());
    written.map_err(|error| Diagnostics::single(name, &text, error))
}

/// Reads a word in text form that is part of a larger file.
pub fn read_at(
    sources: &[Source],
    span: Span,
    problem: &Problem,
) -> Result<WrittenWord, Diagnostic> {
    let mut builder = Builder::new(problem);
    text::read(&mut builder, &sources[span.source.0 as usize].text, span)?;
    builder
        .finish()
        .map_err(|error| error.label(span, "this word"))
}

fn fill(builder: &mut Builder, name: &str, text: &str) -> Result<(), Diagnostic> {
    if let Some(header) = table::find_header(text) {
        return table::read(builder, text, &header);
    }
    let content = text.trim_start();
    let opens_object = |rest: &str| rest.trim_start().starts_with('"');
    if content.starts_with('[') || content.strip_prefix('{').is_some_and(opens_object) {
        return json::read(builder, text);
    }
    if let Some(error) = table::missing_header(name, text) {
        return Err(error);
    }
    let span = printed_word(text)?.unwrap_or(span(0, text.len()));
    text::read(builder, text, span)
}

/// The word in a report, which has it on a line that starts with `word: `.
fn printed_word(text: &str) -> Result<Option<Span>, Diagnostic> {
    const MARK: &str = "\nword: ";
    let mut found = text.match_indices(MARK).map(|(at, _)| {
        let start = at + MARK.len();
        span(
            start,
            start
                + text[start..]
                    .find(['\n', '\r'])
                    .unwrap_or(text.len() - start),
        )
    });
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
