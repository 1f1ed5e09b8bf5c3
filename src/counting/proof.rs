//! Refutations of the counting procedure, and their replay.

use serde::{Deserialize, Serialize};

use super::stages::Stages;
use super::system::{Cut, Flows, Law, Threshold};
use crate::arith;
use crate::budget::{Budget, Stop};

/// That no model has at most so many classes for each name in force.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// The floors that the arithmetic assumes, each with the proof for the case that it fails.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub floors: Vec<Floor>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<Cut>,
    pub arithmetic: arith::Proof,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Floor {
    pub threshold: Threshold,
    /// `None` if the arithmetic doesn't use this floor.
    pub named: Option<Proof>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error("a cut is not a set of nodes that the word must enter")]
    Cut,
    #[error(transparent)]
    Arithmetic(arith::Invalid),
    /// The proof may still be right.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Proof {
    /// Succeeds only if the automaton of these stages accepts no word.
    pub fn check(&self, stages: &Stages, budget: &Budget) -> Result<(), Invalid> {
        self.check_case(stages, &[], budget)
    }

    fn check_case(
        &self,
        stages: &Stages,
        names: &[Threshold],
        budget: &Budget,
    ) -> Result<(), Invalid> {
        self.check_arithmetic(&Flows::new(stages, names, budget)?, budget)?;
        for floor in &self.floors {
            if let Some(named) = &floor.named {
                let names = [names, std::slice::from_ref(&floor.threshold)].concat();
                named.check_case(stages, &names, budget)?;
            }
        }
        Ok(())
    }

    /// Replays this case alone, without the floors that have no proof of their own.
    pub(super) fn check_arithmetic(&self, flows: &Flows, budget: &Budget) -> Result<(), Invalid> {
        let floors: Vec<_> = self.floors.iter().map(|f| f.threshold.clone()).collect();
        let equations = flows.equations(&floors, budget)?;
        let mut system = equations.system;
        for (row, law) in system.rows.iter_mut().zip(equations.laws) {
            if matches!(law, Law::Floor(index) if self.floors[index].named.is_none()) {
                *row = arith::Row::default();
            }
        }
        for cut in &self.cuts {
            budget.spend(flows.network.routes.len())?;
            let clause = cut.clause(&flows.network, &flows.word);
            system.clauses.push(clause.ok_or(Invalid::Cut)?);
        }
        arith::check(&system, &self.arithmetic, budget).map_err(|invalid| match invalid {
            arith::Invalid::Stopped(stop) => Invalid::Stopped(stop),
            other => Invalid::Arithmetic(other),
        })
    }

    /// This case and all below it.
    pub fn cases(&self) -> usize {
        let named = self.floors.iter().filter_map(|floor| floor.named.as_ref());
        1 + named.map(Self::cases).sum::<usize>()
    }
}
