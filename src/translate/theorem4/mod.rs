//! Theorems 4 and 6: a formula becomes a symbolic WDA with the same models.
//!
//! The paper guesses full types, which is doubly exponential on every input. Here each conjunct of
//! the Scott normal form is translated on its own. Its matrix is evaluated for each way that y can
//! lie. The near ways go to the transducer. The far ways are cut into rectangles `α(x) ∧ β(y)`, and
//! each rectangle takes the cheapest of nine rules that fits it. A conjunct with order becomes looks
//! instead, and if one follows a class, the result is a data automaton and no weak one.

mod builder;
mod existential;
mod forbidden_pairs;
mod looks;
mod matrix;
mod order;
mod rectangles;
mod universal;
mod witnesses;

use builder::Builder;
use matrix::{Matrices, Relation};
use order::Body;
pub use order::to_messages;

use crate::base::budget::{Budget, Stop};
use crate::model::logic::{Problem, Quantifier, ScottForm, Var, scott_normal_form};
use crate::model::wda::Wda;

pub fn to_wda(problem: &Problem, budget: &Budget) -> Result<Wda, Stop> {
    scott_form_to_wda(problem, &scott_normal_form(problem, budget)?, budget)
}

/// The automaton for `problem`, whose normal form is `form`. The form's new sets become helpers.
pub fn scott_form_to_wda(
    problem: &Problem,
    form: &ScottForm,
    budget: &Budget,
) -> Result<Wda, Stop> {
    translate(Builder::new(problem, &form.problem, budget), form, budget)
}

/// The same language, without the items that only help engines which ignore the order in a class.
pub fn to_lean_wda(problem: &Problem, budget: &Budget) -> Result<Wda, Stop> {
    let form = scott_normal_form(problem, budget)?;
    let mut builder = Builder::new(problem, &form.problem, budget);
    builder.looks.is_lean = true;
    translate(builder, &form, budget)
}

fn translate(mut builder: Builder, form: &ScottForm, budget: &Budget) -> Result<Wda, Stop> {
    let mut matrices = Matrices::new(&form.problem.formulas, budget);
    for (index, conjunct) in form.conjuncts.iter().enumerate() {
        builder.begin(conjunct.statement, index);
        let guard = matrices.gate(&mut builder.circuit, conjunct.guard, Relation::Itself)?;
        let Some(quantifier) = conjunct.quantifier else {
            let claim = matrices.gate(&mut builder.circuit, conjunct.matrix, Relation::Itself)?;
            builder.always_implies(guard, claim);
            continue;
        };
        if form.problem.formulas.uses_order(conjunct.matrix) {
            let body = Body::new(&mut builder, &mut matrices, Var::Y, conjunct.matrix)?;
            if body.needs_order() {
                builder.ordered(guard, quantifier, body)?;
                continue;
            }
        }
        let cases = matrices.cases(&mut builder.circuit, conjunct.matrix)?;
        match quantifier {
            Quantifier::Forall => builder.for_all(guard, &cases)?,
            Quantifier::Exists => builder.there_is(guard, &cases)?,
        }
    }
    Ok(builder.finish())
}

#[cfg(test)]
mod tests;
