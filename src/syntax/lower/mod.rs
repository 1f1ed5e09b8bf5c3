//! Gives statements their meaning: first names are resolved and checked, then macros expanded.

mod anchor;
mod atoms;
mod counted;
mod declare;
mod expand;
mod macros;
mod parts;
mod present;
mod resolve;
mod resolved;
mod sets;
mod standpoint;
mod tally;
mod temporal;

use rustc_hash::FxHashMap;

use super::ast::{Item, Tree};
use super::diagnostics::{Diagnostic, Errors};
use super::operators::Hidden;
use super::{limits, statements};
use crate::model::logic::{Problem, Question, SourceId, Span, Statement};
use declare::Namespace;
use expand::{Excess, Expander};
use resolve::Resolver;
use resolved::Program;

pub const STANDARD_MACROS: &str = include_str!("../standard.emso");

/// The problem is complete only if no error was added.
pub fn lower(tree: &mut Tree, items: &[Item], errors: &mut Errors) -> (Problem, Vec<Question>) {
    let mut program = Program::default();
    let mut names = standard_names(tree, &mut program, errors);
    let mut problem = declare::declare(tree, items, &mut names, errors);
    macros::define(tree, items, &mut names, &mut program, errors);

    let mut taken = sets::Taken::new(&problem);
    let mut resolver = Resolver::new(tree, &names, &mut program, errors);
    let (mut rules, mut asked) = (Vec::new(), Vec::new());
    for item in items {
        match *item {
            Item::Rule(_, formula) => {
                resolver.bind_sets(formula, &mut problem, &mut taken);
                rules.push((resolver.statement(formula), tree.span(formula), None));
            }
            Item::Ask(kind, name, formula, span) if resolver.forbid_sets(formula) => {
                asked.push((resolver.statement(formula), span, Some((kind, name))));
            }
            _ => {}
        }
    }
    check_names(tree, items, errors);
    let mut questions = Vec::new();
    if !errors.is_empty() {
        return (problem, questions);
    }

    let mut expander = Expander::new(&program, &problem.predicates, &mut problem.formulas);
    for (statement, span, question) in rules.into_iter().chain(asked) {
        match (expander.statement(statement, span), question) {
            (Ok(formula), None) => problem.statements.push(Statement {
                formula,
                span: Some(span),
            }),
            (Ok(formula), Some((kind, name))) => questions.push(Question {
                kind,
                name: name.map(|name| tree.text(name).to_owned()),
                formula,
                span,
            }),
            (Err(excess), _) => {
                errors.push(past_limit(excess, span));
                break;
            }
        }
    }
    let mut parts = expander.parts;
    parts.letters = names.letters(&problem);
    problem.parts = parts.into();
    (problem, questions)
}

/// No two rules or questions of one file have the same name.
fn check_names(tree: &Tree, items: &[Item], errors: &mut Errors) {
    let mut taken = FxHashMap::default();
    for item in items {
        if let Item::Rule(Some(name), _) | Item::Ask(_, Some(name), ..) = *item
            && let Some(first) = taken.insert((name.span.source, name.symbol), name.span)
        {
            errors.push(declare::twice(tree, name, first));
        }
    }
}

/// The standard macros are resolved apart from the file, whose names cannot change their meaning.
fn standard_names(tree: &mut Tree, program: &mut Program, errors: &mut Errors) -> Namespace {
    let mut names = Namespace::built_in(tree);
    let items = statements::parse(
        STANDARD_MACROS,
        SourceId::default(),
        &Hidden::default(),
        tree,
        errors,
    );
    macros::define(tree, &items, &mut names, program, errors);
    program.spans.fill(None);
    names.as_defaults()
}

fn past_limit(excess: Excess, span: Span) -> Diagnostic {
    let limit = limits::EXPANSION;
    match excess {
        Excess::Refused(error) => *error,
        Excess::Nesting => super::nesting::too_deep(span),
        Excess::Expansion => Diagnostic::new(format!(
            "macros expand to more than the limit of {limit} parts"
        ))
        .label(span, "the limit is reached in this statement")
        .help("give a repeated part a set: `sets S; forall x. S(x) <-> …;`"),
    }
}
