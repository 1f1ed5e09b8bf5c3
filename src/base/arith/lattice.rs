//! Solves equations over the integers, ignoring every bound but those that hold a variable still.
//!
//! This is elimination with pivots ±1. Where a row has none, Euclid's algorithm makes one by changes
//! of variable.

use super::echelon::Echelon;
use super::linear::{self, Equation, Terms, coefficients, collected};
use super::number::Int;
use crate::base::budget::{Budget, Stop};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Freedom {
    /// Moved in preference to others.
    Loose,
    Stiff,
    Held,
}

pub enum Lattice {
    Solvable(Solutions),
    /// A consequence of the rows. The modulus divides the coefficients of the variables that may
    /// move, but not the constant once the others are put in.
    Unsolvable {
        equation: Equation,
        modulus: Int,
    },
}

pub struct Solutions {
    start: Vec<Int>,
    /// The equations that moves from `start` must satisfy.
    moves: Echelon,
}

impl Solutions {
    /// One that is near the start.
    pub fn point(self, budget: &Budget) -> Result<Vec<Int>, Stop> {
        let mut moves = vec![Int::ZERO; self.moves.variables()];
        self.moves.complete(&mut moves, budget)?;
        Ok(self.start.iter().zip(&moves).map(|(a, b)| a + b).collect())
    }

    /// The least step by which a sum of variables that may move can change; zero if it can't.
    pub fn stride(mut self, terms: Terms, budget: &Budget) -> Result<Int, Stop> {
        // The sum's own variable keeps common factors from being cancelled.
        let own = self.moves.fresh_variable();
        let mut sum = Equation {
            terms,
            constant: Int::ZERO,
        };
        sum.terms.push((own, Int::ONE));
        let mut terms = self.moves.reduce(&sum, None, budget)?.equation.terms;
        terms.pop();
        Ok(Int::ZERO.gcd_with(coefficients(&terms)))
    }
}

/// The rows must have a rational solution in which the held variables are as in `start`.
pub fn solve(
    rows: &[Equation],
    start: Vec<Int>,
    freedom: impl Fn(usize) -> Freedom,
    budget: &Budget,
) -> Result<Lattice, Stop> {
    budget.spend(2 * start.len())?;
    let mut later_uses = vec![0_u32; start.len()];
    for (variable, _) in rows.iter().flat_map(|row| &row.terms) {
        later_uses[*variable] += 1;
    }
    let mut echelon = Echelon::new(start.len());
    for (index, row) in rows.iter().enumerate() {
        row.terms.iter().for_each(|term| later_uses[term.0] -= 1);
        let moving = row
            .terms
            .iter()
            .filter(|term| freedom(term.0) != Freedom::Held);
        let steps = Equation {
            terms: moving.cloned().collect(),
            constant: &row.constant - &linear::evaluate(&row.terms, &start),
        };
        loop {
            let reduced = echelon.reduce(&steps, Some(index), budget)?;
            let Equation { terms, constant } = &reduced.equation;
            let divisor = Int::ZERO.gcd_with(coefficients(terms));
            if terms.is_empty() && constant.is_zero() {
                break;
            }
            if !divisor.is_one() {
                debug_assert!(!terms.is_empty());
                let origin = echelon.origin(&reduced, budget)?;
                return Ok(Lattice::Unsolvable {
                    equation: combination(rows, &origin.sources, budget)?,
                    modulus: &divisor * &origin.times,
                });
            }
            let reluctance = |v: usize| later_uses.get(v).map(|uses| (freedom(v), uses));
            let least = terms
                .iter()
                .min_by_key(|(v, by)| (by.abs(), reluctance(*v)));
            let (pivot, lead) = least.expect("the divisor is 1").clone();
            if lead.is_unit() {
                echelon.push(pivot, reduced);
                break;
            }
            let quotients = terms.iter().map(|(v, by)| (*v, by.nearest(&lead.abs())));
            let quotients = quotients.chain([(echelon.fresh_variable(), Int::ONE)]);
            let change = Equation {
                terms: collected(quotients),
                constant: constant.nearest(&lead.abs()),
            };
            let change = echelon.reduce(&change, None, budget)?;
            echelon.push(pivot, change);
        }
    }
    Ok(Lattice::Solvable(Solutions {
        start,
        moves: echelon,
    }))
}

fn combination(rows: &[Equation], multipliers: &Terms, budget: &Budget) -> Result<Equation, Stop> {
    let mut sum = Equation::default();
    for (row, times) in multipliers {
        let mut equation = rows[*row].clone();
        budget.spend(equation.terms.len() * (3 + times.work()))?;
        equation.multiply(times);
        sum.terms.append(&mut equation.terms);
        sum.constant += equation.constant;
    }
    sum.terms = collected(sum.terms);
    Ok(sum)
}
