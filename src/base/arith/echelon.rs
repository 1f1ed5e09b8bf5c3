//! Sparse Gaussian elimination that remembers how each row was made.
//!
//! A row never has the pivot of an earlier one. Since any consequence of the rows can be traced
//! back to them here, nothing else in the solver has to carry multipliers along.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::mem::take;

use super::linear::{self, Equation, Terms, coefficient, coefficients, collected};
use super::number::Int;
use crate::base::budget::{Budget, Stop};

/// `divisor·equation = scale·input + Σ added`, where `added` is by row and both factors are positive.
pub struct Reduced {
    pub equation: Equation,
    /// The caller's name for the input. Without one it is left out of every [`Origin`].
    source: Option<usize>,
    scale: Int,
    added: Terms,
    divisor: Int,
}

/// The inputs that add up to `times` an equation.
pub struct Origin {
    pub sources: Terms,
    /// Positive.
    pub times: Int,
}

pub struct Echelon {
    /// Each with its pivot.
    rows: Vec<(usize, Reduced)>,
    /// By variable, the row whose pivot it is.
    row_of: Vec<Option<u32>>,
    /// By variable; all zero between calls.
    scratch: Vec<Int>,
}

impl Echelon {
    pub fn new(variables: usize) -> Self {
        Self {
            rows: Vec::new(),
            row_of: vec![None; variables],
            scratch: vec![Int::ZERO; variables],
        }
    }

    pub fn variables(&self) -> usize {
        self.row_of.len()
    }

    pub fn fresh_variable(&mut self) -> usize {
        self.row_of.push(None);
        self.scratch.push(Int::ZERO);
        self.row_of.len() - 1
    }

    pub fn push(&mut self, pivot: usize, row: Reduced) {
        self.row_of[pivot] = Some(self.rows.len() as u32);
        self.rows.push((pivot, row));
    }

    /// Eliminates every pivot from `input`, and cancels what its numbers have in common.
    pub fn reduce(
        &mut self,
        input: &Equation,
        source: Option<usize>,
        budget: &Budget,
    ) -> Result<Reduced, Stop> {
        let mut touched = Vec::with_capacity(input.terms.len());
        let mut pending = BinaryHeap::new();
        for (variable, by) in &input.terms {
            self.scratch[*variable] = by.clone();
            touched.push(*variable);
            pending.extend(self.row_of[*variable].map(Reverse));
        }
        let (mut scale, mut added) = (Int::ONE, Terms::new());
        let mut constant = input.constant.clone();
        let mut work = 10 + 2 * touched.len();
        while let Some(Reverse(index)) = pending.pop() {
            let (pivot, Reduced { equation, .. }) = &self.rows[index as usize];
            if self.scratch[*pivot].is_zero() {
                continue;
            }
            let lead = coefficient(&equation.terms, *pivot).expect("a row has its pivot");
            if !lead.divides(&self.scratch[*pivot]) {
                let factor = &lead.abs() / &lead.gcd(&self.scratch[*pivot]);
                touched.sort_unstable();
                touched.dedup();
                touched.iter().for_each(|v| self.scratch[*v] *= &factor);
                linear::multiply(&mut added, &factor);
                scale *= &factor;
                constant *= &factor;
                work += (touched.len() + added.len()) * scale.work();
            }
            let times = -&(&self.scratch[*pivot] / lead);
            for (variable, by) in &equation.terms {
                if self.scratch[*variable].is_zero() {
                    touched.push(*variable);
                    pending.extend(self.row_of[*variable].map(Reverse));
                }
                self.scratch[*variable] += &times * by;
                work += self.scratch[*variable].work();
            }
            constant += &times * &equation.constant;
            added.push((index as usize, times));
            if let Err(stop) = budget.spend(take(&mut work)) {
                self.scratch.fill(Int::ZERO);
                return Err(stop);
            }
        }
        let terms = touched.iter().map(|&v| (v, take(&mut self.scratch[v])));
        let mut terms = collected(terms.filter(|term| !term.1.is_zero()));
        let divisor = constant.gcd_with(coefficients(&terms)).max(Int::ONE);
        linear::divide(&mut terms, &divisor);
        let constant = &constant / &divisor;
        budget.spend(work + terms.len())?;
        Ok(Reduced {
            equation: Equation { terms, constant },
            source,
            scale,
            added,
            divisor,
        })
    }

