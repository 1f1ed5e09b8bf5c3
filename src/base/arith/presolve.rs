//! Removes each variable that a row writes as a sum of others and a constant, none of them negative.
//!
//! Such a variable is a natural number whenever the others are, so its row can go too. That
//! contracts chains and trees in a flow. Variables keep their numbers, and the removed ones simply
//! occur nowhere, so whatever the search derives is a consequence of the original rows.

use std::collections::BTreeMap;

use super::echelon::Echelon;
use super::linear::{Equation, Terms, coefficient, collected, evaluate};
use super::number::Int;
use crate::base::budget::{Budget, Stop};

const MOST_PASSES: usize = 8;
/// How much longer than its row a definition may be.
const MOST_GROWTH: usize = 16;

/// `Σ terms + constant`, with no negative number.
#[derive(Clone, Default)]
pub struct Value {
    pub terms: Terms,
    pub constant: Int,
}

pub struct Definitions {
    /// A value has no variable that was defined before it.
    values: Vec<(usize, Value)>,
    /// By variable, its place in `values`.
    places: Vec<Option<u32>>,
}

/// The variables that an equation could define.
fn definable(equation: &Equation) -> impl Iterator<Item = usize> {
    [false, true].into_iter().filter_map(|is_negative| {
        let mut side = (equation.terms.iter()).filter(|term| term.1.is_negative() == is_negative);
        let (variable, by) = side.next()?;
        let fits = by.is_unit() && !(by * &equation.constant).is_negative();
        (fits && side.next().is_none()).then_some(*variable)
    })
}

impl Definitions {
    /// Moves rows from `open` to `echelon`. A total is kept, unless it can hand its part on.
    pub fn extract(
        rows: &[Equation],
        open: &mut Vec<usize>,
        is_total: &mut [bool],
        echelon: &mut Echelon,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut definitions = Self {
            values: Vec::new(),
            places: vec![None; is_total.len()],
        };
        // As in union by size, defining the lighter variable keeps the chains of definitions short.
        let mut weights = vec![1_usize; is_total.len()];
        for _ in 0..MOST_PASSES {
            let before = definitions.values.len();
            for index in std::mem::take(open) {
                let reduced = echelon.reduce(&rows[index], Some(index), budget)?;
                let length = reduced.equation.terms.len();
                let allowed = definable(&reduced.equation)
                    .filter(|&variable| length <= 2 || !is_total[variable])
                    .filter(|_| length <= rows[index].terms.len() + MOST_GROWTH);
                let Some(pivot) = allowed.min_by_key(|&variable| weights[variable]) else {
                    open.push(index);
                    continue;
                };
                for (heir, _) in &reduced.equation.terms {
                    weights[*heir] = weights[*heir].saturating_add(weights[pivot]);
                    is_total[*heir] |= is_total[pivot];
                }
                definitions.define(pivot, &reduced.equation);
                echelon.push(pivot, reduced);
            }
            if definitions.values.len() == before {
                break;
            }
        }
        Ok(definitions)
    }

    fn define(&mut self, variable: usize, equation: &Equation) {
        debug_assert!(coefficient(&equation.terms, variable).is_some_and(Int::is_unit));
        let others = equation.terms.iter().filter(|term| term.0 != variable);
        let value = Value {
            terms: others.map(|(other, by)| (*other, by.abs())).collect(),
            constant: equation.constant.abs(),
        };
        self.places[variable] = Some(self.values.len() as u32);
        self.values.push((variable, value));
    }

    /// A sum with positive coefficients, in the variables that are left.
    pub fn substitute(&self, mut sum: Terms, budget: &Budget) -> Result<Value, Stop> {
        let mut result = Value::default();
        let mut pending: BTreeMap<u32, Int> = BTreeMap::new();
        loop {
            for (variable, by) in sum.drain(..) {
                budget.spend(4 + by.work())?;
                match self.places[variable] {
                    Some(place) => *pending.entry(place).or_default() += by,
                    None => result.terms.push((variable, by)),
                }
            }
            let Some((place, times)) = pending.pop_first() else {
                result.terms = collected(result.terms);
                return Ok(result);
            };
            let value = &self.values[place as usize].1;
            sum.extend(value.terms.iter().map(|(v, by)| (*v, by * &times)));
            result.constant += &value.constant * &times;
        }
    }

    /// Fills in which of the defined variables are not zero.
    pub fn complete_support(&self, support: &mut [bool]) {
        for (variable, Value { terms, constant }) in self.values.iter().rev() {
            support[*variable] = !constant.is_zero() || terms.iter().any(|term| support[term.0]);
        }
    }

    /// Fills in the values of the defined variables.
    pub fn complete(&self, point: &mut [Int], budget: &Budget) -> Result<(), Stop> {
        for (variable, Value { terms, constant }) in self.values.iter().rev() {
            point[*variable] = &evaluate(terms, point) + constant;
            budget.spend(terms.len() + point[*variable].work())?;
        }
        Ok(())
    }
}
