//! Resolves atoms and macro calls: what is applied, and to what.

use super::resolve::{Free, Resolver, misplaced_set};
use super::resolved::{Argument, Callee, Local, Program, Resolved, ResolvedId, Role};
use crate::model::logic::Span;
use crate::syntax::ast::{self, Name, Relation, Term};
use crate::syntax::diagnostics::Diagnostic;
use crate::syntax::names::{near_miss, quote, spelled};
use crate::syntax::{habits, limits};

/// What a callee takes; `None` for a macro in a cycle, which has its own error.
pub fn roles(program: &Program, callee: Callee) -> Option<&[Role]> {
    Some(match callee {
        Callee::Macro(index) => &program.macros[index].as_ref()?.roles,
        Callee::Far | Callee::ClassNext | Callee::Relation(_) => &[Role::Position; 2],
        _ => &[Role::Position],
    })
}

impl Resolver<'_> {
    fn uses_present(&self, callee: Callee) -> bool {
        matches!(callee, Callee::Macro(index) if self.program.macros[index].as_ref().is_some_and(|m| m.uses_present))
    }

    /// A macro without parameters that speaks of the current position can be given a position.
    fn as_condition(&mut self, callee: Callee, span: Span) -> Option<Callee> {
        let is_condition = self.uses_present(callee) && roles(self.program, callee) == Some(&[]);
        is_condition.then(|| {
            let call = self.program.add(Resolved::Call(callee, Box::default()));
            self.program.spans[call.0] = Some(span);
            Callee::Condition(call)
        })
    }

    pub fn application(
        &mut self,
        name: Name,
        terms: &[ast::Argument],
        span: Span,
    ) -> (ResolvedId, Free) {
        let callee = match (self.predicate(name, terms), terms.len()) {
            // No letter takes two arguments, so one called `far` or `response` hides nothing.
            (letter @ Some(Callee::Predicate(_)), 2..) => {
                let standard = self.names.standard(name.symbol);
                standard
                    .filter(|&callee| {
                        roles(self.program, callee).is_some_and(|roles| roles.len() > 1)
                    })
                    .or(letter)
            }
            (Some(callee), 1) => self.as_condition(callee, name.span).or(Some(callee)),
            (callee, _) => callee,
        };
        let Some((callee, roles)) = callee.and_then(|c| Some((c, roles(self.program, c)?))) else {
            return self.placeholder();
        };
        let is_variable = |argument: &ast::Argument| {
            (argument.term()).is_some_and(|term| self.in_scope.contains_key(&term.name.symbol))
        };
        if let (Callee::Predicate(_), [argument]) = (callee, terms)
            && !is_variable(argument)
            && self.quantified.is_none()
            && let Some(advice) = habits::hidden(self.tree.text(name))
        {
            let message = format!("{} is a letter or a set here", quote(self.tree.text(name)));
            self.variable_error(
                Diagnostic::new(message)
                    .label(span, "it takes a position")
                    .help(advice),
            );
            return self.placeholder();
        }
        if roles.len() == terms.len() {
            if self.uses_present(callee) {
                self.use_present(span);
            }
            return self.call(callee, terms, span);
        }
        if let ([Role::Position], [], None) = (roles, terms, self.quantified) {
            self.use_present(span);
            let call = Resolved::Call(callee, [Argument::Present].into());
            return (self.program.add(call), Free::new());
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

    pub fn call(
        &mut self,
        callee: Callee,
        terms: &[ast::Argument],
        span: Span,
    ) -> (ResolvedId, Free) {
        let mut free = Free::new();
        let mut arguments = Vec::with_capacity(terms.len());
        for (index, &term) in terms.iter().enumerate() {
            let role = roles(self.program, callee).map_or(Role::Unused, |roles| roles[index]);
            let term = match term {
                ast::Argument::Term(term) => term,
                ast::Argument::Condition(formula) if role == Role::Position => {
                    let error = Diagnostic::new("expected a position, found a formula").label(
                        self.tree.span(formula),
                        "a position is a variable, as in `x`, `x+1` or `x-2`",
                    );
                    self.variable_error(error);
                    continue;
                }
                ast::Argument::Condition(formula) => {
                    arguments.push(Argument::Predicate(self.condition(formula)));
                    continue;
                }
            };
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
                        self.predicate(term.name, &[]);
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
        let offsets = arguments.iter().filter_map(|argument| match argument {
            Argument::Position(_, offset) => Some(*offset),
            _ => None,
        });
        let (least, most) = (
            offsets.clone().min().unwrap_or(0),
            offsets.max().unwrap_or(0),
        );
        let is_equation = matches!(
            callee,
            Callee::Relation(Relation::Equal | Relation::NotEqual)
        );
        let is_far = least < -1 || most > 1;
        if most - least > 1 || is_far && (least != most || is_equation) {
            self.errors.push(two_steps(span));
        } else if (least, most) != (0, 0) && variables > 1 && !is_equation {
            let error = Diagnostic::new("this needs a third variable")
                .label(span, "two variables, and the neighbour of one")
                .help("only `=` and `!=` relate `x+1` to another variable; `x ~ x+1` is allowed");
            self.variable_error(error);
        }
    }

    fn position(&mut self, term: Term) -> Option<Local> {
        if term.offset.unsigned_abs() > limits::NUMBER {
            let message = format!(
                "a position lies within the limit of {} steps from its variable",
                limits::NUMBER
            );
            self.errors
                .push(Diagnostic::new(message).label(term.span, "this is further"));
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
            let callee = self.predicate(term.name, &[])?;
            let callee = self.as_condition(callee, term.span).unwrap_or(callee);
            match roles(self.program, callee) {
                Some([Role::Position | Role::Unused]) => return Some(callee),
                Some(_) => {
                    "pass a condition such as `a | b`, or define `def p(x) = …;` and pass `p`"
                }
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

    fn predicate(&mut self, name: Name, arguments: &[ast::Argument]) -> Option<Callee> {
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
                Some(local)
                    if arguments.is_empty()
                        && !self.tree.text(name).starts_with(char::is_uppercase) =>
                {
                    Diagnostic::new(format!(
                        "the variable {} is used as a formula",
                        quote(self.tree.text(name))
                    ))
                    .label(name.span, "a letter or a set must be applied to it")
                    .label(self.locals[local].name.span, "bound here")
                }
                Some(local) => misplaced_set(self.tree, self.locals[local].name)
                    .label(name.span, "and applied here"),
                None => self.undeclared_name(name, arguments),
            };
            self.errors.push(error);
        }
        callee
    }

    fn undeclared_name(&self, name: Name, arguments: &[ast::Argument]) -> Diagnostic {
        let text = self.tree.text(name);
        let known = self.names.symbols().chain(self.sets.keys().copied());
        let is_position = |argument: &ast::Argument| {
            let local = argument
                .term()
                .and_then(|term| self.in_scope.get(&term.name.symbol));
            local.is_some_and(|&local| self.locals[local].role != Role::Predicate)
        };
        let could_be_letter = arguments.len() < 2 && arguments.iter().all(is_position);
        let help = match near_miss(text, known.map(|symbol| self.tree.spelling(symbol))) {
            Some(meant) => format!("did you mean {}?", quote(&spelled(meant))),
            None if arguments.len() == 1
                && !could_be_letter
                && let Some(advice) = habits::foreign(text) =>
            {
                advice
            }
            None if !could_be_letter => {
                let names = if arguments.iter().any(is_position) {
                    ["x", "y", "z"]
                } else {
                    ["A", "B", "C"]
                };
                let head = format!(
                    "def {}({}) = …;",
                    spelled(text),
                    names[..arguments.len().min(3)].join(", ")
                );
                format!(
                    "a letter or a set takes one position; for anything else, define a macro: {}",
                    quote(&head)
                )
            }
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
    Diagnostic::new("only `+1` and `-1` relate two positions")
        .label(span, "this spans more than one step")
        .help("`a(x+2)` gives the letter two steps on; values two steps apart cannot be compared")
}
