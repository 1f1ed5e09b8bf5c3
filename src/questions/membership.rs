//! Whether a word is a model, for the sets that it gives or for some choice of them.

use super::Fault;
use super::outline::with_outline;
use crate::budget::Budget;
use crate::logic::{Node, PredicateKind, Problem};
use crate::search::{Completion, Conflict, Fixed, complete, tighten};
use crate::solve::{Options, Progress, Verdict, solve};
use crate::translate::to_wda;
use crate::word::{Evaluation, Flaw, Position, Word, evaluate};

const OUTLINE_WORK: u64 = 100_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sets {
    /// As the word has them.
    Given,
    /// Any that make it a model.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Membership {
    /// The word with sets that the evaluator has accepted. A lasso may have been unrolled.
    Model(Word),
    Flawed(Flaw),
    /// This statement is false, with the given sets or because it mentions none.
    Broken {
        statement: usize,
        /// Counterexamples to its quantifiers, outermost first.
        positions: Vec<Position>,
    },
    /// No choice of sets satisfies these statements together.
    NoSets {
        statements: Vec<usize>,
        /// Those that the contradiction used, in order. There may be none, or very many.
        positions: Vec<Position>,
    },
    /// Only on a lasso: see [`Membership::WHY_UNKNOWN`].
    Unknown,
}

impl Membership {
    pub const WHY_UNKNOWN: &str =
        "no sets that repeat with the loop were found, and others could not be ruled out";
}

/// Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
pub fn membership(
    problem: &Problem,
    word: &Word,
    sets: Sets,
    budget: &Budget,
) -> Result<Membership, Fault> {
    if sets == Sets::Given || problem.sets().next().is_none() {
        let objection = objection(evaluate(problem, word, budget)?, |statement| statement);
        return Ok(objection.unwrap_or_else(|| Membership::Model(word.clone())));
    }
    let (plain, with_sets) = split_by_sets(problem);
    let word = with_least_sets(problem, word);
    let evaluation = evaluate(&problem.with_statements(&plain), &word, budget)?;
    if let Some(objection) = objection(evaluation, |statement| plain[statement]) {
        return Ok(objection);
    }
    let mut found = choose_sets(&problem.with_statements(&with_sets), word, budget)?;
    if let Membership::NoSets { statements, .. } = &mut found {
        statements.iter_mut().for_each(|i| *i = with_sets[*i]);
    }
    Ok(found)
}

/// The indices of the statements that mention no set, and of the others.
pub fn split_by_sets(problem: &Problem) -> (Vec<usize>, Vec<usize>) {
    let mut has_set: Vec<bool> = Vec::with_capacity(problem.formulas.len());
    for formula in problem.formulas.ids() {
        has_set.push(match &problem.formulas[formula] {
            &Node::Predicate(predicate, _) => problem.kind(predicate) != PredicateKind::Letter,
            node => node.parts().any(|part| has_set[part.index()]),
        });
    }
    (0..problem.statements.len()).partition(|&i| !has_set[problem.statements[i].formula.index()])
}

fn objection(evaluation: Evaluation, index: impl Fn(usize) -> usize) -> Option<Membership> {
    match evaluation {
        Evaluation::Model => None,
        Evaluation::Flawed(flaw) => Some(Membership::Flawed(flaw)),
        Evaluation::Broken {
            statement,
            positions,
        } => Some(Membership::Broken {
            statement: index(statement),
            positions,
        }),
    }
}

/// Empty sets, but for the infinite ones, which hold the loop.
fn with_least_sets(problem: &Problem, word: &Word) -> Word {
    let mut word = word.clone();
    word.sets.clear();
    for set in problem.sets() {
        if problem.kind(set) == PredicateKind::InfiniteSet {
            (word.loop_start()..word.len()).for_each(|slot| word.insert(set, slot));
        }
    }
    word
}

fn choose_sets(problem: &Problem, word: Word, budget: &Budget) -> Result<Membership, Fault> {
    if evaluate(problem, &word, budget)? == Evaluation::Model {
        return Ok(Membership::Model(word));
    }
    let wda = to_wda(problem, budget)?;
    match complete(&wda, &word, Fixed::Letters, &[], budget)? {
        Completion::Run(run) => {
            let model = match run.word.len() == word.len() {
                true => run.word,
                false => tighten(run.word),
            };
            super::confirm(problem, &model, budget)?;
            Ok(Membership::Model(model))
        }
        Completion::Conflict(Conflict {
            items,
            slots,
            conclusive: true,
        }) => Ok(Membership::NoSets {
            statements: wda.statements_of(items),
            positions: slots.into_iter().map(|slot| slot as Position).collect(),
        }),
        Completion::Conflict(_) => refute_by_outline(problem, &word, budget),
    }
}

/// If no word that resembles the lasso is a model, then neither is the lasso.
fn refute_by_outline(problem: &Problem, word: &Word, budget: &Budget) -> Result<Membership, Fault> {
    let effort = budget.with_work_limit(OUTLINE_WORK);
    let verdict = match with_outline(problem, word, &effort) {
        Ok(outlined) => {
            solve(
                &outlined,
                &Options::default(),
                &effort,
                &Progress::default(),
            )
            .verdict
        }
        Err(stop) => Verdict::Unknown(stop.into()),
    };
    match verdict {
        Verdict::Unsat(mut refutation) => {
            (refutation.core).retain(|&statement| statement < problem.statements.len());
            Ok(Membership::NoSets {
                statements: refutation.core,
                positions: Vec::new(),
            })
        }
        Verdict::SelfCheckFailed(fault) => Err(Fault::SelfCheckFailed(fault)),
        Verdict::Sat { .. } | Verdict::Unknown(_) => {
            budget.check()?;
            Ok(Membership::Unknown)
        }
    }
}
