//! Expands temporal operators and patterns. The current position is one of the two variables.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::anchor::Anchor;
use super::expand::{Excess, Expander, Expansion};
use super::resolved::{Resolved, ResolvedId};
use super::standpoint::{Present, Sweep};
use crate::model::logic::{
    Direction, FormulaId, Node, Pattern, Regex, ScanKind, Scope, Stretch, Var,
};
use crate::syntax::Diagnostic;
use crate::syntax::ast::Operator;

impl Expander<'_> {
    pub(super) fn at<T>(&mut self, present: Present, expand: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.present, present);
        let result = expand(self);
        self.present = outer;
        result
    }

    fn operand(&mut self, id: ResolvedId, var: Var) -> Expansion {
        self.at(self.present.moved_to(var), |this| this.expand_aside(id))
    }

    /// The closed formula which says that this one holds at the start of every scope, or of some.
    pub(super) fn anchored(
        &mut self,
        id: ResolvedId,
        present: Present,
        everywhere: bool,
    ) -> Expansion {
        let first_part = self.parts.list.len();
        let expand = if everywhere {
            Self::expand
        } else {
            Self::expand_aside
        };
        let formula = self.at(present, |this| expand(this, id))?;
        let mut anchor = Anchor::new(self.formulas, &mut self.mirror, present.scope, present.var);
        let closed = match everywhere {
            true => anchor.at_every_start(formula),
            false => anchor.at_some_start(formula),
        };
        if !anchor.replaced.is_empty() {
            for part in &mut self.parts.list[first_part..] {
                part.formula = *anchor.replaced.get(&part.formula).unwrap_or(&part.formula);
            }
        }
        Ok(closed)
    }

    pub(super) fn temporal(&mut self, operator: Operator, operands: &[ResolvedId]) -> Expansion {
        let (present @ Present { var, scope, .. }, operand) = (self.present, operands[0]);
        Ok(match operator {
            Operator::Own => {
                let scope = Scope::Class;
                self.at(Present { scope, ..present }, |this| this.expand(operand))?
            }
            Operator::PerId | Operator::SomeId => {
                let first = Present {
                    var: Var::Y,
                    scope: Scope::Class,
                    start: Some(Scope::Class),
                    ..present
                };
                self.anchored(operand, first, operator == Operator::PerId)?
            }
            Operator::Neighbour(side) => {
                // As one quantifier, `next eventually a` may turn out to need no order.
                let (stretch, operand) = match self.program.formulas[operand.0] {
                    Resolved::Temporal(Operator::Sometime(same), ref inner) if same == side => {
                        (Stretch::Beyond(side), inner[0])
                    }
                    _ => (Stretch::Neighbour(side), operand),
                };
                let body = self.operand(operand, var.other())?;
                self.formulas.somewhere(scope, stretch, var, body)
            }
            Operator::Sometime(side) => self.sweep(false, side, operand)?,
            Operator::Throughout(side) => self.sweep(true, side, operand)?,
            Operator::Until(side) => {
                let parts = [self.operand(operand, var)?, self.operand(operands[1], var)?];
                self.formulas
                    .scan(ScanKind::Until(side), scope, var, &parts)
            }
            Operator::Unless => {
                let parts = [self.operand(operand, var)?, self.operand(operands[1], var)?];
                let [breaks, waits] = parts.map(|part| self.formulas.negated(part));
                let too_soon = self.formulas.all([breaks, waits]);
                let kind = ScanKind::Until(Direction::Right);
                let fails = self.formulas.scan(kind, scope, var, &[waits, too_soon]);
                self.formulas.not(fails)
            }
        })
    }

    /// The variable from which the whole scope is seen. The whole word is seen from nowhere, and
    /// then x is the one to bind.
    fn viewpoint(&self) -> Var {
        match self.present.scope {
            Scope::Word => Var::Y,
            Scope::Class => self.present.var,
        }
    }

    fn sweep(&mut self, is_universal: bool, side: Direction, operand: ResolvedId) -> Expansion {
        let (stretch, var) = match (self.present.start, side) {
            (Some(_), Direction::Right) => (Stretch::Whole, self.viewpoint()),
            _ => (Stretch::Onwards(side), self.present.var),
        };
        let expand = if is_universal {
            Self::expand
        } else {
            Self::expand_aside
        };
        let sweep = Sweep {
            is_universal,
            scope: self.present.scope,
            var,
            body: self.at(self.present.moved_to(var.other()), |this| {
                expand(this, operand)
            })?,
        };
        let formula = self.swept(sweep, stretch);
        if stretch != Stretch::Whole {
            self.sweeps.insert(formula, (sweep, side));
        }
        Ok(formula)
    }

    fn swept(&mut self, sweep: Sweep, stretch: Stretch) -> FormulaId {
        match sweep.is_universal {
            true => (self.formulas).throughout(sweep.scope, stretch, sweep.var, sweep.body),
            false => (self.formulas).somewhere(sweep.scope, stretch, sweep.var, sweep.body),
        }
    }

    /// `once a | eventually a` needs no order, and nor does `historically a & always a`.
    pub(super) fn junction(&mut self, parts: Box<[FormulaId]>, conjunction: bool) -> FormulaId {
        let (mut merged, mut halves) = (Vec::with_capacity(parts.len()), FxHashMap::default());
        for part in parts {
            if let Some(&(sweep, side)) = self.sweeps.get(&part)
                && sweep.is_universal == conjunction
            {
                if let Some(&index) = halves.get(&(sweep, side.opposite())) {
                    merged[index] = self.swept(sweep, Stretch::Whole);
                    continue;
                }
                halves.insert((sweep, side), merged.len());
            }
            merged.push(part);
        }
        match conjunction {
            true => self.formulas.and(merged),
            false => self.formulas.or(merged),
        }
    }

    pub(super) fn matches(
        &mut self,
        id: ResolvedId,
        regex: &Regex,
        conditions: &[ResolvedId],
    ) -> Expansion {
        if self.present.has_moved {
            let error = Diagnostic::new(
                "`matches` stands under a temporal operator or in a condition",
            )
            .label(
                self.place(id),
                "a pattern spans the whole word, or a whole class",
            )
            .help("put it outermost, and let `.*` skip what comes before: `matches /.* a b .*/`");
            return Err(Excess::Refused(error.into()));
        }
        let (scope, var) = (self.present.scope, self.viewpoint().other());
        self.spend(id, regex.size() * (1 + regex.size() / 8))?;
        let (mut parts, mut indices, mut can_hold) = (IndexSet::new(), Vec::new(), Vec::new());
        for &condition in conditions {
            let part = self.operand(condition, var)?;
            indices.push(parts.insert_full(part).0);
            let verdict = self.propositions.can_hold(self.formulas, part);
            can_hold.push(verdict.map_err(|_| self.too_intricate(id))?);
        }
        let mut pattern = Pattern::new(regex, &can_hold);
        pattern
            .conditions
            .iter_mut()
            .for_each(|index| *index = indices[*index]);
        let kind = ScanKind::Mismatch(pattern.into());
        let mismatch = self.formulas.scan(kind, scope, var, &Vec::from_iter(parts));
        let fits = self.formulas.add(Node::Not(mismatch));
        Ok(self
            .formulas
            .throughout(scope, Stretch::Whole, var.other(), fits))
    }
}
