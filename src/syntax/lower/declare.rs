//! Reads the declarations of a file, which hold wherever in it they stand.

use rustc_hash::FxHashMap;

use super::resolved::Callee;
use crate::model::logic::{Expectation, PredicateId, PredicateKind, Problem, Span, Words};
use crate::syntax::ast::{Item, Name, Symbol, Tree};
use crate::syntax::diagnostics::{Diagnostic, Errors};
use crate::syntax::names::quote;

/// What names mean. A file's own declaration hides a built-in or standard name.
#[derive(Clone, Default)]
pub struct Namespace {
    meanings: FxHashMap<Symbol, (Callee, Option<Span>)>,
    standard: FxHashMap<Symbol, Callee>,
}

impl Namespace {
    pub fn built_in(tree: &mut Tree) -> Self {
        let names = [
            ("first", Callee::First),
            ("last", Callee::Last),
            ("far", Callee::Far),
            ("class_next", Callee::ClassNext),
        ];
        let entries = names.map(|(name, callee)| (tree.symbol(name), (callee, None)));
        Self {
            meanings: entries.into_iter().collect(),
            ..Self::default()
        }
    }

    /// These names, open to be declared again.
    pub fn as_defaults(&self) -> Self {
        let entries = self
            .meanings
            .iter()
            .map(|(&symbol, &(callee, _))| (symbol, callee));
        Self {
            meanings: entries
                .clone()
                .map(|(symbol, callee)| (symbol, (callee, None)))
                .collect(),
            standard: entries.collect(),
        }
    }

    pub fn get(&self, symbol: Symbol) -> Option<Callee> {
        self.meanings.get(&symbol).map(|&(callee, _)| callee)
    }

    /// What the name means in a file that does not declare it.
    pub fn standard(&self, symbol: Symbol) -> Option<Callee> {
        self.standard.get(&symbol).copied()
    }

    /// The letters that the file declares, and where.
    pub fn letters(&self, problem: &Problem) -> Vec<(PredicateId, Span)> {
        let mut letters =
            Vec::from_iter(self.meanings.values().filter_map(|&meaning| match meaning {
                (Callee::Predicate(id), Some(span))
                    if problem.kind(id) == PredicateKind::Letter =>
                {
                    Some((id, span))
                }
                _ => None,
            }));
        letters.sort_unstable();
        letters
    }

    /// Where the file declares a name.
    pub fn declaration(&self, symbol: Symbol) -> Option<Span> {
        self.meanings.get(&symbol)?.1
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.meanings.keys().copied()
    }

    pub fn insert(&mut self, tree: &Tree, name: Name, callee: Callee, errors: &mut Errors) {
        match self.declaration(name.symbol) {
            Some(first) => errors.push(twice(tree, name, first)),
            None => drop(self.meanings.insert(name.symbol, (callee, Some(name.span)))),
        }
    }
}

pub fn twice(tree: &Tree, name: Name, first: Span) -> Diagnostic {
    Diagnostic::new(format!("{} is declared twice", quote(tree.text(name))))
        .label(name.span, "declared again here")
        .label(first, "first declared here")
        .help("remove or rename one of them")
}

pub fn needs_infinite_words(span: Span) -> Diagnostic {
    Diagnostic::new("an infinite set needs infinite words")
        .label(span, "no finite word has such a set")
        .help("write `words infinite;`")
}

/// A problem with the settings, the letters and the sets, and no statement yet.
pub fn declare(
    tree: &mut Tree,
    items: &[Item],
    names: &mut Namespace,
    errors: &mut Errors,
) -> Problem {
    let words = items.iter().filter_map(|item| match item {
        Item::Words(name) => Some(*name),
        _ => None,
    });
    let expect = items.iter().filter_map(|item| match item {
        Item::Expect(name) => Some(*name),
        _ => None,
    });
    let kinds = [("finite", Words::Finite), ("infinite", Words::Infinite)];
    let verdicts = [("sat", Expectation::Sat), ("unsat", Expectation::Unsat)];
    let mut problem = Problem {
        words: setting(tree, "words", words, kinds, errors).unwrap_or_default(),
        expect: setting(tree, "expect", expect, verdicts, errors),
        ..Problem::default()
    };
    for item in items {
        let Item::Declare(kind, list) = item else {
            continue;
        };
        if *kind == PredicateKind::InfiniteSet && problem.words == Words::Finite {
            errors.push(needs_infinite_words(list[0].span));
        }
        for &name in list {
            let predicate = problem.declare(tree.text(name), *kind);
            names.insert(tree, name, Callee::Predicate(predicate), errors);
        }
    }
    if problem.letters().next().is_none() {
        let mut letter = String::from("_");
        while names.get(tree.symbol(&letter)).is_some() {
            letter.push('_');
        }
        let symbol = tree.symbol(&letter);
        let letter = problem.declare(letter, PredicateKind::Letter);
        names
            .meanings
            .insert(symbol, (Callee::Predicate(letter), None));
    }
    problem
}

fn setting<T: Copy>(
    tree: &Tree,
    keyword: &str,
    given: impl Iterator<Item = Name>,
    choices: [(&str, T); 2],
    errors: &mut Errors,
) -> Option<T> {
    let mut chosen: Option<(Name, T)> = None;
    for name in given {
        let text = tree.text(name);
        let choice = choices.iter().find(|(word, _)| *word == text);
        match (choice, chosen) {
            (None, _) => {
                let [(one, _), (other, _)] = choices;
                let message = format!("expected `{one}` or `{other}`, found {}", quote(text));
                errors
                    .push(Diagnostic::new(message).label(name.span, format!("after `{keyword}`")));
            }
            (Some(&(_, value)), None) => chosen = Some((name, value)),
            (_, Some((first, _))) if first.symbol == name.symbol => {}
            (_, Some((first, _))) => errors.push(
                Diagnostic::new(format!("two `{keyword}` lines contradict each other"))
                    .label(name.span, "this one")
                    .label(first.span, "and this one")
                    .help("remove one of them"),
            ),
        }
    }
    chosen.map(|(_, value)| value)
}
