//! Turns the search's lemmas into a [`Proof`] about the original rows and clauses.

use super::clauses::{Clauses, Group};
use super::echelon::{Echelon, Origin};
use super::lemma::{Lemma, Reason};
use super::linear::{self, Equation, Terms, coefficients, collected};
use super::number::Int;
use super::proof::{Case, Form, Integer, Proof, Step};
use crate::base::budget::{Budget, Stop};

/// Everything that a refutation is made from.
pub struct Refutation {
    pub forms: Vec<Form>,
    pub splits: Vec<(usize, Int)>,
    pub lemmas: Vec<Lemma>,
    /// The lemma without cases.
    pub root: usize,
}

impl Refutation {
    /// From multipliers that add the rows up to `0 = d` with `d < 0`.
    pub fn at_once(absurd: Terms) -> Proof {
        Proof {
            steps: vec![farkas_step(absurd, Vec::new())],
            ..Proof::default()
        }
    }

    /// `rows` holds the rows of the system, each named by its index.
    pub fn proof(
        self,
        rows: &mut Echelon,
        clauses: &Clauses,
        budget: &Budget,
    ) -> Result<Proof, Stop> {
        let mut is_needed = vec![false; self.lemmas.len()];
        is_needed[self.root] = true;
        for (index, lemma) in self.lemmas.iter().enumerate().rev() {
            if let (true, Reason::Split { from, others }) = (is_needed[index], &lemma.reason) {
                is_needed[*from] = true;
                others.iter().for_each(|other| is_needed[other.1] = true);
            }
        }
        let proof = Proof {
            forms: self.forms,
            splits: written(self.splits),
            steps: Vec::new(),
        };
        let mut writer = Writer {
            proof,
            rows,
            budget,
        };
        let mut step_of = vec![0; self.lemmas.len()];
        for (index, Lemma { cases, reason }) in self.lemmas.into_iter().enumerate() {
            budget.spend(5 + cases.len())?;
            step_of[index] = match reason {
                _ if !is_needed[index] => continue,
                Reason::Farkas(equation, by) => {
                    writer.farkas(&equation, cases.into_iter().zip(by))?
                }
                Reason::Divisibility(equation, modulus) => {
                    let Origin { sources, times } = writer.rows.express(&equation, budget)?;
                    writer.push(divisibility_step(sources, &(&modulus * &times), cases))
                }
                Reason::Clause(clause) => {
                    writer.clause(clause, clauses.groups(clause, budget)?, cases)?
                }
                Reason::Split { from, others } => writer.push(Step::Split {
                    from: step_of[from],
                    others: (others.iter().map(|&(case, by)| (case, step_of[by]))).collect(),
                }),
                Reason::Cost => unreachable!("a system with a solution is not refuted"),
            };
        }
        Ok(writer.proof.trimmed(step_of[self.root]))
    }
}

struct Writer<'a> {
    proof: Proof,
    rows: &'a mut Echelon,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn push(&mut self, step: Step) -> usize {
        self.proof.steps.push(step);
        self.proof.steps.len() - 1
    }

    fn farkas(
        &mut self,
        equation: &Equation,
        cases: impl IntoIterator<Item = (Case, Int)>,
    ) -> Result<usize, Stop> {
        let Origin { sources, times } = self.rows.express(equation, self.budget)?;
        let cases = cases.into_iter().map(|(case, by)| (case, &by * &times));
        Ok(self.push(farkas_step(sources, cases.collect())))
    }

    /// Derives `cases`, which speak of the groups' members after presolving, from the clause.
    fn clause(
        &mut self,
        clause: usize,
        groups: Vec<Group>,
        cases: Vec<Case>,
    ) -> Result<usize, Stop> {
        let mut presolved = cases.into_iter();
        let (mut cases, mut others) = (Vec::new(), Vec::new());
        for group in groups {
            let presolved = group.members().and_then(|_| presolved.next());
            if let Some(case) = presolved.filter(|_| group.sum == group.value.terms) {
                cases.push(case);
                continue;
            }
            let form = group.sum.iter().map(|term| (term.0 as u32, 1)).collect();
            let zero = Case::at_most(self.proof.splits.len());
            (self.proof.splits).push((self.proof.forms.len(), Integer(0.into())));
            self.proof.forms.push(form);
            let case = if group.is_premise {
                zero.opposite()
            } else {
                zero
            };
            cases.push(case);
            others.push((case, self.bridge(group, presolved, case)?));
        }
        let from = self.push(Step::Clause { clause, cases });
        Ok(match others.is_empty() {
            true => from,
            false => self.push(Step::Split { from, others }),
        })
    }

    /// Shows that the `original` case about a group follows from the `presolved` one.
    fn bridge(
        &mut self,
        group: Group,
        presolved: Option<Case>,
        original: Case,
    ) -> Result<usize, Stop> {
        let largest = coefficients(&group.value.terms).max().cloned();
        let weight = largest.filter(|_| !group.is_premise).unwrap_or(Int::ONE);
        let value = group.value.terms.iter().map(|(v, by)| (*v, -by));
        let mut definition = Equation {
            terms: collected(value.chain(group.sum)),
            constant: group.value.constant,
        };
        if group.is_premise {
            definition.negate();
        }
        let cases = presolved.map(|case| (case, weight)).into_iter();
        self.farkas(&definition, cases.chain([(original.opposite(), Int::ONE)]))
    }
}

fn written<K>(terms: Vec<(K, Int)>) -> Vec<(K, Integer)> {
    let terms = terms.into_iter();
    terms.map(|(key, by)| (key, Integer(by.big()))).collect()
}

/// In lowest terms.
fn farkas_step(mut rows: Terms, mut cases: Vec<(Case, Int)>) -> Step {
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
