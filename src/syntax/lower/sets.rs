//! Finds the sets that a statement's leading `∃R` binds. They reach to the end of the statement.

use rustc_hash::FxHashSet;

use super::atoms::roles;
use super::declare::{needs_infinite_words, twice};
use super::resolve::Resolver;
use super::resolved::Role;
use crate::model::logic::{PredicateKind, Problem, Words};
use crate::syntax::Diagnostic;
use crate::syntax::ast::{Expr, ExprId, Name, Quantifier, Symbol, Tree};

/// The names bound by the existential quantifiers with which the text of a statement begins.
fn leading(tree: &Tree, mut id: ExprId) -> Vec<(Quantifier, Name)> {
    let (mut bound, mut is_operand) = (Vec::new(), false);
    loop {
        id = match tree[id] {
            Expr::Quantified(quantifier, ref names, body)
                if matches!(quantifier, Quantifier::Exists | Quantifier::ExistsInfinite) =>
            {
                bound.extend(names.iter().map(|&name| (quantifier, name)));
                body
            }
            Expr::Group(inner) if !is_operand => inner,
            Expr::And(ref parts) | Expr::Or(ref parts) => {
                is_operand = true;
                parts[0]
            }
            Expr::Implies(left, _) | Expr::Iff(left, _) => {
                is_operand = true;
                left
            }
            _ => return bound,
        };
    }
}

impl Resolver<'_> {
    pub fn bind_sets(&mut self, statement: ExprId, problem: &mut Problem, taken: &mut Taken) {
        self.sets.clear();
        let bound = leading(self.tree, statement);
        if bound.is_empty() {
            return;
        }
        let (predicates, positions) = self.uses(statement);
        for (quantifier, name) in bound {
            let declaration = self.names.declaration(name.symbol);
            let is_also_variable =
                positions.contains(&name.symbol) && self.names.get(name.symbol).is_some();
            let kind = match quantifier {
                Quantifier::ExistsInfinite => PredicateKind::InfiniteSet,
                _ if predicates.contains(&name.symbol) && !is_also_variable => PredicateKind::Set,
                _ => continue,
            };
            if kind == PredicateKind::InfiniteSet && problem.words == Words::Finite {
                self.errors.push(needs_infinite_words(name.span));
            }
            let set = problem.declare(taken.claim(self.tree.text(name)), kind);
            let earlier = self.sets.insert(name.symbol, (set, name.span));
            if let Some(first) = declaration.or(earlier.map(|(_, span)| span)) {
                self.errors.push(twice(self.tree, name, first));
            }
        }
    }

    /// A question is negated, so it cannot choose sets of its own.
    pub fn forbid_sets(&mut self, question: ExprId) -> bool {
        self.sets.clear();
        let (predicates, _) = self.uses(question);
        let bound = leading(self.tree, question).into_iter();
        let mut sets = bound.filter(|(_, name)| {
            predicates.contains(&name.symbol) && self.names.get(name.symbol).is_none()
        });
        let Some((_, set)) = sets.next() else {
            return true;
        };
        let error = Diagnostic::new("a question cannot quantify over sets")
            .label(set.span, "this is used as a set")
            .help("declare it with `sets`; an assertion must then hold for every choice that the rules allow");
        self.errors.push(error);
        false
    }

    /// The names that are used as predicates, and those that are used as positions.
    fn uses(&self, statement: ExprId) -> (FxHashSet<Symbol>, FxHashSet<Symbol>) {
        let (mut predicates, mut positions) = (FxHashSet::default(), FxHashSet::default());
        for expression in self.tree.walk(statement) {
            let (terms, roles) = match expression {
                Expr::Apply(name, terms) => {
                    // In `exists x. x`, x is a misused position; and a letter `x` is no set.
                    if !terms.is_empty() || self.tree.text(*name).starts_with(char::is_uppercase) {
                        predicates.insert(name.symbol);
                    }
                    let callee = self.names.get(name.symbol);
                    (terms, callee.and_then(|callee| roles(self.program, callee)))
                }
                Expr::Compare(_, terms) => (terms, None),
                _ => continue,
            };
            for (index, term) in terms.iter().enumerate() {
                let Some(term) = term.term() else { continue };
                // In `exists x. key(x)` the letter `key` was left undeclared; x is not a set.
                let is_capital = self.tree.text(term.name).starts_with(char::is_uppercase);
                match roles.and_then(|roles| roles.get(index)) {
                    Some(Role::Predicate) if is_capital => predicates.insert(term.name.symbol),
                    _ => positions.insert(term.name.symbol),
                };
            }
        }
        (predicates, positions)
    }
}

/// The names of predicates. Two statements may each bind an `R`: the second is shown as `R_2`.
pub struct Taken(rustc_hash::FxHashMap<String, usize>);

impl Taken {
    pub fn new(problem: &Problem) -> Self {
        let names = problem.predicates.iter();
        Self(names.map(|predicate| (predicate.name.clone(), 1)).collect())
    }

    fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.0.contains_key(&name) {
            let count = self.0.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}_{count}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}
