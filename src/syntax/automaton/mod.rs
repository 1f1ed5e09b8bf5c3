//! Automaton files (`.wda`).

mod ast;
mod labels;
mod lexer;
mod machines;
mod names;
mod parse;
mod print;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use self::ast::{Declaration, Range, StatementKind};
use self::lexer::{Token, tokens};
use self::names::Block;
pub use self::print::{class_graph, constraint_lines, main_graph, print};
use super::diagnostics::{Diagnostic, Diagnostics, Errors};
use super::names::quote;
use super::{Sample, decode, limits};
use crate::model::automata::{Machine, vocabulary};
use crate::model::automata::{Places, hull};
use crate::model::logic::{Expectation, Source, SourceId, Span};

/// Of the format. A file that states none has version 1.
const VERSION: &str = "1";

#[derive(Clone, Debug)]
pub struct AutomatonFile {
    pub machine: Machine,
    pub places: Places,
    /// `sat` means that it accepts a word that is not empty.
    pub expect: Option<Expectation>,
    pub samples: Vec<Sample>,
    pub source: Source,
}

/// Whether a statement names a kind of automaton or an initial state, as none in a formula file can.
pub fn is_automaton(bytes: &[u8]) -> bool {
    let Ok(text) = decode(bytes) else {
        return false;
    };
    (text.contains("automaton") || text.contains("initial"))
        && settings(&text).any(|(keyword, _)| matches!(keyword, Token::Automaton | Token::Initial))
}

/// The keyword and the name of each statement that has just these, found without the grammar.
fn settings(text: &str) -> impl Iterator<Item = (Token, Range)> {
    let mut recent = [(0, Token::Semicolon, 0); 4];
    tokens(text).filter_map(move |token| {
        recent = [recent[1], recent[2], recent[3], token];
        match recent {
            [
                (_, Token::Semicolon, _),
                (_, keyword, _),
                (start, Token::Name, end),
                (_, Token::Semicolon, _),
            ] => Some((keyword, [start, end])),
            _ => None,
        }
    })
}

pub fn read(name: &str, bytes: &[u8]) -> Result<AutomatonFile, Diagnostics> {
    let refuse = |cause: &str| Diagnostics::single(name, "", Diagnostic::new(cause));
    limits::check_file_size(bytes.len()).map_err(|cause| refuse(&cause))?;
    let text = decode(bytes).map_err(refuse)?;
    let sources = [Source {
        name: name.to_owned(),
        text: text.as_ref().into(),
    }];
    let fail = |error| Diagnostics::new(sources.to_vec(), vec![error]);
    check_version(&text).map_err(fail)?;
    let mut errors = Errors::default();
    let statements = parse::statements(&text, &mut errors);
    errors.check(&sources)?;
    let Some(first) = statements.first() else {
        return Err(refuse("the file is empty: it has no statement"));
    };
    let errors = RefCell::new(errors);
    let block = Block {
        text: &text,
        statements: &statements,
        head: first.range,
        errors: &errors,
    };
    let mut file = None;
    block.recover(|| {
        file = Some(contents(block, &sources[0])?);
        Ok(())
    });
    errors.into_inner().check(&sources)?;
    Ok(file.expect("there was no error"))
}

/// A later version may have another grammar, so this comes before parsing.
fn check_version(text: &str) -> Result<(), Diagnostic> {
    let Some((_, [start, end])) = settings(text).find(|&(keyword, _)| keyword == Token::Version)
    else {
        return Ok(());
    };
    match &text[start as usize..end as usize] {
        VERSION => Ok(()),
        other => Err(error_at(
            [start, end],
            format!("unknown version {} of the automaton format", quote(other)),
        )
        .help(format!("this emso reads version {VERSION}"))),
    }
}

fn contents(block: Block, source: &Source) -> Result<AutomatonFile, Diagnostic> {
    block.setting(Declaration::Version, &[(VERSION, ())])?;
    let verdicts = [("sat", Expectation::Sat), ("unsat", Expectation::Unsat)];
    let expect = block.setting(Declaration::Expect, &verdicts)?;
    let (machine, places) = machines::machine(block)?;
    let letters = vocabulary(machine.letters(), machine.words());
    let mut samples = Vec::new();
    for statement in block.statements {
        if let StatementKind::Sample(is_model) = statement.kind {
            block.recover(|| {
                let (span, sources) = (span(statement.range), std::slice::from_ref(source));
                samples.push(Sample::read(is_model, span, sources, &letters)?);
                Ok(())
            });
        }
    }
    Ok(AutomatonFile {
        machine,
        places,
        expect,
        samples,
        source: source.clone(),
    })
}

fn span([start, end]: Range) -> Span {
    Span {
        source: SourceId(0),
        start,
        end,
    }
}

fn error_at(range: Range, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).label(span(range), "here")
}
