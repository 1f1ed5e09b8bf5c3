//! Formulas that are built again and again: junctions without constants, and looks to one side.

use rustc_hash::FxHashMap;

use super::{Direction, FormulaId, Formulas, Node, Scan, ScanKind, Scope, Var};

/// Some positions of a scope, as seen from one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stretch {
    Neighbour(Direction),
    Beyond(Direction),
    /// The position itself, and those beyond it.
    Onwards(Direction),
    Whole,
}

impl Formulas {
    pub fn constant(&mut self, value: bool) -> FormulaId {
        self.add(Node::Const(value))
    }

    pub fn negated(&mut self, formula: FormulaId) -> FormulaId {
        match self[formula] {
            Node::Const(value) => self.constant(!value),
            Node::Not(inner) => inner,
            _ => self.not(formula),
        }
    }

    pub fn signed(&mut self, formula: FormulaId, value: bool) -> FormulaId {
        if value {
            formula
        } else {
            self.negated(formula)
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        self.folded(parts.into_iter().collect(), true)
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        self.folded(parts.into_iter().collect(), false)
    }

    fn folded(&mut self, mut parts: Vec<FormulaId>, conjunction: bool) -> FormulaId {
        parts.retain(|&part| self[part] != Node::Const(conjunction));
        match parts.iter().find(|&&p| matches!(self[p], Node::Const(_))) {
            Some(&decisive) => decisive,
            None if conjunction => self.and(parts),
            None => self.or(parts),
        }
    }

    pub fn scan(
        &mut self,
        kind: ScanKind,
        scope: Scope,
        var: Var,
        parts: &[FormulaId],
    ) -> FormulaId {
        self.add(Node::Scan(Box::new(Scan {
            kind,
            scope,
            var,
            parts: parts.into(),
        })))
    }

    /// Conjuncts which say that the other variable lies in this stretch, as seen from `var`.
    pub fn within(&mut self, scope: Scope, stretch: Stretch, var: Var) -> Vec<FormulaId> {
        let left = |side| {
            if side == Direction::Right {
                var
            } else {
                var.other()
            }
        };
        let order = match (stretch, scope) {
            (Stretch::Neighbour(side), Scope::Class) => {
                return vec![self.add(Node::ClassNext(left(side)))];
            }
            (Stretch::Neighbour(side), Scope::Word) => Some(Node::Successor(left(side))),
            (Stretch::Beyond(side), _) => Some(Node::Before(left(side))),
            (Stretch::Onwards(side), _) => {
                Some(Node::Not(self.add(Node::Before(left(side).other()))))
            }
            (Stretch::Whole, _) => None,
        };
        let value = (scope == Scope::Class).then_some(Node::SameValue);
        Vec::from_iter(order.into_iter().chain(value).map(|node| self.add(node)))
    }

    /// The body, which is about the other variable, holds somewhere in the stretch.
    pub fn somewhere(
        &mut self,
        scope: Scope,
        stretch: Stretch,
        var: Var,
        body: FormulaId,
    ) -> FormulaId {
        let guards = self.within(scope, stretch, var);
        let body = self.all(guards.into_iter().chain([body]));
        self.add(Node::Exists(var.other(), body))
    }

    /// The body, which is about the other variable, holds throughout the stretch.
    pub fn throughout(
        &mut self,
        scope: Scope,
        stretch: Stretch,
        var: Var,
        mut body: FormulaId,
    ) -> FormulaId {
        let guards = self.within(scope, stretch, var);
        if !guards.is_empty() {
            let guard = self.and(guards);
            body = self.add(Node::Implies(guard, body));
        }
        self.add(Node::Forall(var.other(), body))
    }

    /// The position is the outermost of its scope on this side.
    pub fn end(&mut self, scope: Scope, side: Direction, var: Var) -> FormulaId {
        match (scope, side) {
            (Scope::Word, Direction::Left) => self.add(Node::First(var)),
            (Scope::Word, Direction::Right) => self.add(Node::Last(var)),
            (Scope::Class, _) => {
                let truth = self.constant(true);
                let goes_on = self.somewhere(scope, Stretch::Neighbour(side), var, truth);
                self.not(goes_on)
            }
        }
    }
}

/// Exchanges x and y throughout formulas of one store.
#[derive(Default)]
pub struct Mirror(FxHashMap<FormulaId, FormulaId>);

impl Mirror {
    pub fn of(&mut self, formulas: &mut Formulas, formula: FormulaId) -> FormulaId {
        if let Some(&known) = self.0.get(&formula) {
            return known;
        }
        let node = formulas[formula].with_variables_exchanged();
        let node = node.map_parts(|part| self.of(formulas, part));
        let image = formulas.add(node);
        self.0.extend([(formula, image), (image, formula)]);
        image
    }
}
