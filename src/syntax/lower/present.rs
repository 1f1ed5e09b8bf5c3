//! Resolves what speaks of the current position: temporal operators, patterns and conditions.
//!
//! The current position takes one of the two variables, so no other may be free beside it.

use super::resolve::{Free, MIXING, Resolver};
use super::resolved::{Callee, Resolved, ResolvedId};
use crate::model::logic::{Regex, Span};
use crate::syntax::ast::{Expr, ExprId, Operator};
use crate::syntax::diagnostics::Diagnostic;
use crate::syntax::limits;
use crate::syntax::names::quote;
use crate::syntax::nesting::too_deep;

impl Resolver<'_> {
    /// Notes that this part speaks of the current position.
    pub fn use_present(&mut self, span: Span) {
        self.present.get_or_insert(span);
        if let Some(variable) = self.quantified {
            let name = quote(self.tree.text(variable));
            let error = Diagnostic::new("a rule without variables stands inside a quantifier")
                .label(
                    span,
                    format!("this would speak of the current position, and not of {name}"),
                )
                .label(variable.span, "bound here")
                .help(MIXING);
            self.variable_error(error);
        }
    }

    /// Resolves a formula that is given a current position of its own.
    fn apart(&mut self, formula: ExprId) -> ResolvedId {
        let outer = (self.quantified.take(), self.present.take());
        let (resolved, free) = self.resolve(formula);
        (self.quantified, self.present) = outer;
        if let Some(&(_, variable)) = free.first() {
            let error = Diagnostic::new(format!("the variable {} cannot be used here", quote(self.tree.text(variable))))
                .label(variable.span, "it is bound outside")
                .help("a condition has no variables, as in `key(open | close)`; nor has a rule under `per id`");
            self.variable_error(error);
        }
        resolved
    }

    pub fn condition(&mut self, formula: ExprId) -> Callee {
        Callee::Condition(self.apart(formula))
    }

    pub fn temporal(
        &mut self,
        operator: Operator,
        operands: &[ExprId],
        span: Span,
    ) -> (ResolvedId, Free) {
        let mut free = Free::new();
        let operands = match operator {
            Operator::PerId | Operator::SomeId => [self.apart(operands[0])].into(),
            _ => {
                self.use_present(span);
                Box::from_iter(operands.iter().map(|&operand| {
                    let (resolved, variables) = self.resolve(operand);
                    variables
                        .into_iter()
                        .for_each(|variable| self.add_free(&mut free, variable));
                    resolved
                }))
            }
        };
        (
            self.program.add(Resolved::Temporal(operator, operands)),
            free,
        )
    }

    pub fn pattern(&mut self, pattern: ExprId, span: Span) -> (ResolvedId, Free) {
        self.use_present(span);
        let mut conditions = Vec::new();
        let regex = self.regex(pattern, &mut conditions, 0);
        if regex.size() > limits::PATTERN {
            let message = format!(
                "the pattern is longer than the limit of {} conditions",
                limits::PATTERN
            );
            let error = Diagnostic::new(message).label(span, "with its repetitions written out");
            self.errors.push(error);
        }
        let matches = Resolved::Matches(regex.into(), conditions.into());
        (self.program.add(matches), Free::new())
    }

    fn regex(&mut self, id: ExprId, conditions: &mut Vec<ResolvedId>, depth: usize) -> Regex {
        let (tree, span) = (self.tree, self.tree.span(id));
        if depth > limits::NESTING {
            self.variable_error(too_deep(span));
            return Regex::Condition(0);
        }
        let mut part = |&part: &ExprId| self.regex(part, conditions, depth + 1);
        match tree[id] {
            Expr::Sequence(ref parts) => Regex::Sequence(parts.iter().map(part).collect()),
            Expr::Choice(ref parts) => Regex::Choice(parts.iter().map(part).collect()),
            Expr::Repeat(ref inner, least, most) => {
                let inner = part(inner);
                if most.is_some_and(|most| most < least) {
                    let error = Diagnostic::new("the repetition's bounds are the wrong way round");
                    self.errors
                        .push(error.label(span, "the lower bound comes first"));
                }
                Regex::Repeat(inner.into(), least, most)
            }
            _ => {
                conditions.push(self.apart(id));
                Regex::Condition(conditions.len() - 1)
            }
        }
    }
}
