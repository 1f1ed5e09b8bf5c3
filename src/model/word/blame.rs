//! The positions that break a false statement.
//!
//! Follows one path down the formula, and takes the first counterexample at each quantifier that
//! has one.

use super::columns::Columns;
use super::space::{Operation, Position, Space};
use crate::base::budget::Stop;
use crate::model::logic::{FormulaId, Node, Var};

const MOST_POSITIONS: usize = 4;

struct Blame<'a, 'c, S: Space> {
    columns: &'c mut Columns<'a, S>,
    /// The positions of `x` and `y`.
    assignment: [Position; 2],
    /// The false subformulas met so far, while only conjuncts, conclusions and universal bodies were.
    path: Vec<FormulaId>,
    /// The assignment that makes the last of them false.
    on_path: [Position; 2],
}

/// The counterexamples to the statement's quantifiers, outermost first and without repeats.
pub fn blame<S: Space>(
    columns: &mut Columns<S>,
    statement: FormulaId,
) -> Result<Vec<Position>, Stop> {
    Ok(follow(columns, statement)?.1)
}

/// The false subformulas from the statement down to the least part that fails at those positions.
pub fn failing_path<S: Space>(
    columns: &mut Columns<S>,
    statement: FormulaId,
) -> Result<Vec<FormulaId>, Stop> {
    let (mut blame, _) = follow(columns, statement)?;
    blame.assignment = blame.on_path;
    loop {
        let mut next = None;
        match blame.columns.formulas[blame.path[blame.path.len() - 1]] {
            Node::Implies(_, conclusion) => next = Some(conclusion),
            Node::And(ref parts) => {
                for &part in parts {
                    if next.is_none() && !blame.holds(part)? {
                        next = Some(part);
                    }
                }
            }
            _ => {}
        }
        let Some(next) = next else {
            return Ok(blame.path);
        };
        blame.path.push(next);
    }
}

fn follow<'a, 'c, S: Space>(
    columns: &'c mut Columns<'a, S>,
    statement: FormulaId,
) -> Result<(Blame<'a, 'c, S>, Vec<Position>), Stop> {
    let formulas = columns.formulas;
    let mut blame = Blame {
        columns,
        assignment: [0; 2],
        path: vec![statement],
        on_path: [0; 2],
    };
    let mut positions = Vec::new();
    let (mut formula, mut value, mut is_on_path) = (statement, false, true);
    while formulas.has_quantifier(formula) && positions.len() < MOST_POSITIONS {
        let step = match (&formulas[formula], value) {
            (&Node::Forall(var, body), false) | (&Node::Exists(var, body), true) => {
                let choices = blame.choices(var, body, value)?;
                let position = blame.columns.space.least(&choices)?.unwrap_or_default();
                blame.assignment[var as usize] = position;
                if formulas.is_free(var, body) && !positions.contains(&position) {
                    positions.push(position);
                }
                Some((body, value))
            }
            (Node::Forall(..) | Node::Exists(..) | Node::Scan(_), _) => None,
            (&Node::Implies(_, conclusion), false) if formulas.has_quantifier(conclusion) => {
                Some((conclusion, false))
            }
            (node, _) => blame.responsible_part(node, value)?,
        };
        let Some(step) = step else { break };
        is_on_path &= !step.1
            && matches!(
                formulas[formula],
                Node::Forall(..) | Node::And(_) | Node::Implies(..)
            );
        (formula, value) = step;
        if is_on_path {
            blame.path.push(formula);
            blame.on_path = blame.assignment;
        }
    }
    Ok((blame, positions))
}

impl<S: Space> Blame<'_, '_, S> {
    /// The positions for `var` that give the formula this value, the other variable being fixed.
    fn choices(&mut self, var: Var, formula: FormulaId, value: bool) -> Result<S::Column, Stop> {
        let other = var.other();
        if !self.columns.formulas.is_free(other, formula) {
            return self.columns.having(formula, value);
        }
        let space = self.columns.space;
        let fixed = space.singleton(self.assignment[other as usize]);
        self.columns.witnessed(other, &fixed, formula, value)
    }

    fn holds(&mut self, formula: FormulaId) -> Result<bool, Stop> {
        let var = match self.columns.formulas.is_free(Var::X, formula) {
            true => Var::X,
            false => Var::Y,
        };
        let space = self.columns.space;
        let mut here = space.singleton(self.assignment[var as usize]);
        let choices = self.choices(var, formula, true)?;
        space.combine(&mut here, Operation::And, &choices)?;
        Ok(!space.is_empty(&here))
    }

    /// A quantified part that helps to give the connective its value, and that part's own value.
    fn responsible_part(
        &mut self,
        node: &Node,
        value: bool,
    ) -> Result<Option<(FormulaId, bool)>, Stop> {
        for (index, part) in node.parts().enumerate() {
            if self.columns.formulas.has_quantifier(part) {
                let holds = self.holds(part)?;
                let responsible = match node {
                    Node::And(_) | Node::Or(_) => holds == value,
                    Node::Implies(..) => (holds == value) == (index == 1),
                    _ => true,
                };
                if responsible {
                    return Ok(Some((part, holds)));
                }
            }
        }
        Ok(None)
    }
}
