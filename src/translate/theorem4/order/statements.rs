//! A whole formula as looks, with no normal form.
//!
//! A nested quantifier is replaced by its exact truth and not by a guessed set, so that a word has
//! few runs, and a class few messages.

use rustc_hash::FxHashSet;

use super::Body;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::{
    FormulaId, Formulas, Node, Problem, Quantifier, Signed, Totals, junction, without_scans,
};
use crate::model::wda::{Gate, MessageAutomaton};
use crate::translate::theorem4::builder::Builder;
use crate::translate::theorem4::matrix::{Matrices, Relation};

struct Translator<'a> {
    builder: Builder<'a>,
    matrices: Matrices<'a>,
    formulas: &'a Formulas,
    prepared: FxHashSet<FormulaId>,
    demanded: FxHashSet<(Subjects, Signed)>,
}

/// The positions of which something is demanded.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subjects {
    guard: Gate,
    /// The guard holds only at the first position.
    are_first: bool,
}

const EVERYONE: Subjects = Subjects {
    guard: Gate::TRUE,
    are_first: false,
};

/// A data automaton with the problem's models. Recursion is as deep as the formulas' nesting.
pub fn to_messages(original: &Problem, budget: &Budget) -> Result<MessageAutomaton, Stop> {
    let problem = &*without_scans(original, Totals::InOrder, budget)?;
    let mut translator = Translator {
        builder: Builder::new(original, problem, budget),
        matrices: Matrices::new(&problem.formulas, budget),
        formulas: &problem.formulas,
        prepared: FxHashSet::default(),
        demanded: FxHashSet::default(),
    };
    translator.builder.looks.kept = Some(Vec::new());
    for (index, statement) in problem.statements.iter().enumerate() {
        translator.builder.begin(index, index);
        translator.demand(EVERYONE, (statement.formula, true))?;
    }
    let looks = translator.builder.looks.kept.take().unwrap_or_default();
    let wda = translator.builder.finish();
    Ok(MessageAutomaton { wda, looks })
}

impl Translator<'_> {
    /// Makes the subjects satisfy the claim, which has at most one free variable.
    fn demand(&mut self, mut subjects: Subjects, claim: Signed) -> Result<(), Stop> {
        self.builder.budget.spend(10)?;
        if !self.demanded.insert((subjects, claim)) {
            return Ok(());
        }
        let (formulas, (formula, sign)) = (self.formulas, claim);
        let is_global = subjects == EVERYONE && formulas.is_closed(formula);
        let everyone = subjects;
        if is_global {
            (subjects.guard, subjects.are_first) = (self.builder.first, true);
        }
        match (junction(formulas, claim), &formulas[formula]) {
            (Some((true, parts)), _) => {
                (parts.into_iter()).try_for_each(|part| self.demand(everyone, part))
            }
            (Some((false, mut parts)), _) if formulas.has_quantifier(formula) => {
                let kept = parts
                    .iter()
                    .rposition(|part| formulas.has_quantifier(part.0));
                let kept = parts.remove(kept.expect("some part has the quantifier"));
                for part in parts {
                    let holds = self.truth(part)?;
                    subjects.guard = self.builder.and(subjects.guard, !holds);
                }
                self.demand(subjects, kept)
            }
            (_, node @ (&Node::Forall(witness, body) | &Node::Exists(witness, body))) => {
                let is_universal = matches!(node, Node::Forall(..)) == sign;
                if !formulas.is_free(witness, body) || is_universal && is_global {
                    return self.demand(everyone, (body, sign));
                }
                self.prepare(body)?;
                let body = Body::new(&mut self.builder, &mut self.matrices, witness, body)?;
                let mut body = body.negated_if(!sign);
                if subjects.are_first {
                    body.left.fill(Gate::constant(is_universal));
                }
                let quantifier = if is_universal {
                    Quantifier::Forall
                } else {
                    Quantifier::Exists
                };
                self.builder.ordered(subjects.guard, quantifier, body)
            }
            _ => {
                let holds = self.truth(claim)?;
                self.builder.always_implies(subjects.guard, holds);
                Ok(())
            }
        }
    }

    fn truth(&mut self, (formula, sign): Signed) -> Result<Gate, Stop> {
        self.prepare(formula)?;
        let gate = (self.matrices).gate(&mut self.builder.circuit, formula, Relation::Itself)?;
        Ok(gate.negated_if(!sign))
    }

    /// Tells the matrices where each quantifier in the formula holds.
    fn prepare(&mut self, formula: FormulaId) -> Result<(), Stop> {
        let formulas = self.formulas;
        if !formulas.has_quantifier(formula) || !self.prepared.insert(formula) {
            return Ok(());
        }
        self.builder.budget.spend(10)?;
        let node = &formulas[formula];
        node.parts().try_for_each(|part| self.prepare(part))?;
        if let Node::Forall(witness, body) | Node::Exists(witness, body) = *node {
            let is_universal = matches!(node, Node::Forall(..));
            let holds = if formulas.is_free(witness, body) {
                let body = Body::new(&mut self.builder, &mut self.matrices, witness, body)?;
                (self.builder.witnessed(body.negated_if(is_universal))?).negated_if(is_universal)
            } else {
                self.truth((body, true))?
            };
            self.matrices.define(formula, holds);
        }
        Ok(())
    }
}
