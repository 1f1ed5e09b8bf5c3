//! An arithmetic refutation with the rows and clauses that it uses, so that it can be read alone.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Checked, ensure};
use crate::base::arith::{self, Clause, Row, System};
use crate::base::budget::Budget;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sums {
    pub rows: Vec<Row>,
    pub clauses: Vec<Clause>,
    pub proof: arith::Proof,
}

impl Sums {
    pub fn of(system: &System, proof: &arith::Proof) -> Self {
        let [rows, clauses] = [proof.used_rows(), proof.used_clauses()].map(Vec::from_iter);
        let mut proof = proof.clone();
        proof.renumber_rows(|old| rows.partition_point(|&row| row < old));
        proof.renumber_clauses(|old| clauses.partition_point(|&clause| clause < old));
        Self {
            rows: rows.iter().map(|&row| system.rows[row].clone()).collect(),
            clauses: clauses
                .iter()
                .map(|&clause| system.clauses[clause].clone())
                .collect(),
            proof,
        }
    }

    /// Succeeds only if the system has no solution.
    pub fn check(&self, system: &System, budget: &Budget) -> Checked {
        budget.spend(10 * (system.rows.len() + system.clauses.len()))?;
        let (rows, clauses) = (
            FxHashSet::from_iter(&system.rows),
            FxHashSet::from_iter(&system.clauses),
        );
        ensure(
            self.rows.iter().all(|row| rows.contains(row)),
            "a row is none of the system's",
        )?;
        ensure(
            self.clauses.iter().all(|clause| clauses.contains(clause)),
            "a clause is none of the system's",
        )?;
        let used = System {
            rows: self.rows.clone(),
            clauses: self.clauses.clone(),
            ..System::default()
        };
        Ok(arith::check(&used, &self.proof, budget)?)
    }
}
