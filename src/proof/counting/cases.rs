//! The case split of a refutation by counting, with the arithmetic of each case.

use serde::{Deserialize, Serialize};

use super::Abstraction;
use super::system::{Cut, Flows, Law, Threshold};
use crate::base::arith::{self, Row, System};
use crate::base::budget::Budget;
use crate::proof::{Checked, invalid};

/// That no model has at most so many classes for each name in force.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof<A = arith::Proof> {
    /// The floors that the arithmetic assumes, each with the proof for the case that it fails.
    pub floors: Vec<Floor<A>>,
    pub cuts: Vec<Cut>,
    pub arithmetic: A,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Floor<A = arith::Proof> {
    pub threshold: Threshold,
    /// `None` if the arithmetic doesn't use this floor.
    pub named: Option<Proof<A>>,
}

impl<A> Proof<A> {
    /// Replaces the arithmetic of each case, given the system that it must refute. If it refutes
    /// each, the abstraction has no word.
    pub fn walk<B>(
        &self,
        abstraction: Abstraction,
        names: &[Threshold],
        visit: &impl Fn(&System, &A) -> Checked<B>,
        budget: &Budget,
    ) -> Checked<Proof<B>> {
        let arithmetic = visit(
            &self.system(&Flows::new(abstraction, names, budget)?, budget)?,
            &self.arithmetic,
        )?;
        let floors = self.floors.iter().map(|Floor { threshold, named }| {
            let names = [names, std::slice::from_ref(threshold)].concat();
            let named = named
                .as_ref()
                .map(|case| case.walk(abstraction, &names, visit, budget));
            Ok(Floor {
                threshold: threshold.clone(),
                named: named.transpose()?,
            })
        });
        Ok(Proof {
            floors: floors.collect::<Checked<_>>()?,
            cuts: self.cuts.clone(),
            arithmetic,
        })
    }

    /// That of this case alone, without the floors that have no proof of their own.
    pub fn system(&self, flows: &Flows, budget: &Budget) -> Checked<System> {
        let floors = Vec::from_iter(self.floors.iter().map(|floor| floor.threshold.clone()));
        let equations = flows.equations(&floors, budget)?;
        let mut system = equations.system;
        for (row, law) in system.rows.iter_mut().zip(equations.laws) {
            if matches!(law, Law::Floor(index) if self.floors[index].named.is_none()) {
                *row = Row::default();
            }
        }
        for cut in &self.cuts {
            budget.spend(flows.network.routes.len())?;
            let clause = cut.clause(&flows.network, &flows.word);
            system.clauses.push(
                clause.ok_or_else(|| {
                    invalid("a cut is not a set of nodes that the word must enter")
                })?,
            );
        }
        Ok(system)
    }

    /// This case and all below it.
    pub fn cases(&self) -> usize {
        let named = self.floors.iter().filter_map(|floor| floor.named.as_ref());
        1 + named.map(Self::cases).sum::<usize>()
    }
}
