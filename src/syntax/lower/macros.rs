//! Resolves macros, each after those that it uses.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::declare::Namespace;
use super::resolve::Resolver;
use super::resolved::{Callee, Program};
use crate::syntax::ast::{Expr, ExprId, Item, Name, Symbol, Tree};
use crate::syntax::diagnostics::{Diagnostic, Errors};
use crate::syntax::names::quote;

pub fn define(
    tree: &Tree,
    items: &[Item],
    names: &mut Namespace,
    program: &mut Program,
    errors: &mut Errors,
) {
    let definitions = items.iter().filter_map(|item| match item {
        Item::Define(name, parameters, body) => Some((*name, &parameters[..], *body)),
        _ => None,
    });
    let definitions: Vec<_> = definitions.collect();
    let first = program.macros.len();
    let mut uses = DiGraph::<(), ()>::new();
    for &(name, ..) in &definitions {
        names.insert(tree, name, Callee::Macro(program.macros.len()), errors);
        program.macros.push(None);
        program.macro_names.push(tree.text(name).to_owned());
        uses.add_node(());
    }
    for (user, &(_, parameters, body)) in definitions.iter().enumerate() {
        for symbol in mentioned(tree, parameters, body) {
            if let Some(Callee::Macro(used)) = names.get(symbol)
                && used >= first
            {
                uses.add_edge(NodeIndex::new(user), NodeIndex::new(used - first), ());
            }
        }
    }
    let mut resolver = Resolver::new(tree, names, program, errors);
    for mut component in petgraph::algo::kosaraju_scc(&uses) {
        if let [only] = component[..]
            && !uses.contains_edge(only, only)
        {
            let (_, parameters, body) = definitions[only.index()];
            resolver.program.macros[first + only.index()] =
                Some(resolver.definition(parameters, body));
        } else {
            component.sort();
            let members = component.iter().map(|member| definitions[member.index()].0);
            resolver.errors.push(cycle(tree, members.take(5).collect()));
        }
    }
}

/// The names that a body applies or passes on, other than its parameters and variables.
fn mentioned(tree: &Tree, parameters: &[Name], body: ExprId) -> Vec<Symbol> {
    let parameters: FxHashSet<Symbol> = parameters.iter().map(|name| name.symbol).collect();
    let (mut applied, mut passed, mut variables) = (Vec::new(), Vec::new(), FxHashSet::default());
    for expression in tree.walk(body) {
        match expression {
            Expr::Apply(name, terms) => {
                applied.push(name.symbol);
                passed.extend(
                    terms
                        .iter()
                        .filter_map(|term| Some(term.term()?.name.symbol)),
                );
            }
            Expr::Quantified(_, names, _) => variables.extend(names.iter().map(|name| name.symbol)),
            _ => {}
        }
    }
    applied.extend(
        passed
            .into_iter()
            .filter(|symbol| !variables.contains(symbol)),
    );
    applied.retain(|symbol| !parameters.contains(symbol));
    applied
}

fn cycle(tree: &Tree, members: Vec<Name>) -> Diagnostic {
    let message = format!("macro cycle: {} uses itself", quote(tree.text(members[0])));
    let error = Diagnostic::new(message)
        .help("macros are expanded, so none can be recursive; a set can carry the recursion");
    members.iter().fold(error, |error, name| {
        error.label(name.span, "part of the cycle")
    })
}
