//! Solves a tableau over the integers, ignoring every bound but those that hold a variable still.
//!
//! A line whose basic variable is free and has no denominator holds for any integers, so only the
//! few others are eliminated. Euclid's algorithm, by changes of variable, gives each a unit pivot.

use super::echelon::Echelon;
use super::linear::{self, Equation, Terms, coefficients, collected};
use super::number::Int;
use super::tableau::Tableau;
use crate::budget::{Budget, Stop};

pub enum Lattice {
    /// The steps from the tableau's rounded point to a solution; see [`point`].
    Solvable(Echelon),
    /// A consequence of the lines. The modulus divides the coefficients of the free variables, but
    /// not the constant once the others are put in.
    Unsolvable { equation: Equation, modulus: Int },
}

fn rounded(tableau: &Tableau, variable: usize) -> Int {
    let (numerator, denominator) = tableau.value(variable);
    numerator.nearest(denominator)
}

/// The variables that are `held` keep their values, which must be integers. Those after the first
/// `variables` are sums of earlier ones, so their lines say nothing new.
pub fn solve(
    tableau: &Tableau,
    variables: usize,
    is_held: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Lattice, Stop> {
    budget.spend(tableau.variables())?;
    let lines = tableau.lines();
    let mut binding: Vec<usize> = (0..lines.len()).collect();
    binding.retain(|&index| lines[index].basic < variables);
    binding.retain(|&index| !lines[index].scale.is_one() || is_held(lines[index].basic));
    binding.sort_by_key(|&index| lines[index].terms.len());
    let mut echelon = Echelon::new(tableau.variables());
    for index in binding {
        let line = &lines[index];
        let terms = line.terms.iter().cloned();
        let terms = terms.chain([(line.basic, -&line.scale)]);
        let steps = Equation {
            terms: collected(terms.filter(|term| !is_held(term.0))),
            constant: &(&line.scale * &rounded(tableau, line.basic)) - &line.value,
        };
        loop {
            let reduced = echelon.reduce(&steps, Some(index), budget)?;
            let Equation { terms, constant } = &reduced.equation;
            let divisor = Int::ZERO.gcd_with(coefficients(terms));
            if terms.is_empty() && constant.is_zero() {
                break;
            }
            if !divisor.is_one() {
                // The point satisfies the lines, so they can't add up to 0 = 1.
                debug_assert!(!terms.is_empty());
                let origin = echelon.origin(&reduced, budget)?;
                return Ok(Lattice::Unsolvable {
                    equation: combination(tableau, &origin.sources, budget)?,
                    modulus: &divisor * &origin.times,
                });
            }
            let height = |v: usize| (v < tableau.variables()).then(|| tableau.height(v));
            let least = terms.iter().min_by_key(|(v, by)| (by.abs(), height(*v)));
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
    Ok(Lattice::Solvable(echelon))
}

fn combination(tableau: &Tableau, lines: &Terms, budget: &Budget) -> Result<Equation, Stop> {
    let mut sum = Equation::default();
    for (line, times) in lines {
        let mut equation = tableau.equation(*line);
        budget.spend(equation.terms.len() * (3 + times.work()))?;
        equation.multiply(times);
        sum.terms.append(&mut equation.terms);
        sum.constant += equation.constant;
    }
    sum.terms = collected(sum.terms);
    Ok(sum)
}

/// An integer solution of the lines near the tableau's point, by variable.
pub fn point(tableau: &Tableau, steps: &Echelon, budget: &Budget) -> Result<Vec<Int>, Stop> {
    budget.spend(tableau.size())?;
    let mut moves = vec![Int::ZERO; steps.variables()];
    steps.complete(&mut moves, budget)?;
    let value = |variable| match tableau.line_of(variable) {
        Some(index) => {
            let line = &tableau.lines()[index];
            &(&line.value + &linear::evaluate(&line.terms, &moves)) / &line.scale
        }
        None => tableau.value(variable).0 + &moves[variable],
    };
    Ok((0..tableau.variables()).map(value).collect())
}
