//! Shorthand for the statements that a question adds to a problem.

use crate::model::logic::{FormulaId, Node, PredicateId, Problem, Var};

pub struct Writer(pub Problem);

impl Writer {
    pub fn add(&mut self, node: Node) -> FormulaId {
        self.0.formulas.add(node)
    }

    pub fn holds(&mut self, predicate: PredicateId, var: Var) -> FormulaId {
        self.add(Node::Predicate(predicate, var))
    }

    /// x is in one of the predicates.
    pub fn holds_any(&mut self, predicates: impl IntoIterator<Item = PredicateId>) -> FormulaId {
        let atoms = Vec::from_iter(predicates.into_iter().map(|p| self.holds(p, Var::X)));
        self.0.formulas.or(atoms)
    }

    /// The formula if `value`, and otherwise its negation.
    pub fn signed(&mut self, formula: FormulaId, value: bool) -> FormulaId {
        match value {
            true => formula,
            false => self.0.formulas.not(formula),
        }
    }

    /// `∀x ∀y. premises → conclusion`, without y if it isn't free.
    pub fn rule(&mut self, premises: &[FormulaId], conclusion: FormulaId) -> FormulaId {
        let premise = self.0.formulas.and(premises);
        let mut body = self.add(Node::Implies(premise, conclusion));
        if self.0.formulas.is_free(Var::Y, body) {
            body = self.add(Node::Forall(Var::Y, body));
        }
        self.add(Node::Forall(Var::X, body))
    }

    pub fn state(&mut self, formula: FormulaId) {
        self.0.state(formula, None);
    }

    pub fn state_rule(&mut self, premises: &[FormulaId], conclusion: FormulaId) {
        let rule = self.rule(premises, conclusion);
        self.state(rule);
    }
}
