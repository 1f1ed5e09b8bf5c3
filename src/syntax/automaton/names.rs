//! The declarations of a file or of its `class` block, and the names that they introduce.

use std::borrow::Cow;
use std::cell::RefCell;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ast::{Declaration, Range, Statement, StatementKind};
use super::error_at;
use crate::syntax::diagnostics::{Diagnostic, Errors};
use crate::syntax::names::{near_miss, quote, unquoted};

/// Statements, and the text that their ranges point into.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub text: &'a str,
    pub statements: &'a [Statement],
    /// Where to report that a statement is missing.
    pub head: Range,
    /// Those after which reading goes on.
    pub errors: &'a RefCell<Errors>,
}

/// The names of one kind, numbered in the order of their declaration.
pub struct Names<'a> {
    block: Block<'a>,
    declaration: Declaration,
    noun: &'static str,
    places: IndexMap<Cow<'a, str>, Range, FxBuildHasher>,
}

impl<'a> Block<'a> {
    pub fn name(self, [start, end]: Range) -> Cow<'a, str> {
        unquoted(&self.text[start as usize..end as usize]).unwrap_or_default()
    }

    /// Notes an error in one statement, so that the others can still be read.
    pub fn recover(self, read: impl FnOnce() -> Result<(), Diagnostic>) {
        if !self.errors.borrow().is_full()
            && let Err(error) = read()
        {
            self.errors.borrow_mut().push(error);
        }
    }

    /// The statements with this keyword, and their names.
    pub fn declarations(self, wanted: Declaration) -> impl Iterator<Item = (Range, &'a [Range])> {
        self.statements
            .iter()
            .filter_map(move |statement| match &statement.kind {
                StatementKind::Declare(what, names) if *what == wanted => {
                    Some((statement.range, &names[..]))
                }
                _ => None,
            })
    }

    /// From the first statement with this keyword to the last.
    pub fn extent(self, wanted: Declaration) -> Option<Range> {
        let ranges = self.declarations(wanted).map(|(range, _)| range);
        ranges.reduce(|[start, _], [_, end]| [start, end])
    }

    pub fn missing(self, wanted: Declaration, help: &str) -> Diagnostic {
        let message = format!("this automaton has no `{}` statement", wanted.keyword());
        error_at(self.head, message).help(help)
    }

    /// The one name of the one statement with this keyword.
    pub fn single(self, wanted: Declaration) -> Result<Option<Range>, Diagnostic> {
        let keyword = wanted.keyword();
        let mut declarations = self.declarations(wanted);
        match (declarations.next(), declarations.next()) {
            (None, _) => Ok(None),
            (_, Some((again, _))) => Err(error_at(again, format!("`{keyword}` is stated twice"))),
            (Some((_, &[name])), None) => Ok(Some(name)),
            (Some((range, _)), None) => Err(error_at(
                range,
                format!("`{keyword}` takes exactly one name"),
            )),
        }
    }

    /// The value of a statement such as `words finite;`.
    pub fn setting<T: Copy>(
        self,
        wanted: Declaration,
        values: &[(&str, T)],
    ) -> Result<Option<T>, Diagnostic> {
        let Some(range) = self.single(wanted)? else {
            return Ok(None);
        };
        let name = self.name(range);
        let found = values.iter().find(|(known, _)| *known == name);
        found.map(|&(_, value)| Some(value)).ok_or_else(|| {
            let keyword = wanted.keyword();
            let forms: Vec<_> = values
                .iter()
                .map(|(known, _)| format!("`{keyword} {known};`"))
                .collect();
            let error = error_at(range, format!("`{keyword}` cannot be {}", quote(&name)));
            error.help(format!("write {}", forms.join(" or ")))
        })
    }

    pub fn names(
        self,
        declaration: Declaration,
        noun: &'static str,
    ) -> Result<Names<'a>, Diagnostic> {
        let mut places = IndexMap::default();
        for &range in self.declarations(declaration).flat_map(|(_, names)| names) {
            if places.insert(self.name(range), range).is_some() {
                let message = format!("the {noun} {} is declared twice", quote(&self.name(range)));
                return Err(error_at(range, message));
            }
        }
        Ok(Names {
            block: self,
            declaration,
            noun,
            places,
        })
    }
}

impl Names<'_> {
    /// The same names, to which this statement would add one.
    pub fn declared_by(self, declaration: Declaration) -> Self {
        Self {
            declaration,
            ..self
        }
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub fn to_vec(&self) -> Vec<String> {
        self.places.keys().map(Cow::to_string).collect()
    }

    /// Where each is declared.
    pub fn ranges(&self) -> impl Iterator<Item = Range> {
        self.places.values().copied()
    }

    pub fn get(&self, range: Range) -> Option<u32> {
        let index = self.places.get_index_of(&self.block.name(range));
        index.map(|index| index as u32)
    }

    pub fn number(&self, range: Range) -> Result<u32, Diagnostic> {
        self.get(range).ok_or_else(|| {
            let name = self.block.name(range);
            let help = match near_miss(&name, self.places.keys().map(Cow::as_ref)) {
                Some(near) => format!("did you mean {}?", quote(near)),
                None => format!("add it to the `{}` statement", self.declaration.keyword()),
            };
            error_at(range, format!("there is no {} {}", self.noun, quote(&name))).help(help)
        })
    }

    pub fn numbers<Id>(&self, ranges: &[Range], id: fn(u32) -> Id) -> Result<Vec<Id>, Diagnostic> {
        ranges
            .iter()
            .map(|&range| self.number(range).map(id))
            .collect()
    }
}
