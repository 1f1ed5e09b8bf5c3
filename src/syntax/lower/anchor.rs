//! Closes a formula about the first position of the word, or of a class.
//!
//! What holds of a class as a whole is said without its first position, which would bring in order.

use rustc_hash::FxHashMap;

use crate::model::logic::{Direction, FormulaId, Formulas, Mirror, Node, Scope, Var};

pub struct Anchor<'a> {
    formulas: &'a mut Formulas,
    mirror: &'a mut Mirror,
    scope: Scope,
    var: Var,
    /// The subformulas that the result has in another form.
    pub replaced: FxHashMap<FormulaId, FormulaId>,
}

impl<'a> Anchor<'a> {
    pub fn new(formulas: &'a mut Formulas, mirror: &'a mut Mirror, scope: Scope, var: Var) -> Self {
        Self {
            formulas,
            mirror,
            scope,
            var,
            replaced: FxHashMap::default(),
        }
    }

    pub fn at_every_start(&mut self, formula: FormulaId) -> FormulaId {
        if self.formulas.is_closed(formula) {
            return formula;
        }
        let closed = match self.formulas[formula].clone() {
            node @ Node::And(_) => node.map_parts(|part| self.at_every_start(part)),
            _ if let Some(body) = self.in_class(formula, true) => {
                Node::Forall(self.var.other(), body)
            }
            Node::Implies(premise, conclusion)
                if let Some(body) = self.in_class(premise, false)
                    && self.is_about_class(conclusion) =>
            {
                let conclusion = self.mirror.of(self.formulas, conclusion);
                Node::Forall(
                    self.var.other(),
                    self.formulas.add(Node::Implies(body, conclusion)),
                )
            }
            _ => {
                let body = match self.start(formula) {
                    Some(start) => self.formulas.add(Node::Implies(start, formula)),
                    None => formula,
                };
                return self.formulas.add(Node::Forall(self.var, body));
            }
        };
        let closed = self.formulas.add(closed);
        self.replaced.insert(formula, closed);
        closed
    }

    pub fn at_some_start(&mut self, formula: FormulaId) -> FormulaId {
        if let Some(body) = self.in_class(formula, false) {
            return self.formulas.add(Node::Exists(self.var.other(), body));
        }
        let start = self.start(formula);
        let body = self.formulas.all(start.into_iter().chain([formula]));
        self.formulas.add(Node::Exists(self.var, body))
    }

    /// That the position is the first, unless any other would do as well.
    fn start(&mut self, formula: FormulaId) -> Option<FormulaId> {
        let matters = self.scope == Scope::Word || !self.is_about_class(formula);
        matters.then(|| self.formulas.end(self.scope, Direction::Left, self.var))
    }

    /// The condition that the formula asks of all positions of the class, or else of some.
    fn in_class(&mut self, formula: FormulaId, is_universal: bool) -> Option<FormulaId> {
        let formulas = &*self.formulas;
        let (guard, body) = match (&formulas[formula], is_universal) {
            _ if self.scope == Scope::Word => return None,
            (&Node::Not(inner), _) => {
                let body = self.in_class(inner, !is_universal)?;
                return Some(self.formulas.negated(body));
            }
            (&Node::Forall(var, inner), true) | (&Node::Exists(var, inner), false)
                if var != self.var =>
            {
                match (&formulas[inner], is_universal) {
                    (&Node::Implies(guard, body), true) => (guard, body),
                    (Node::And(parts), false) if parts.len() == 2 => (parts[0], parts[1]),
                    _ => return None,
                }
            }
            _ => return None,
        };
        (formulas[guard] == Node::SameValue && !formulas.is_free(self.var, body)).then_some(body)
    }

    /// Whether all positions of a class plainly agree on it.
    fn is_about_class(&mut self, formula: FormulaId) -> bool {
        match self.formulas[formula].clone() {
            _ if self.formulas.is_closed(formula) => true,
            node if node.is_connective() => node.parts().all(|part| self.is_about_class(part)),
            Node::Scan(scan) => scan.is_total(),
            node => (self.in_class(formula, matches!(node, Node::Forall(..)))).is_some(),
        }
    }
}
