//! Questions about the name at a point of a file.

use serde::Serialize;

use super::file::File;
use super::place::{Place, Point, Range};
use crate::api::Error;
use crate::model::logic::Span;
use crate::syntax::index::{Kind, Mention, Symbol, glossary, touches};
use crate::syntax::spelled;

/// A name, a keyword or an operator.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// As it must be written.
    pub label: String,
    pub kind: Kind,
    /// Its declaration, or an example.
    pub code: String,
    pub meaning: String,
}

/// An entry of the outline.
#[derive(Debug)]
#[non_exhaustive]
pub struct Heading {
    pub name: String,
    pub kind: Kind,
    pub range: Range,
    pub statement: Range,
}

impl From<&glossary::Entry> for Description {
    fn from(entry: &glossary::Entry) -> Self {
        Self {
            label: entry.spellings[0].clone(),
            kind: entry.kind,
            code: entry.code.clone(),
            meaning: entry.meaning.clone(),
        }
    }
}

impl File {
    fn mention(&self, point: Point) -> Option<&Mention> {
        self.index.mention_at(self.places.offset(point))
    }

    fn symbol(&self, mention: &Mention) -> Option<&Symbol> {
        Some(&self.index.symbols[mention.symbol?])
    }

    fn describe(&self, symbol: &Symbol) -> Description {
        let label = spelled(&symbol.name).into_owned();
        let (code, what) = match symbol.kind {
            Kind::Letter => (format!("alphabet {label};"), "A letter. "),
            Kind::Set => (format!("sets {label};"), "A set of positions. "),
            Kind::Parameter => (label.clone(), "A parameter of this macro."),
            Kind::Variable => (label.clone(), "A quantified variable."),
            _ => (self.index.text(symbol.statement).to_owned(), ""),
        };
        let comment = (!symbol.is_local()).then(|| self.index.comment(symbol));
        let meaning = format!("{what}{}", comment.unwrap_or_default());
        Description {
            label,
            kind: symbol.kind,
            code,
            meaning: meaning.trim_end().to_owned(),
        }
    }

    pub fn hover(&self, point: Point) -> Option<(Range, Description)> {
        let mention = self.mention(point)?;
        let description = match self.symbol(mention) {
            Some(symbol) => self.describe(symbol),
            None => glossary::entry(&mention.name)?.into(),
        };
        Some((self.places.of(mention.span).range, description))
    }

    /// All that can be written at the point. The editor filters it by what has been typed.
    pub fn completions(&self, point: Point) -> Vec<Description> {
        let offset = self.places.offset(point);
        let is_in_reach = |symbol: &&Symbol| match symbol.kind {
            Kind::Rule | Kind::Question => false,
            _ if touches(symbol.span, offset) => false,
            _ if symbol.is_local() => symbol.span.end < offset && touches(symbol.statement, offset),
            _ => true,
        };
        let own = self.index.symbols.iter().filter(is_in_reach);
        let words = glossary::entries().iter().map(Description::from);
        let words = words.filter(|word| {
            !self.index.is_automaton && word.label.starts_with(|c: char| c.is_ascii_alphabetic())
        });
        let mut all = Vec::from_iter(own.map(|symbol| self.describe(symbol)).chain(words));
        all.sort_by(|a, b| a.label.cmp(&b.label));
        all.dedup_by(|later, first| later.label == first.label);
        all
    }

    /// The range of a name that the user has declared, and the place of its declaration.
    pub fn declaration(&self, point: Point) -> Option<(Range, Place)> {
        let mention = self.mention(point)?;
        let declaration = self.places.of(self.symbol(mention)?.span);
        Some((self.places.of(mention.span).range, declaration))
    }

    /// The declaration of a name, or the start of an included file.
    pub fn definition(&self, point: Point) -> Option<Place> {
        let offset = self.places.offset(point);
        match self
            .index
            .includes
            .iter()
            .find(|(span, _)| touches(*span, offset))
        {
            Some(&(_, source)) => Some(self.places.start_of(source)),
            None => Some(self.declaration(point)?.1),
        }
    }

    fn declared_at(&self, declaration: &Place) -> Option<usize> {
        (self.index.symbols.iter()).position(|symbol| self.places.of(symbol.span) == *declaration)
    }

    /// Each use, here and in the included files, and the declaration itself.
    pub fn references(&self, declaration: &Place) -> Vec<Place> {
        let symbol = self.declared_at(declaration);
        let mentions = self.index.mentions.iter();
        let uses = mentions.filter(|mention| symbol.is_some() && mention.symbol == symbol);
        uses.map(|mention| self.places.of(mention.span)).collect()
    }

    /// How to write a new name for what is declared there, unless that would change a meaning.
    pub fn new_spelling(&self, declaration: &Place, name: &str) -> Result<String, Error> {
        let name = serde_json::from_str(name).unwrap_or_else(|_| name.trim().to_owned());
        if name.is_empty() {
            return Err(Error::usage("a name cannot be empty"));
        }
        let number = self.declared_at(declaration);
        let scope = number.map(|number| &self.index.symbols[number]);
        let is_near = |span: Span| {
            scope.is_some_and(|symbol| {
                let Span { source, start, end } = symbol.statement;
                !symbol.is_local() || span.source == source && (start..end).contains(&span.start)
            })
        };
        let is_clash =
            |other: &&Mention| other.name == name && other.symbol != number && is_near(other.span);
        match self.index.mentions.iter().find(is_clash) {
            None => Ok(spelled(&name).into_owned()),
            Some(other) => {
                let Place { file, range } = self.places.of(other.span);
                let (file, line) = (file.display(), range.start.line + 1);
                Err(Error::usage(format!(
                    "`{name}` already has a meaning at {file}:{line}"
                )))
            }
        }
    }

    pub fn outline(&self) -> Vec<Heading> {
        let symbols = self.index.symbols.iter();
        let own = symbols.filter(|symbol| !symbol.is_local() && symbol.span.source.0 == 0);
        let heading = |symbol: &Symbol| Heading {
            name: spelled(&symbol.name).into_owned(),
            kind: symbol.kind,
            range: self.places.of(symbol.span).range,
            statement: self.places.of(symbol.statement).range,
        };
        own.map(heading).collect()
    }
}
