//! Gives statements their meaning: first names are resolved and checked, then macros expanded.

mod atoms;
mod declare;
mod expand;
mod macros;
mod resolve;
mod resolved;
mod sets;

use super::ast::{Item, Tree};
use super::diagnostics::{Diagnostic, Errors};
use super::{limits, statements};
use crate::model::logic::{Problem, SourceId, Span, Statement};
use declare::Namespace;
use expand::{Excess, Expander};
use resolve::Resolver;
use resolved::Program;

const STANDARD_MACROS: &str = include_str!("../standard.emso");

/// The problem is complete only if no error was added.
pub fn lower(tree: &mut Tree, items: &[Item], errors: &mut Errors) -> Problem {
    let mut program = Program::default();
    let mut names = standard_names(tree, &mut program, errors);
    let mut problem = declare::declare(tree, items, &mut names, errors);
    macros::define(tree, items, &mut names, &mut program, errors);

    let mut taken = sets::Taken::new(&problem);
    let mut resolver = Resolver::new(tree, &names, &mut program, errors);
    let mut resolved = Vec::new();
    for item in items {
        if let Item::Assert(formula) = *item {
            resolver.bind_sets(formula, &mut problem, &mut taken);
            resolved.push((resolver.statement(formula), tree.span(formula)));
        }
    }
    if !errors.is_empty() {
        return problem;
    }

    let mut expander = Expander::new(&program, &problem.predicates, &mut problem.formulas);
    for (statement, span) in resolved {
        match expander.statement(statement) {
            Ok(formula) => problem.statements.push(Statement {
                formula,
                span: Some(span),
            }),
            Err(excess) => {
                errors.push(past_limit(excess, span));
                break;
            }
        }
    }
    problem.parts = expander.parts.into();
    problem
}

/// The standard macros are resolved apart from the file, whose names cannot change their meaning.
fn standard_names(tree: &mut Tree, program: &mut Program, errors: &mut Errors) -> Namespace {
    let mut names = Namespace::built_in(tree);
    let items = statements::parse(STANDARD_MACROS, SourceId::default(), tree, errors);
    macros::define(tree, &items, &mut names, program, errors);
    program.spans.fill(None);
    names.as_defaults()
}

fn past_limit(excess: Excess, span: Span) -> Diagnostic {
    let limit = limits::EXPANSION;
    match excess {
        Excess::Nesting => super::nesting::too_deep(span),
        Excess::Expansion => Diagnostic::new(format!(
            "macros expand to more than the limit of {limit} parts"
        ))
        .label(span, "the limit is reached in this statement")
        .help("give a repeated part a set: `sets S; forall x. S(x) <-> …;`"),
    }
}
