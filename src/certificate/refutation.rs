//! The certificate for `unsat`: which statements, which items of their automaton, and a proof.

use serde::{Deserialize, Serialize};

use super::{Proved, Rejection, invalid};
use crate::budget::{Budget, Stop};
use crate::counting::{self, Stages};
use crate::logic::Problem;
use crate::search::{self, ClausalProof, ProofError};
use crate::solve::{Argument, Evidence, Options, Progress, Undecided, Verdict, solve};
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
    /// No proof is stored: the statements are proved again.
    Again {},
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
            Argument::Order(_) => Proof::Again {},
        };
        Ok(Self { statements, proof })
    }

    fn named(&self, problem: &Problem) -> Vec<usize> {
        (self.statements.clone()).unwrap_or_else(|| (0..problem.statements.len()).collect())
    }

    /// The first version of the format in which the proof means what it does today. Version 1 had
    /// another translation of `<`.
    pub fn least_version(&self, problem: &Problem) -> u64 {
        let mut named = self.named(problem).into_iter();
        let uses_order = named.any(|index| {
            problem
                .formulas
                .uses_order(problem.statements[index].formula)
        });
        1 + u64::from(uses_order || matches!(self.proof, Proof::Again {}))
    }

    pub fn check(
        &self,
        problem: &Problem,
        version: u64,
        budget: &Budget,
    ) -> Result<Proved, Rejection> {
        let statements = self.statements.as_deref();
        within(
            statements.unwrap_or_default(),
            problem.statements.len(),
            "statements",
        )?;
        let items = match &self.proof {
            _ if version < self.least_version(problem) => return self.prove_again(problem, budget),
            Proof::Again {} => return self.prove_again(problem, budget),
            Proof::Clausal { items, .. } | Proof::Counting { items, .. } => items,
            Proof::Symbolic(proof) => proof.items(),
        };
        let wda = automaton(problem, statements, budget)?;
        within(items, wda.items.len(), "conditions")?;
        match &self.proof {
            Proof::Clausal { clauses, .. } => {
                search::check_impossible(&wda.with_items(items), clauses, budget)?;
            }
            Proof::Counting { case, .. } => {
                case.check(&Stages::new(&wda.with_items(items), budget)?, budget)?;
            }
            Proof::Symbolic(proof) => symbolic::check(&wda, proof, budget)?,
            Proof::Again {} => unreachable!("it has no items"),
        }
        let used = wda.statements_of(items.iter().copied()).into_iter();
        let core = used.map(|index| statements.map_or(index, |statements| statements[index]));
        Ok(Proved::Unsat {
            core: core.collect(),
            is_proved_again: false,
        })
    }

    fn prove_again(&self, problem: &Problem, budget: &Budget) -> Result<Proved, Rejection> {
        let core = self.named(problem);
        let named = problem.with_statements(&core);
        match solve(&named, &Options::default(), budget, &Progress::default()).verdict {
            Verdict::Unsat(_) => Ok(Proved::Unsat {
                core,
                is_proved_again: true,
            }),
            Verdict::Sat { .. } => Err(invalid("the statements that it names have a model")),
            Verdict::Unknown(Undecided::Stopped(stop)) => Err(stop.into()),
            Verdict::Unknown(_) => Err(invalid(
                "the statements that it names could not be proved again",
            )),
            Verdict::SelfCheckFailed(fault) => Err(invalid(fault)),
        }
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
