//! Where the names of a file are declared and used.
//!
//! It is read from tokens and not from the grammar, since a file is broken for most of the time
//! that someone types in it.

pub mod glossary;
mod statement;

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::lexer::{Token, tokens};
use super::{Buffers, automaton, decode, limits};
use crate::model::logic::{Source, SourceId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Letter,
    Set,
    Macro,
    Parameter,
    Variable,
    Rule,
    Question,
    Keyword,
}

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    pub span: Span,
    /// The statement that declares it.
    pub statement: Span,
}

impl Symbol {
    pub fn is_local(&self) -> bool {
        matches!(self.kind, Kind::Parameter | Kind::Variable)
    }
}

/// A name, a keyword or an operator. Declarations count too.
#[derive(Debug)]
pub struct Mention {
    pub span: Span,
    /// Without its quotes.
    pub name: String,
    /// An index into [`Index::symbols`].
    pub symbol: Option<usize>,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// No declaration of the file changes what it means.
    Fixed,
    /// A letter, a set or a macro of this name comes before any variable.
    Applied,
    Plain,
}

#[derive(Debug, Default)]
pub struct Index {
    /// The main file first. Each is named by its identity.
    pub sources: Vec<Source>,
    /// By source, the `include` of the main file that leads to it.
    pub entries: Vec<Option<Span>>,
    /// Each `include` that was found, and its file.
    pub includes: Vec<(Span, SourceId)>,
    pub symbols: Vec<Symbol>,
    pub mentions: Vec<Mention>,
    /// The main file's `expect` line.
    pub expectation: Option<Span>,
    /// The names of an automaton file are not read.
    pub is_automaton: bool,
}

impl Index {
    /// What cannot be read is left out.
    pub fn of_file(path: &Path, buffers: &Buffers) -> Self {
        let mut index = Self::default();
        index.read(path, None, buffers, 0);
        if index.sources.is_empty() {
            index.add_source(&Buffers::identity(path).to_string_lossy(), "", None);
        }
        index.resolve();
        index
    }

    fn of_text(text: &str) -> Self {
        let mut index = Self::default();
        let source = index.add_source("", text, None);
        index.scan(text, source);
        index
    }

    fn add_source(&mut self, name: &str, text: &str, entry: Option<Span>) -> SourceId {
        let (name, text) = (name.to_owned(), text.into());
        self.sources.push(Source { name, text });
        self.entries.push(entry);
        SourceId(self.sources.len() as u32 - 1)
    }

    fn read(
        &mut self,
        path: &Path,
        entry: Option<Span>,
        buffers: &Buffers,
        depth: usize,
    ) -> Option<SourceId> {
        let name = Buffers::identity(path).to_string_lossy().into_owned();
        if let Some(known) = self.sources.iter().position(|source| source.name == name) {
            return Some(SourceId(known as u32));
        }
        let bytes = buffers.read(path).ok()?;
        if depth > limits::INCLUDE_DEPTH || bytes.len() > limits::FILE_SIZE {
            return None;
        }
        let text = decode(&bytes).ok()?;
        let source = self.add_source(&name, &text, entry);
        if automaton::is_automaton(&bytes) {
            self.is_automaton |= entry.is_none();
            return Some(source);
        }
        for (relative, span) in self.scan(&text, source) {
            let path = path.parent()?.join(relative.replace('\\', "/"));
            let included = self.read(&path, entry.or(Some(span)), buffers, depth + 1);
            self.includes.extend(included.map(|source| (span, source)));
        }
        Some(source)
    }

    /// Returns the paths that the text includes.
    fn scan(&mut self, text: &str, source: SourceId) -> Vec<(String, Span)> {
        let lexemes = tokens(text, 0).map(|(start, token, end)| statement::Lexeme {
            token,
            text: &text[start as usize..end as usize],
            span: Span { source, start, end },
        });
        let lexemes = Vec::from_iter(lexemes);
        let statements = lexemes.split_inclusive(|lexeme| lexeme.token == Token::Semicolon);
        Vec::from_iter(statements.filter_map(|lexemes| statement::read(self, lexemes)))
    }

    /// Declarations hold wherever they stand, so this comes last.
    fn resolve(&mut self) {
        let is_global =
            |symbol: &Symbol| matches!(symbol.kind, Kind::Letter | Kind::Set | Kind::Macro);
        let globals = self.symbols.iter().enumerate().rev();
        let globals = globals.filter(|(_, symbol)| is_global(symbol));
        let globals = FxHashMap::from_iter(globals.map(|(number, symbol)| (&symbol.name, number)));
        for mention in &mut self.mentions {
            let (local, global) = (mention.symbol, globals.get(&mention.name).copied());
            let is_parameter = local.is_some_and(|own| self.symbols[own].kind == Kind::Parameter);
            mention.symbol = match mention.role {
                Role::Fixed => local,
                Role::Applied if !is_parameter => global.or(local),
                _ => local.or(global),
            };
        }
    }

    pub fn text(&self, span: Span) -> &str {
        &self.sources[span.source.0 as usize].text[span.start as usize..span.end as usize]
    }

    /// In the main file. Between two tokens, a declared name is preferred, and then the right one.
    pub fn mention_at(&self, offset: u32) -> Option<&Mention> {
        let touching = self
            .mentions
            .iter()
            .filter(|mention| touches(mention.span, offset));
        touching.max_by_key(|mention| mention.symbol.is_some())
    }

    /// The lines of comment right above a symbol's statement.
    pub fn comment(&self, symbol: &Symbol) -> String {
        let before = self.text(Span {
            start: 0,
            end: symbol.statement.start,
            ..symbol.statement
        });
        let (mut rest, mut lines) = (before.trim_end_matches([' ', '\t']), Vec::new());
        while let Some(above) = ["\r\n", "\n", "\r"]
            .iter()
            .find_map(|end| rest.strip_suffix(end))
        {
            let start = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
            let Some(line) = above[start..].trim_start().strip_prefix('#') else {
                break;
            };
            lines.push(line.trim());
            rest = &above[..start];
        }
        lines.reverse();
        lines.join(" ")
    }
}

/// Whether a cursor at this offset of the main file is in the span or at its end.
pub fn touches(span: Span, offset: u32) -> bool {
    span.source == SourceId::default() && (span.start..=span.end).contains(&offset)
}
