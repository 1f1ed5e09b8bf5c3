//! The system's clauses and the caller's cuts, as seen from the variables that presolving left.

use super::linear::{Terms, collected};
use super::number::Int;
use super::presolve::{Definitions, Value};
use super::system::{Clause, Variable};
use crate::base::budget::{Budget, Stop};

/// A premise or a conclusion.
pub struct Group {
    pub is_premise: bool,
    /// The sum of its variables.
    pub sum: Terms,
    pub value: Value,
}

impl Group {
    /// Variables that are all zero exactly if the group's are, unless that is settled for good.
    pub fn members(&self) -> Option<Vec<usize>> {
        let Value { terms, constant } = &self.value;
        let is_open = constant.is_zero() && !terms.is_empty();
        is_open.then(|| terms.iter().map(|term| term.0).collect())
    }
}

pub struct Clauses<'a> {
    pub list: &'a mut Vec<Clause>,
    pub cuts: &'a mut dyn FnMut(&[bool]) -> Vec<Clause>,
    pub definitions: &'a Definitions,
}

impl Clauses<'_> {
    /// The clauses that fail if just these variables are not zero. Cuts are asked for last.
    pub fn violated(
        &mut self,
        mut support: Vec<bool>,
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        budget.spend(support.len())?;
        self.definitions.complete_support(&mut support);
        let known = self.list.len();
        let violated = self.violated_from(0, &support, budget)?;
        if !violated.is_empty() {
            return Ok(violated);
        }
        self.list.extend((self.cuts)(&support));
        budget.spend(2 * support.len())?;
        let violated = self.violated_from(known, &support, budget)?;
        assert!(
            known == self.list.len() || !violated.is_empty(),
            "a cut must rule out the candidate"
        );
        Ok(violated)
    }

    fn violated_from(
        &self,
        first: usize,
        support: &[bool],
        budget: &Budget,
    ) -> Result<Vec<usize>, Stop> {
        let is_used = |group: &Vec<Variable>| group.iter().any(|v| support[v.index()]);
        let mut violated = Vec::new();
        for (index, clause) in self.list.iter().enumerate().skip(first) {
            let size =
                clause.premises.iter().map(Vec::len).sum::<usize>() + clause.conclusion.len();
            budget.spend(1 + size / 8)?;
            if clause.premises.iter().all(is_used) && !is_used(&clause.conclusion) {
                violated.push(index);
            }
        }
        Ok(violated)
    }

    /// In the order of the cases of a proof's clause step.
    pub fn groups(&self, clause: usize, budget: &Budget) -> Result<Vec<Group>, Stop> {
        let Clause {
            premises,
            conclusion,
        } = &self.list[clause];
        let premises = premises.iter().map(|premise| (premise, true));
        let conclusion = (!conclusion.is_empty()).then_some((conclusion, false));
        let group = |(variables, is_premise): (&Vec<Variable>, bool)| {
            let mut sum = collected(variables.iter().map(|v| (v.index(), Int::ONE)));
            sum.iter_mut().for_each(|term| term.1 = Int::ONE);
            let value = self.definitions.substitute(sum.clone(), budget)?;
            Ok(Group {
                is_premise,
                sum,
                value,
            })
        };
        premises.chain(conclusion).map(group).collect()
    }
}
