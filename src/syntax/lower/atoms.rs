//! Resolves atoms and macro calls: what is applied, and to what.

use super::resolve::{Free, Resolver, misplaced_set};
use super::resolved::{Argument, Callee, Local, Program, Resolved, ResolvedId, Role};
use crate::model::logic::Span;
use crate::syntax::ast::{Name, Relation, Term};
use crate::syntax::diagnostics::Diagnostic;
use crate::syntax::names::{near_miss, quote, spelled};

/// What a callee takes; `None` for a macro in a cycle, which has its own error.
pub fn roles(program: &Program, callee: Callee) -> Option<&[Role]> {
    Some(match callee {
        Callee::Macro(index) => &program.macros[index].as_ref()?.roles,
        Callee::Far | Callee::ClassNext | Callee::Relation(_) => &[Role::Position; 2],
        _ => &[Role::Position],
    })
}

impl Resolver<'_> {
    pub fn application(&mut self, name: Name, terms: &[Term], span: Span) -> (ResolvedId, Free) {
        // No letter takes two positions, so one called `far` or `class_next` hides nothing.
        let callee = match (self.predicate(name), self.tree.text(name), terms.len()) {
            (Some(Callee::Predicate(_)), "far", 2) => Some(Callee::Far),
            (Some(Callee::Predicate(_)), "class_next", 2) => Some(Callee::ClassNext),
            (callee, ..) => callee,
        };
        let Some((callee, roles)) = callee.and_then(|c| Some((c, roles(self.program, c)?))) else {
            return self.placeholder();
        };
        if roles.len() == terms.len() {
            return self.call(callee, terms, span);
        }
        let shown = roles.iter().enumerate().map(|(index, role)| match role {
            Role::Predicate => ["A", "B", "C"][index % 3],
            _ => ["x", "y"][index % 2],
        });
        let (text, shown) = (self.tree.text(name), shown.collect::<Vec<_>>().join(", "));
        let plural = if roles.len() == 1 { "" } else { "s" };
        let message = format!("{} takes {} argument{plural}", quote(text), roles.len());
        let error = Diagnostic::new(message)
            .label(span, format!("given {}", terms.len()))
            .help(format!(
                "write {}",
                quote(&format!("{}({shown})", spelled(text)))
            ));
        self.errors.push(error);
        self.placeholder()
    }

    pub fn call(&mut self, callee: Callee, terms: &[Term], span: Span) -> (ResolvedId, Free) {
        let mut free = Free::new();
        let mut arguments = Vec::with_capacity(terms.len());
        for (index, &term) in terms.iter().enumerate() {
            let role = roles(self.program, callee).map_or(Role::Unused, |roles| roles[index]);
            // `m(x+1)` is false at the last position, even if `m` ignores its argument.
            let role = if role == Role::Unused && term.offset != 0 {
                Role::Position
            } else {
                role
            };
            arguments.extend(match role {
                Role::Position => self.position(term).map(|local| {
                    self.add_free(&mut free, (local, term.name));
                    Argument::Position(local, term.offset)
                }),
                Role::Predicate => self.predicate_argument(term).map(Argument::Predicate),
                Role::Unused => {
                    if !self.in_scope.contains_key(&term.name.symbol) {
                        self.predicate(term.name);
                    }
                    Some(Argument::Unused)
                }
            });
        }
        self.check_offsets(callee, &arguments, free.len(), span);
        (
            self.program.add(Resolved::Call(callee, arguments.into())),
            free,
        )
    }

    fn check_offsets(
        &mut self,
        callee: Callee,
        arguments: &[Argument],
        variables: usize,
        span: Span,
    ) {
        let has = |offset| {
            arguments
                .iter()
                .any(|a| matches!(a, Argument::Position(_, o) if *o == offset))
        };
        let is_equation = matches!(
            callee,
            Callee::Relation(Relation::Equal | Relation::NotEqual)
        );
        if has(1) && has(-1) {
            self.errors.push(two_steps(span));
        } else if (has(1) || has(-1)) && variables > 1 && !is_equation {
            let error = Diagnostic::new("this needs a third variable")
                .label(span, "two variables, and the neighbour of one")
                .help("only `=` and `!=` relate `x+1` to another variable; `x ~ x+1` is allowed");
            self.variable_error(error);
        }
    }

    fn position(&mut self, term: Term) -> Option<Local> {
        if term.offset.abs() > 1 {
            self.errors.push(two_steps(term.span));
            return None;
        }
        if let Some(&local) = self.in_scope.get(&term.name.symbol) {
            return self
                .assign(local, Role::Position, term.name)
                .then_some(local);
        }
        let text = self.tree.text(term.name);
        let error = Diagnostic::new(format!("the variable {} is free", quote(text)))
            .label(term.name.span, "no quantifier binds it here");
        let error = if let Some(&binder) = self.ended.get(&term.name.symbol) {
            error.label(binder, "the scope of this one has ended").help(
                "with a dot, as in `forall x. …`, a quantifier reaches as far right as it can; \
                 without, it covers only the next atom or parenthesis",
            )
        } else if let Some(Callee::Predicate(_)) = self.names.get(term.name.symbol) {
            error.help(format!(
                "{} is a letter or a set; a position is needed here",
                quote(text)
            ))
        } else {
            error.help(format!("bind it with `forall {text}.` or `exists {text}.`"))
        };
        self.variable_error(error);
        None
    }

    /// Records what a local is used as, and reports a use that contradicts an earlier one.
    fn assign(&mut self, local: Local, role: Role, used: Name) -> bool {
        let binding = &mut self.locals[local];
        if binding.role == Role::Unused || binding.role == role {
            binding.role = role;
            return true;
        }
        let text = quote(self.tree.text(used));
        let error = Diagnostic::new(format!("{text} is used as a position and as a predicate"))
            .label(used.span, "this use differs from an earlier one")
            .label(binding.name.span, "the parameter")
            .help("give the macro one parameter for each");
        self.variable_error(error);
        false
    }

    fn predicate_argument(&mut self, term: Term) -> Option<Callee> {
        let symbol = term.name.symbol;
        let is_variable = self.in_scope.get(&symbol).is_some_and(|&local| {
            self.locals[local].role == Role::Position
                && self.names.get(symbol).is_none()
                && !self.sets.contains_key(&symbol)
        });
        let help = if is_variable || term.offset != 0 {
            "if the name before the parenthesis is meant as a letter, add it to `alphabet`"
        } else {
            let callee = self.predicate(term.name)?;
            match roles(self.program, callee) {
                Some([Role::Position | Role::Unused]) => return Some(callee),
                Some(_) => "define a macro such as `def p(x) = …;` and pass `p`",
                None if !self.errors.is_empty() => return None,
                // Macros are ordered by their uses, and this one was taken for the variable.
                None => "a variable of this macro has the same name; rename it",
            }
        };
        let error = Diagnostic::new("this macro takes a letter, a set, or a macro of one position")
            .label(term.span, "this is none of them")
            .help(help);
        self.errors.push(error);
        None
    }

    fn predicate(&mut self, name: Name) -> Option<Callee> {
        let local = self.in_scope.get(&name.symbol).copied();
        if let Some(local) = local.filter(|&local| self.locals[local].is_parameter) {
            return self
                .assign(local, Role::Predicate, name)
                .then_some(Callee::Parameter(local));
        }
        let set = self
            .sets
            .get(&name.symbol)
            .map(|&(set, _)| Callee::Predicate(set));
        let callee = set.or_else(|| self.names.get(name.symbol));
        if callee.is_none() && !self.errors.is_full() && self.undeclared.insert(name.symbol) {
            let error = match local {
                Some(local) => misplaced_set(self.tree, self.locals[local].name)
                    .label(name.span, "and applied here"),
                None => self.undeclared_name(name),
            };
            self.errors.push(error);
        }
        callee
    }

    fn undeclared_name(&self, name: Name) -> Diagnostic {
        let text = self.tree.text(name);
        let known = self.names.symbols().chain(self.sets.keys().copied());
        let help = match near_miss(text, known.map(|symbol| self.tree.spelling(symbol))) {
            Some(meant) => format!("did you mean {}?", quote(&spelled(meant))),
            None => format!(
                "declare it with {} or {}",
                quote(&format!("alphabet {};", spelled(text))),
                quote(&format!("sets {};", spelled(text)))
            ),
        };
        Diagnostic::new(format!("{} is not declared", quote(text)))
            .label(name.span, "not a letter, a set or a macro")
            .help(help)
    }
}

fn two_steps(span: Span) -> Diagnostic {
    Diagnostic::new("only `+1` and `-1` are in the logic")
        .label(span, "this spans more than one step")
        .help(
            "for the letter at `x+2`, write `exists y. y = x+1 & a(y+1)`; \
             values two steps apart cannot be compared",
        )
}