    /// Adds the `open` ones of `rows`, each named by its index. If they contradict each other, it
    /// returns multipliers that add inputs up to `0 = d` with `d < 0`.
    pub fn extend(
        &mut self,
        rows: &[Equation],
        open: &[usize],
        budget: &Budget,
    ) -> Result<Option<Terms>, Stop> {
        // A pivot that no later row has fills nothing in.
        let mut later_uses = vec![0_u32; self.variables()];
        let mut inputs = Vec::new();
        for &index in open {
            let terms = self.reduce(&rows[index], None, budget)?.equation.terms;
            terms.iter().for_each(|term| later_uses[term.0] += 1);
            inputs.push((index, terms));
        }
        for (index, terms) in inputs {
            terms.iter().for_each(|term| later_uses[term.0] -= 1);
            let reduced = self.reduce(&rows[index], Some(index), budget)?;
            let Equation { terms, constant } = &reduced.equation;
            match terms
                .iter()
                .min_by_key(|(v, by)| (!by.is_unit(), later_uses[*v]))
            {
                Some(&(pivot, _)) => self.push(pivot, reduced),
                None if constant.is_zero() => {}
                None => {
                    let Origin { mut sources, .. } = self.origin(&reduced, budget)?;
                    linear::multiply(&mut sources, &-constant);
                    return Ok(Some(sources));
                }
            }
        }
        Ok(None)
    }

    /// Traces a reduced equation back to the inputs.
    pub fn origin(&self, reduced: &Reduced, budget: &Budget) -> Result<Origin, Stop> {
        let mut times = reduced.divisor.clone();
        let mut sources = Terms::from_iter(reduced.source.map(|s| (s, reduced.scale.clone())));
        let mut pending: BTreeMap<usize, Int> = reduced.added.iter().cloned().collect();
        while let Some((index, weight)) = pending.pop_last() {
            let row = &self.rows[index].1;
            let common = weight.gcd(&row.divisor);
            let (weight, factor) = (&weight / &common, &row.divisor / &common);
            if !factor.is_one() {
                budget.spend((pending.len() + sources.len()) * times.work())?;
                pending.values_mut().for_each(|other| *other *= &factor);
                linear::multiply(&mut sources, &factor);
                times *= &factor;
            }
            if !weight.is_zero() {
                budget.spend((1 + row.added.len()) * (4 + weight.work()))?;
                sources.extend(row.source.map(|source| (source, &weight * &row.scale)));
                for (earlier, by) in &row.added {
                    *pending.entry(*earlier).or_default() += &weight * by;
                }
            }
        }
        let sources = collected(sources);
        Ok(Origin { sources, times })
    }

    /// Writes an equation that follows from the inputs as a combination of them.
    pub fn express(&mut self, consequence: &Equation, budget: &Budget) -> Result<Origin, Stop> {
        let rest = self.reduce(consequence, None, budget)?;
        debug_assert!(rest.equation.terms.is_empty() && rest.equation.constant.is_zero());
        let Origin { mut sources, times } = self.origin(&rest, budget)?;
        linear::multiply(&mut sources, &Int::from(-1));
        let times = &times * &rest.scale;
        Ok(Origin { sources, times })
    }

    /// Sets the pivots, which must have coefficient ±1, from the other `values`.
    pub fn complete(&self, values: &mut [Int], budget: &Budget) -> Result<(), Stop> {
        for &(pivot, Reduced { ref equation, .. }) in self.rows.iter().rev() {
            values[pivot] = Int::ZERO;
            let rest = &equation.constant - &linear::evaluate(&equation.terms, values);
            budget.spend(equation.terms.len() * rest.work())?;
            let lead = coefficient(&equation.terms, pivot).expect("a row has its pivot");
            values[pivot] = &rest * lead;
        }
        Ok(())
    }
}
