//! The file: one JSON object, which names its format and its version.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::model::Model;
use super::{
    Checked, Hints, Sums, bounded, counting, ensure, induction, instances, invalid, order,
};
use crate::base::budget::Budget;
use crate::model::logic::{Problem, scott_normal_form};
use crate::model::word::Word;
use crate::translate::{to_messages, to_wda};

const FORMAT: &str = "emso-certificate";
const VERSION: u64 = 2;
const NOT_A_CERTIFICATE: &str = "it is not a file that `emso check --certificate` writes";

/// What a certificate has been found to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proved {
    Sat {
        slots: usize,
    },
    /// The statements at these indices contradict each other.
    Unsat {
        core: Vec<usize>,
    },
    /// Nothing. It says that these statements contradict each other, by a proof of an older version.
    Outdated {
        statements: Vec<usize>,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate<P = Argument> {
    format: String,
    version: u64,
    verdict: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Model>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refutation: Option<Refutation<P>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Refutation<P> {
    /// The statements to translate, counted from 0; by default, all.
    #[serde(skip_serializing_if = "Option::is_none")]
    statements: Option<Vec<usize>>,
    proof: P,
}

/// `items` are the conditions of the automaton that it uses.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Argument {
    Bounded {
        items: Vec<usize>,
        length: usize,
        hints: Hints,
    },
    Induction {
        items: Vec<usize>,
        invariants: induction::Proof,
        hints: Hints,
    },
    Counting {
        items: Vec<usize>,
        cover: Box<counting::Cover>,
        case: counting::Proof<Sums>,
    },
    Order(Box<order::Proof>),
    Instances {
        conjuncts: Vec<usize>,
        terms: Vec<instances::Term>,
        hints: Hints,
    },
}

/// The part that every version has.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Checked<T> {
    serde_json::from_str(text).map_err(|error| invalid(format!("it is damaged: {error}")))
}

/// Fails unless the indices rise, and stay below `count`.
fn within(indices: &[usize], count: usize, what: &str) -> Checked {
    let fit = indices.is_sorted_by(|a, b| a < b) && indices.last().is_none_or(|&last| last < count);
    ensure(fit, &format!("it names {what} that the file doesn't have"))
}

impl Certificate {
    fn text(
        verdict: &str,
        model: Option<Model>,
        refutation: Option<Refutation<Argument>>,
    ) -> String {
        let (format, verdict) = (FORMAT.to_owned(), verdict.to_owned());
        let certificate = Self {
            format,
            version: VERSION,
            verdict,
            model,
            refutation,
        };
        serde_json::to_string(&certificate).expect("all keys are text") + "\n"
    }

    pub fn of_model(problem: &Problem, word: &Word) -> String {
        Self::text("sat", Some(Model::new(problem, word)), None)
    }

    pub fn of_refutation(statements: Option<Vec<usize>>, proof: Argument) -> String {
        Self::text("unsat", None, Some(Refutation { statements, proof }))
    }

    /// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn check(text: &str, problem: &Problem, budget: &Budget) -> Checked<Proved> {
        ensure(text.trim_start().starts_with('{'), NOT_A_CERTIFICATE)?;
        let header: Header = parse(text)?;
        match (header.format.as_deref(), header.version) {
            (Some(FORMAT), Some(VERSION)) => {
                parse::<Self>(text)?.judge(problem, budget, |proof, statements| {
                    let used = proof.check(&problem.with_statements(&statements), budget)?;
                    Ok(Proved::Unsat {
                        core: used.into_iter().map(|index| statements[index]).collect(),
                    })
                })
            }
            (Some(FORMAT), Some(1..VERSION)) => {
                let old: Certificate<IgnoredAny> = parse(text)?;
                old.judge(problem, budget, |_, statements| {
                    Ok(Proved::Outdated { statements })
                })
            }
            (Some(FORMAT), Some(version)) => Err(invalid(format!(
                "it has format version {version}, and this emso reads versions 1 to {VERSION}"
            ))),
            _ => Err(invalid(NOT_A_CERTIFICATE)),
        }
    }
}

impl<P> Certificate<P> {
    fn judge(
        self,
        problem: &Problem,
        budget: &Budget,
        refute: impl FnOnce(P, Vec<usize>) -> Checked<Proved>,
    ) -> Checked<Proved> {
        match (&*self.verdict, self.model, self.refutation) {
            ("sat", Some(model), None) => model.check(problem, budget),
            ("unsat", None, Some(Refutation { statements, proof })) => {
                let statements =
                    statements.unwrap_or_else(|| (0..problem.statements.len()).collect());
                within(&statements, problem.statements.len(), "statements")?;
                refute(proof, statements)
            }
            _ => Err(invalid(
                "`sat` takes a model and `unsat` a refutation, and nothing else",
            )),
        }
    }
}

impl Argument {
    /// The statements that it shows to contradict each other.
    fn check(&self, problem: &Problem, budget: &Budget) -> Checked<Vec<usize>> {
        let translated = |items: &[usize]| {
            let wda = to_wda(problem, budget)?;
            within(items, wda.items.len(), "conditions").map(|()| wda)
        };
        let (wda, items) = match self {
            Self::Order(proof) => {
                proof.check(&to_messages(problem, budget)?, budget)?;
                return Ok((0..problem.statements.len()).collect());
            }
            Self::Instances {
                conjuncts,
                terms,
                hints,
            } => {
                let form = scott_normal_form(problem, budget)?;
                within(conjuncts, form.conjuncts.len(), "conjuncts")?;
                return instances::check(&form, conjuncts, terms, hints.iter(), budget);
            }
            Self::Bounded { items, .. }
            | Self::Induction { items, .. }
            | Self::Counting { items, .. } => (translated(items)?, items),
        };
        match self {
            Self::Bounded { length, hints, .. } => {
                bounded::check(&wda.with_items(items), *length, hints.iter(), budget)?
            }
            Self::Induction {
                invariants, hints, ..
            } => invariants.check(&wda, items, hints.iter(), budget)?,
            Self::Counting { cover, case, .. } => {
                cover.check(&wda.with_items(items), case, budget)?
            }
            Self::Order(_) | Self::Instances { .. } => unreachable!("they have no items"),
        }
        Ok(wda.statements_of(items.iter().copied()))
    }
}
