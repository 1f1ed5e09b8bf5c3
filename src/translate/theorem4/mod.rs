//! Theorems 4 and 6: a formula becomes a symbolic WDA with the same models.
//!
//! The paper guesses full types, which is doubly exponential on every input. Here each conjunct of
//! the Scott normal form is translated on its own. Its matrix is evaluated for each way that y can
//! lie. The near ways go to the transducer. The far ways are cut into rectangles `α(x) ∧ β(y)`, and
//! each rectangle takes the cheapest of nine rules that fits it.

mod builder;
mod existential;
mod forbidden_pairs;
mod matrix;
mod rectangles;
mod universal;
mod witnesses;

use builder::Builder;
use matrix::{Matrices, Relation};

use crate::budget::{Budget, Stop};
use crate::logic::{Conjunct, PredicateKind, Problem, Quantifier, ScottForm, scott_normal_form};
use crate::wda::{BitId, Condition, Gate, Ordered, Rule, Wda};

pub fn to_wda(problem: &Problem, budget: &Budget) -> Result<Wda, Stop> {
    scott_form_to_wda(problem, &scott_normal_form(problem, budget)?, budget)
}

/// The automaton for `problem`, whose normal form is `form`. The form's new sets become helpers.
pub fn scott_form_to_wda(
    problem: &Problem,
    form: &ScottForm,
    budget: &Budget,
) -> Result<Wda, Stop> {
    let mut builder = Builder::new(problem, &form.problem, budget);
    for set in problem.sets() {
        if problem.kind(set) == PredicateKind::InfiniteSet {
            let member = builder.here(BitId::of(set));
            builder.fair(member);
        }
    }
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
            ordered(&mut builder, &mut matrices, guard, conjunct)?;
            continue;
        }
        let cases = matrices.cases(&mut builder.circuit, conjunct.matrix)?;
        builder.quantified(guard, quantifier, &cases)?;
    }
    Ok(builder.finish())
}

/// Keeps a conjunct with `<` whole, unless the side on which a far y lies makes no difference.
fn ordered(
    builder: &mut Builder,
    matrices: &mut Matrices,
    guard: Gate,
    conjunct: &Conjunct,
) -> Result<(), Stop> {
    let mut cases = matrices.cases(&mut builder.circuit, conjunct.matrix)?;
    let far_left =
        matrices.both_values(&mut builder.circuit, conjunct.matrix, Relation::FarLeft)?;
    let quantifier = conjunct.quantifier.expect("only a quantifier brings in y");
    if far_left != cases.far {
        builder.rule(Rule::Order);
        builder.add(Condition::Ordered(Box::new(Ordered {
            guard,
            existential: quantifier == Quantifier::Exists,
            itself: cases.itself,
            next: cases.next,
            previous: cases.previous,
            far_right: cases.far,
            far_left,
        })));
        // What the conjunct implies without `<` may already be contradictory.
        for (right, left) in cases.far.iter_mut().zip(far_left) {
            *right = builder.circuit.or([*right, left]);
        }
    }
    builder.quantified(guard, quantifier, &cases)
}

impl Builder<'_> {
    fn quantified(
        &mut self,
        guard: Gate,
        quantifier: Quantifier,
        cases: &matrix::Cases<Gate>,
    ) -> Result<(), Stop> {
        match quantifier {
            Quantifier::Forall => self.for_all(guard, cases),
            Quantifier::Exists => self.there_is(guard, cases),
        }
    }
}

#[cfg(test)]
mod tests;
