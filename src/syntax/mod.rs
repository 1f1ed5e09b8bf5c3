//! Reading and printing files.

mod ast;
pub mod automaton;
mod buffers;
mod diagnostic;
mod diagnostics;
pub mod encoding;
mod excerpt;
mod habits;
pub mod index;
mod lexer;
pub mod limits;
mod load;
mod lower;
mod names;
mod nesting;
mod operators;
pub mod print;
mod sketch;
mod statements;
#[cfg(test)]
mod tests;
mod unexpected;
pub mod word;

use std::path::Path;

use crate::model::logic::{Problem, Question, Source, Span};
use ast::Item;
pub use buffers::Buffers;
pub use diagnostics::{Diagnostic, Diagnostics};
pub use encoding::decode;
pub use excerpt::{render_marked, render_warning};
pub use names::spelled;
pub use operators::statement_name;
pub use sketch::{in_context, is_formula};

/// A formula file.
#[derive(Clone, Debug)]
pub struct Document {
    pub problem: Problem,
    pub questions: Vec<Question>,
    pub samples: Vec<Sample>,
}

/// The word of an `accept` or `reject` line.
#[derive(Clone, Debug)]
pub struct Sample {
    pub is_model: bool,
    pub span: Span,
    pub word: word::WrittenWord,
}

impl Sample {
    pub fn read(
        is_model: bool,
        span: Span,
        sources: &[Source],
        problem: &Problem,
    ) -> Result<Self, Diagnostic> {
        let word = word::read_at(sources, span, problem)?;
        Ok(Self {
            is_model,
            span,
            word,
        })
    }
}

/// Reads a formula file. Its includes start at the folder of `path`, or else at the current one.
///
/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
pub fn read_document(
    name: &str,
    bytes: &[u8],
    path: Option<&Path>,
    buffers: Buffers,
) -> Result<Document, Diagnostics> {
    let refuse = |error| Diagnostics::single(name, "", error);
    let mut loader = load::Loader::default();
    loader.buffers = buffers;
    let loaded = loader.load(name, bytes, path);
    loaded.map_err(|cause| refuse(Diagnostic::new(cause)))?;
    if loader.items.is_empty() && loader.errors.is_empty() {
        return Err(refuse(
            Diagnostic::new("the file is empty: it has no statement")
                .help("write one, such as `alphabet a; exists x. a(x);`"),
        ));
    }
    loader.errors.check(&loader.sources)?;
    let (mut problem, questions) =
        lower::lower(&mut loader.tree, &loader.items, &mut loader.errors);
    let mut samples = Vec::new();
    for item in &loader.items {
        if let Item::Sample(is_model, span) = *item
            && !loader.errors.is_full()
        {
            match Sample::read(is_model, span, &loader.sources, &problem) {
                Ok(sample) => samples.push(sample),
                Err(error) => loader.errors.push(error),
            }
        }
    }
    loader.errors.check(&loader.sources)?;
    problem.sources = loader.sources;
    Ok(Document {
        problem,
        questions,
        samples,
    })
}

/// Reads formula text that is in no file.
#[cfg(test)]
pub fn parse(text: &str) -> Result<Problem, Diagnostics> {
    let read = || read_document("<input>", text.as_bytes(), None, Buffers::default());
    crate::base::budget::with_deep_stack(read)
        .unwrap()
        .map(|document| document.problem)
}
