//! What the search learns, and its translation into a [`Proof`].
//!
//! A leaf holds the equation that is absurd, and not the rows that add up to it. Those are worked
//! out at the end, for the few leaves that the refutation needs.

use super::echelon::{Echelon, Origin};
use super::linear::{self, Equation, Terms, coefficients};
use super::number::Int;
use super::proof::{Case, Form, Integer, Proof, Step};
use crate::budget::{Budget, Stop};

/// The cases can't all hold.
pub struct Lemma {
    pub cases: Vec<Case>,
    pub reason: Reason,
}

/// As in [`Step`].
pub enum Reason {
    /// With one multiplier for each case.
    Farkas(Equation, Vec<Int>),
    /// With the modulus.
    Divisibility(Equation, Int),
    Clause(usize),
    Split {
        from: usize,
        others: Vec<(Case, usize)>,
    },
    /// They allow nothing cheaper than a solution that is known. No refutation comes after this.
    Cost,
}

fn written<K>(terms: Vec<(K, Int)>) -> Vec<(K, Integer)> {
    let terms = terms.into_iter();
    terms.map(|(key, by)| (key, Integer(by.big()))).collect()
}

/// In lowest terms.
pub fn farkas_step(mut rows: Terms, mut cases: Vec<(Case, Int)>) -> Step {
    let divisor = Int::ZERO.gcd_with(coefficients(&rows).chain(coefficients(&cases)));
    linear::divide(&mut rows, &divisor);
    linear::divide(&mut cases, &divisor);
    Step::Farkas {
        rows: written(rows),
        cases: written(cases),
    }
}

/// In lowest terms, and with the smallest residues as multipliers.
fn divisibility_step(mut rows: Terms, modulus: &Int, cases: Vec<Case>) -> Step {
    for (_, by) in &mut rows {
        *by += &(-&*by).nearest(modulus) * modulus;
    }
    rows.retain(|(_, by)| !by.is_zero());
    let divisor = modulus.gcd_with(coefficients(&rows));
    linear::divide(&mut rows, &divisor);
    Step::Divisibility {
        rows: written(rows),
        modulus: Integer((modulus / &divisor).big()),
        cases,
    }
}

/// Everything that a refutation is made from.
pub struct Refutation {
    pub forms: Vec<Form>,
    pub splits: Vec<(usize, Int)>,
    pub lemmas: Vec<Lemma>,
    /// The lemma without cases.
    pub root: usize,
}

impl Refutation {
    /// `rows` holds the rows of the system, each named by its index.
    pub fn proof(self, rows: &mut Echelon, budget: &Budget) -> Result<Proof, Stop> {
        let mut is_needed = vec![false; self.lemmas.len()];
        is_needed[self.root] = true;
        for (index, lemma) in self.lemmas.iter().enumerate().rev() {
            if let (true, Reason::Split { from, others }) = (is_needed[index], &lemma.reason) {
                is_needed[*from] = true;
                others.iter().for_each(|other| is_needed[other.1] = true);
            }
        }
        let mut steps = Vec::new();
        let mut step_of = Vec::new();
        for (Lemma { cases, reason }, is_needed) in self.lemmas.into_iter().zip(is_needed) {
            step_of.push(steps.len());
            budget.spend(5 + cases.len())?;
            if !is_needed {
                continue;
            }
            steps.push(match reason {
                Reason::Farkas(equation, multipliers) => {
                    let Origin { sources, times } = rows.express(&equation, budget)?;
                    let multipliers = multipliers.iter().map(|by| by * &times);
                    farkas_step(sources, cases.into_iter().zip(multipliers).collect())
                }
                Reason::Divisibility(equation, modulus) => {
                    let Origin { sources, times } = rows.express(&equation, budget)?;
                    divisibility_step(sources, &(&modulus * &times), cases)
                }
                Reason::Clause(clause) => Step::Clause { clause, cases },
                Reason::Split { from, others } => Step::Split {
                    from: step_of[from],
                    others: (others.iter().map(|&(case, by)| (case, step_of[by]))).collect(),
                },
                Reason::Cost => unreachable!("a system with a solution is not refuted"),
            });
        }
        let proof = Proof {
            forms: self.forms,
            splits: written(self.splits),
            steps,
        };
        Ok(proof.trimmed(step_of[self.root]))
    }
}
