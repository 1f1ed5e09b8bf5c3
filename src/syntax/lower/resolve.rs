//! Resolves the variables of one formula, and checks that no part of it has three free.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::declare::Namespace;
use super::resolved::{Binder, Callee, Local, Macro, Program, Resolved, ResolvedId, Role};
use crate::base::wording::listed;
use crate::model::logic::{PredicateId, Span, Var};
use crate::syntax::ast::{Bounds, Expr, ExprId, Name, Quantifier, Symbol, Term, Tree};
use crate::syntax::diagnostics::{Diagnostic, Errors};
use crate::syntax::limits;
use crate::syntax::names::quote;
use crate::syntax::nesting::too_deep;

pub const MIXING: &str = "write the whole rule without variables, as in `always (a -> eventually b)`; \
    or name this part, as in `def done = eventually b;`, and write `done(x)`";

/// The free variables of a subformula, each with one of its uses.
pub type Free = SmallVec<[(Local, Name); 3]>;

pub struct Binding {
    pub name: Name,
    pub role: Role,
    pub is_parameter: bool,
    shadows: Option<Local>,
}

pub struct Resolver<'a> {
    pub tree: &'a Tree,
    pub names: &'a Namespace,
    pub program: &'a mut Program,
    pub errors: &'a mut Errors,
    pub locals: Vec<Binding>,
    pub in_scope: FxHashMap<Symbol, Local>,
    /// The sets that the statement's leading quantifiers bind, and the spans of those names.
    pub sets: FxHashMap<Symbol, (PredicateId, Span)>,
    /// The variables whose scope has ended, by name.
    pub ended: FxHashMap<Symbol, Span>,
    /// The undeclared names that have had their error.
    pub undeclared: FxHashSet<Symbol>,
    /// The innermost variable that was bound since the current position was set.
    pub quantified: Option<Name>,
    /// The first part of the formula at hand that speaks of the current position.
    pub present: Option<Span>,
    /// One mistake about variables causes more, so a formula reports only its first.
    has_variable_error: bool,
    depth: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(
        tree: &'a Tree,
        names: &'a Namespace,
        program: &'a mut Program,
        errors: &'a mut Errors,
    ) -> Self {
        Self {
            tree,
            names,
            program,
            errors,
            locals: Vec::new(),
            in_scope: FxHashMap::default(),
            sets: FxHashMap::default(),
            ended: FxHashMap::default(),
            undeclared: FxHashSet::default(),
            quantified: None,
            present: None,
            has_variable_error: false,
            depth: 0,
        }
    }

    pub fn statement(&mut self, formula: ExprId) -> ResolvedId {
        self.has_variable_error = false;
        self.present = None;
        self.ended.clear();
        self.resolve(formula).0
    }

    pub fn definition(&mut self, parameters: &[Name], body: ExprId) -> Macro {
        for &name in parameters {
            if let Some(earlier) = self.bind(name, true) {
                let first = self.locals[earlier].name.span;
                self.errors
                    .push(super::declare::twice(self.tree, name, first));
            }
        }
        let body = self.statement(body);
        let position = self
            .locals
            .iter()
            .find(|local| local.role == Role::Position);
        if let Some((position, present)) = position.zip(self.present) {
            let error = Diagnostic::new("a macro with a position speaks of the current one too")
                .label(present, "this has no variable")
                .label(position.name.span, "the macro's position")
                .help(MIXING);
            self.variable_error(error);
        }
        let roles = self.locals.drain(..).map(|local| local.role).collect();
        self.in_scope.clear();
        Macro {
            roles,
            body,
            uses_present: self.present.is_some(),
        }
    }

    pub fn variable_error(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.has_variable_error, true) {
            self.errors.push(error);
        }
    }

    /// Stands in for a part that has an error.
    pub fn placeholder(&mut self) -> (ResolvedId, Free) {
        (self.program.add(Resolved::Const(true)), Free::new())
    }

    /// Returns the binding that this one hides.
    fn bind(&mut self, name: Name, is_parameter: bool) -> Option<Local> {
        let shadows = self.in_scope.insert(name.symbol, self.locals.len());
        let role = if is_parameter {
            Role::Unused
        } else {
            Role::Position
        };
        self.locals.push(Binding {
            name,
            role,
            is_parameter,
            shadows,
        });
        shadows
    }

    fn unbind(&mut self) -> Name {
        let Binding { name, shadows, .. } = self.locals.pop().expect("a variable is bound");
        match shadows {
            Some(outer) => self.in_scope.insert(name.symbol, outer),
            None => self.in_scope.remove(&name.symbol),
        };
        self.ended.insert(name.symbol, name.span);
        name
    }

    pub fn resolve(&mut self, mut id: ExprId) -> (ResolvedId, Free) {
        while let Expr::Group(inner) = self.tree[id] {
            id = inner;
        }
        if self.depth > limits::NESTING {
            self.variable_error(too_deep(self.tree.span(id)));
            return self.placeholder();
        }
        self.depth += 1;
        let resolved = self.resolve_parts(id);
        self.depth -= 1;
        self.program.spans[resolved.0.0] = Some(self.tree.span(id));
        resolved
    }

    fn resolve_parts(&mut self, id: ExprId) -> (ResolvedId, Free) {
        let (tree, span) = (self.tree, self.tree.span(id));
        let mut free = Free::new();
        let mut part = |part: ExprId| {
            let (resolved, variables) = self.resolve(part);
            for variable in variables {
                self.add_free(&mut free, variable);
            }
            resolved
        };
        let resolved = match tree[id] {
            Expr::Const(value) => Resolved::Const(value),
            Expr::Group(inner) => return self.resolve(inner),
            Expr::Apply(name, ref terms) => return self.application(name, terms, span),
            Expr::Compare(relation, ref terms) => {
                return self.call(Callee::Relation(relation), terms, span);
            }
            Expr::Quantified(quantifier, ref names, body) => {
                return self.quantified(quantifier, names, body, span);
            }
            Expr::At(condition, variable) => {
                let callee = self.condition(condition);
                return self.call(callee, &[Term::from(variable).into()], span);
            }
            Expr::Temporal(operator, ref operands) => {
                return self.temporal(operator, operands, span);
            }
            Expr::Matches(pattern) => return self.pattern(pattern, span),
            Expr::Sequence(_) | Expr::Choice(_) | Expr::Repeat(..) => {
                unreachable!("only a pattern has them")
            }
            Expr::Not(a) => Resolved::Not(part(a)),
            Expr::And(ref parts) => Resolved::And(parts.iter().copied().map(part).collect()),
            Expr::Or(ref parts) => Resolved::Or(parts.iter().copied().map(part).collect()),
            Expr::Implies(a, b) => Resolved::Implies(part(a), part(b)),
            Expr::Iff(a, b) => Resolved::Iff(part(a), part(b)),
        };
        (self.program.add(resolved), free)
    }

    pub fn add_free(&mut self, free: &mut Free, variable: (Local, Name)) {
        if free.iter().any(|&(local, _)| local == variable.0) {
            return;
        }
        let [(_, first), (_, second)] = free[..] else {
            return free.push(variable);
        };
        let names = [first, second, variable.1].map(|name| quote(self.tree.text(name)));
        let message = format!("three variables are free at once: {}", listed(names, "and"));
        let error = Diagnostic::new(message)
            .label(variable.1.span, "the third")
            .label(first.span, "the first")
            .label(second.span, "the second")
            .help("the logic has two, and with three it is undecidable; move a quantifier inwards, say \
                 \"between\" with `until` or `since`, or mark positions with a set");
        self.variable_error(error);
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        names: &[Name],
        body: ExprId,
        span: Span,
    ) -> (ResolvedId, Free) {
        if let Quantifier::Counting(Bounds { least, too_many }) = quantifier
            && least.max(too_many.unwrap_or(0).saturating_sub(1)) > limits::NUMBER
        {
            let message = format!("a quantifier counts up to the limit of {}", limits::NUMBER);
            self.errors
                .push(Diagnostic::new(message).label(span, "this one counts further"));
        }
        let (outer, outer_variable) = (self.locals.len(), self.quantified);
        for &name in names {
            if self
                .sets
                .get(&name.symbol)
                .is_some_and(|&(_, span)| span == name.span)
            {
                continue;
            }
            if quantifier == Quantifier::ExistsInfinite {
                self.errors.push(misplaced_set(self.tree, name));
            }
            self.bind(name, false);
            self.quantified = Some(name);
        }
        let (mut resolved, mut free) = self.resolve(body);
        self.quantified = outer_variable;
        for bound in (outer..self.locals.len()).rev() {
            let name = self.unbind();
            free.retain(|(local, _)| *local != bound);
            let binder = Binder {
                quantifier,
                preferred: if self.tree.text(name) == "y" {
                    Var::Y
                } else {
                    Var::X
                },
                others: [0, 1].map(|index| free.get(index).map(|&(local, _)| local)),
            };
            resolved = self.program.add(Resolved::Quantified(binder, resolved));
        }
        (resolved, free)
    }
}

pub fn misplaced_set(tree: &Tree, name: Name) -> Diagnostic {
    let text = tree.text(name);
    Diagnostic::new("a set quantifier must be existential and outermost")
        .label(name.span, format!("{} is quantified as a set", quote(text)))
        .help(format!(
            "start the statement with `exists {text}.`, or declare `sets {text};`; \
             other set quantifiers are outside the logic"
        ))
}
