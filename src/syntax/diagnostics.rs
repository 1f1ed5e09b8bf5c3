//! Errors in a user's files.

use std::fmt;

pub use super::diagnostic::Diagnostic;
use super::excerpt::{self, place};
use crate::model::logic::Source;

/// After so many errors, reading stops.
const MOST_ERRORS: usize = 20;

/// The errors found so far.
#[derive(Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    pub fn push(&mut self, error: Diagnostic) {
        if !self.is_full() {
            self.0.push(error);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST_ERRORS
    }

    /// Fails if there are any.
    pub fn check(&mut self, sources: &[Source]) -> Result<(), Diagnostics> {
        if self.is_empty() {
            return Ok(());
        }
        Err(Diagnostics::new(
            sources.to_vec(),
            std::mem::take(&mut self.0),
        ))
    }
}

/// One or more errors, with the texts that they point into.
///
/// `Display` gives one plain line, with `file:line:column` for each error.
#[derive(Clone)]
pub struct Diagnostics {
    /// The main file first.
    pub sources: Vec<Source>,
    pub errors: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn new(sources: Vec<Source>, mut errors: Vec<Diagnostic>) -> Self {
        errors.sort_by_key(Diagnostic::span);
        Self { sources, errors }
    }

    /// One error in one text.
    pub fn single(name: &str, text: &str, error: Diagnostic) -> Self {
        let (name, text) = (name.to_owned(), text.into());
        Self::new(vec![Source { name, text }], vec![error])
    }

    /// The errors for a terminal, each with the lines that it is about.
    pub fn render(&self, colour: bool) -> String {
        let mut rendered = excerpt::render_errors(&self.sources, &self.errors, colour);
        if self.errors.len() >= MOST_ERRORS {
            rendered += &format!("stopped after {} errors\n", self.errors.len());
        }
        rendered
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, error) in self.errors.iter().enumerate() {
            let separator = if index == 0 { "" } else { "; " };
            let place = place(&self.sources, error.span());
            write!(out, "{separator}{place}: {}", error.message)?;
            if let Some(help) = &error.help {
                write!(out, " ({help})")?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Diagnostics {}
