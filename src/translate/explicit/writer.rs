//! Shorthand for the statements that say that sets spell out a run.

use super::code::Code;
use crate::base::budget::Budget;
use crate::model::logic::{FormulaId, Node, Problem, Span, Statement, Var};

pub struct Writer<'a> {
    /// It has the machine's letters as its first predicates.
    pub problem: Problem,
    pub budget: &'a Budget,
}

impl Writer<'_> {
    pub fn add(&mut self, node: Node) -> FormulaId {
        self.problem.formulas.add(node)
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let formulas = &mut self.problem.formulas;
        let needed = parts
            .into_iter()
            .filter(|&part| formulas[part] != Node::Const(true));
        let needed: Vec<_> = needed.collect();
        formulas.and(needed)
    }

    pub fn any(&mut self, parts: impl Into<Box<[FormulaId]>>) -> FormulaId {
        self.problem.formulas.or(parts)
    }

    /// The formula if `value`, and otherwise its negation.
    pub fn signed(&mut self, formula: FormulaId, value: bool) -> FormulaId {
        match value {
            true => formula,
            false => self.add(Node::Not(formula)),
        }
    }

    pub fn is(&mut self, code: &Code, number: usize, var: Var) -> FormulaId {
        code.is(&mut self.problem.formulas, number, var)
    }

    /// That x is the first of its class, or the last.
    pub fn class_ends(&mut self) -> [FormulaId; 2] {
        [Var::Y, Var::X].map(|earlier| {
            let link = self.add(Node::ClassNext(earlier));
            let is_linked = self.add(Node::Exists(Var::Y, link));
            self.signed(is_linked, false)
        })
    }

    /// That the premises imply the claim for every x, and every y if that occurs.
    pub fn rule(&mut self, premises: &[FormulaId], claim: FormulaId) -> FormulaId {
        if self.problem.formulas[claim] == Node::Const(true) {
            return claim;
        }
        let premise = self.all(premises.iter().copied());
        let mut formula = match self.problem.formulas[premise] {
            Node::Const(true) => claim,
            _ => self.add(Node::Implies(premise, claim)),
        };
        if self.problem.formulas.is_free(Var::Y, formula) {
            formula = self.add(Node::Forall(Var::Y, formula));
        }
        self.add(Node::Forall(Var::X, formula))
    }

    /// Makes one statement of the rules, unless they say nothing.
    pub fn state_all(&mut self, rules: impl IntoIterator<Item = FormulaId>, span: Option<Span>) {
        let formula = self.all(rules);
        if self.problem.formulas[formula] != Node::Const(true) {
            self.problem.statements.push(Statement { formula, span });
        }
    }

    pub fn state(&mut self, premises: &[FormulaId], claim: FormulaId, span: Option<Span>) {
        let rule = self.rule(premises, claim);
        self.state_all([rule], span);
    }

    pub fn state_exclusive(&mut self, code: &Code, span: Option<Span>) {
        if let Some(exclusive) = code.exclusive(&mut self.problem.formulas) {
            self.state(&[], exclusive, span);
        }
    }
}
