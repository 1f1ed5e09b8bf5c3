//! The certificate for `unsat`: which statements, which items of their automaton, and a proof.

use serde::{Deserialize, Serialize};

use super::{Proved, Rejection, invalid};
use crate::budget::{Budget, Stop};
use crate::counting::{self, Stages};
use crate::logic::Problem;
use crate::search::{self, ClausalProof, ProofError};
use crate::solve::{Argument, Evidence};
use crate::symbolic;
use crate::translate::to_wda;
use crate::wda::Wda;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Refutation {
    /// The statements to translate, counted from 0; by default, all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    statements: Option<Vec<usize>>,
    proof: Proof,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Proof {
    Clausal {
        items: Vec<usize>,
        clauses: ClausalProof,
    },
    Counting {
        items: Vec<usize>,
        case: counting::Proof,
    },
    Symbolic(symbolic::Proof),
}

fn automaton(
    problem: &Problem,
    statements: Option<&[usize]>,
    budget: &Budget,
) -> Result<Wda, Stop> {
    match statements {
        Some(statements) => to_wda(&problem.with_statements(statements), budget),
        None => to_wda(problem, budget),
    }
}

/// Fails unless the indices rise, and stay below `count`.
fn within(indices: &[usize], count: usize, what: &str) -> Result<(), Rejection> {
    match indices.is_sorted_by(|a, b| a < b) && indices.last().is_none_or(|&last| last < count) {
        true => Ok(()),
        false => Err(invalid(format!(
            "it names {what} that the file doesn't have"
        ))),
    }
}

impl Refutation {
    pub fn new(problem: &Problem, evidence: &Evidence, budget: &Budget) -> Result<Self, Rejection> {
        let Evidence {
            statements,
            items,
            argument,
        } = evidence.clone();
        let proof = match argument {
            Argument::Bounded { length } => {
                let wda = automaton(problem, statements.as_deref(), budget)?.with_items(&items);
                let clauses = search::prove_impossible(&wda, length, budget)?;
                let clauses = clauses.ok_or_else(|| invalid("the clauses have a solution"))?;
                Proof::Clausal { items, clauses }
            }
            Argument::Counting(case) => Proof::Counting { items, case },
            Argument::Symbolic(proof) => Proof::Symbolic(proof),
        };
        Ok(Self { statements, proof })
    }

    pub fn check(&self, problem: &Problem, budget: &Budget) -> Result<Proved, Rejection> {
        let statements = self.statements.as_deref();
        within(
            statements.unwrap_or_default(),
            problem.statements.len(),
            "statements",
        )?;
        let wda = automaton(problem, statements, budget)?;
        let items = match &self.proof {
            Proof::Clausal { items, .. } | Proof::Counting { items, .. } => items,
            Proof::Symbolic(proof) => proof.items(),
        };
        within(items, wda.items.len(), "conditions")?;
        match &self.proof {
            Proof::Clausal { clauses, .. } => {
                search::check_impossible(&wda.with_items(items), clauses, budget)?;
            }
            Proof::Counting { case, .. } => {
                case.check(&Stages::new(&wda.with_items(items), budget)?, budget)?;
            }
            Proof::Symbolic(proof) => symbolic::check(&wda, proof, budget)?,
        }
        let used = wda.statements_of(items.iter().copied()).into_iter();
        let core = used.map(|index| statements.map_or(index, |statements| statements[index]));
        Ok(Proved::Unsat {
            core: core.collect(),
        })
    }
}

impl From<ProofError> for Rejection {
    fn from(error: ProofError) -> Self {
        match error {
            ProofError::Stopped(stop) => stop.into(),
            other => invalid(other),
        }
    }
}

impl From<counting::Invalid> for Rejection {
    fn from(error: counting::Invalid) -> Self {
        match error {
            counting::Invalid::Stopped(stop) => stop.into(),
            other => invalid(other),
        }
    }
}

impl From<symbolic::Rejection> for Rejection {
    fn from(error: symbolic::Rejection) -> Self {
        match error {
            symbolic::Rejection::Stopped(stop) => stop.into(),
            other => invalid(other),
        }
    }
}
