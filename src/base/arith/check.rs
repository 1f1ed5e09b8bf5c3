//! Replays a refutation on big integers. It shares no logic with the solver, and trusts no index.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;

use super::proof::{Case, Form, Integer, Proof, Step};
use super::system::{System, Variable};
use crate::base::budget::{Budget, Stop};

/// Why a proof was not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("arithmetic step {step} is wrong: {reason}")]
    Step { step: usize, reason: &'static str },
    #[error("the arithmetic proof leaves a case open")]
    Incomplete,
    /// The proof may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Succeeds only if no natural numbers satisfy the rows and clauses of `system`.
pub fn check(system: &System, proof: &Proof, budget: &Budget) -> Result<(), Invalid> {
    let mut checker = Checker {
        system,
        proof,
        budget,
        refuted: Vec::new(),
    };
    for step in &proof.steps {
        let cases = checker.replay(step)?;
        budget.spend(1 + cases.len())?;
        checker.refuted.push(cases);
    }
    match checker.refuted.last() {
        Some(cases) if cases.is_empty() => Ok(()),
        _ => Err(Invalid::Incomplete),
    }
}

struct Checker<'a> {
    system: &'a System,
    proof: &'a Proof,
    budget: &'a Budget,
    /// By step, the cases that it has shown can't all hold.
    refuted: Vec<Vec<Case>>,
}

/// The two sides of an equation or inequality.
#[derive(Default)]
struct Sum {
    left: BTreeMap<u32, IBig>,
    right: IBig,
}

impl Checker<'_> {
    fn wrong(&self, reason: &'static str) -> Invalid {
        let step = self.refuted.len();
        Invalid::Step { step, reason }
    }

    fn require(&self, holds: bool, reason: &'static str) -> Result<(), Invalid> {
        holds.then_some(()).ok_or(self.wrong(reason))
    }

    fn replay(&self, step: &Step) -> Result<Vec<Case>, Invalid> {
        match step {
            Step::Farkas { rows, cases } => {
                self.farkas(rows, cases)?;
                Ok(cases.iter().map(|(case, _)| *case).collect())
            }
            Step::Divisibility {
                rows,
                modulus,
                cases,
            } => {
                self.divisibility(rows, &modulus.0, cases)?;
                Ok(cases.clone())
            }
            Step::Clause { clause, cases } => {
                self.clause(*clause, cases)?;
                Ok(cases.clone())
            }
            Step::Split { from, others } => {
                let mut open: BTreeSet<Case> = self.earlier(*from)?.iter().copied().collect();
                for (case, step) in others {
                    open.remove(case);
                    let cases = self.earlier(*step)?.iter();
                    open.extend(cases.filter(|other| **other != case.opposite()));
                }
                Ok(open.into_iter().collect())
            }
        }
    }

    fn earlier(&self, step: usize) -> Result<&[Case], Invalid> {
        let cases = self.refuted.get(step);
        let cases = cases.ok_or(self.wrong("it rests on a later step"))?;
        self.budget.spend(1 + 2 * cases.len())?;
        Ok(cases)
    }

    /// The form that a case speaks of, and its bound: lower if the case is "above", else upper.
    fn bound(&self, case: Case) -> Result<(&Form, IBig), Invalid> {
        let split = self.proof.splits.get(case.split());
        let (form, Integer(at)) = split.ok_or(self.wrong("no such split"))?;
        let form = self.proof.forms.get(*form);
        let form = form.ok_or(self.wrong("no such form"))?;
        self.budget.spend(1 + form.len())?;
        Ok((form, at + u8::from(case.is_above())))
    }

    fn spend_on(&self, number: &IBig) -> Result<(), Stop> {
        self.budget.spend(4 + number.as_sign_words().1.len())
    }

    fn add_rows(&self, rows: &[(usize, Integer)]) -> Result<Sum, Invalid> {
        let mut sum = Sum::default();
        for (row, Integer(times)) in rows {
            let row = self.system.rows.get(*row);
            let row = row.ok_or(self.wrong("no such row"))?;
            for (variable, coefficient) in &row.terms {
                self.spend_on(times)?;
                *sum.left.entry(variable.0).or_default() += times * coefficient;
            }
            sum.right += times * row.constant;
        }
        Ok(sum)
    }

    fn farkas(&self, rows: &[(usize, Integer)], cases: &[(Case, Integer)]) -> Result<(), Invalid> {
        let mut sum = self.add_rows(rows)?;
        for (case, Integer(times)) in cases {
            self.require(*times > IBig::ZERO, "a case's multiplier is not positive")?;
            let (form, bound) = self.bound(*case)?;
            let times = times * if case.is_above() { -1 } else { 1 };
            for (variable, coefficient) in form {
                self.spend_on(&times)?;
                *sum.left.entry(*variable).or_default() += &times * coefficient;
            }
            self.spend_on(&bound)?;
            sum.right += times * bound;
        }
        let absurd = sum.right < IBig::ZERO && sum.left.values().all(|c| *c >= IBig::ZERO);
        self.require(absurd, "the inequality has a solution")
    }

    fn divisibility(
        &self,
        rows: &[(usize, Integer)],
        modulus: &IBig,
        cases: &[Case],
    ) -> Result<(), Invalid> {
        self.require(*modulus > IBig::ZERO, "the modulus is not positive")?;
        let (mut lower, mut upper) = (BTreeMap::new(), BTreeMap::new());
        for case in cases {
            let (form, bound) = self.bound(*case)?;
            match (form.as_slice(), case.is_above()) {
                ([(variable, 1)], true) => drop(lower.insert(*variable, bound)),
                ([(variable, 1)], false) => drop(upper.insert(*variable, bound)),
                (_, false) if bound.is_zero() && form.iter().all(|(_, c)| *c > 0) => {
                    upper.extend(form.iter().map(|(variable, _)| (*variable, IBig::ZERO)));
                }
                _ => return Err(self.wrong("a case fixes no variable")),
            }
        }
        let Sum { left, mut right } = self.add_rows(rows)?;
        for (variable, coefficient) in left {
            self.spend_on(&coefficient)?;
            if !(&coefficient % modulus).is_zero() {
                let value = lower.remove(&variable).unwrap_or_default();
                let fixed = upper.get(&variable) == Some(&value);
                self.require(fixed, "the modulus doesn't divide a coefficient")?;
                right -= coefficient * value;
            }
        }
        self.require(!(right % modulus).is_zero(), "the congruence holds")
    }

    fn clause(&self, clause: usize, cases: &[Case]) -> Result<(), Invalid> {
        let clause = self.system.clauses.get(clause);
        let clause = clause.ok_or(self.wrong("no such clause"))?;
        let mut groups: Vec<(&[Variable], bool)> =
            clause.premises.iter().map(|p| (&p[..], true)).collect();
        if !clause.conclusion.is_empty() {
            groups.push((&clause.conclusion, false));
        }
        self.require(
            groups.len() == cases.len(),
            "the cases are not the clause's",
        )?;
        for ((group, positive), case) in groups.into_iter().zip(cases) {
            self.budget.spend(4 * group.len())?;
            let sum: BTreeSet<(u32, i64)> = group.iter().map(|variable| (variable.0, 1)).collect();
            let (form, bound) = self.bound(*case)?;
            let fits =
                case.is_above() == positive && bound == positive.into() && form.iter().eq(&sum);
            self.require(fits, "the cases are not the clause's")?;
        }
        Ok(())
    }
}
