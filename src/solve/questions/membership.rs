//! Whether a word is a model, for the sets that it gives or for some choice of them.

use super::Fault;
use super::determined::Determined;
use super::outline::with_outline;
use crate::base::budget::{Budget, Stop};
use crate::engines::bounded::{Completion, Conflict, Fixed, complete};
use crate::model::logic::{Node, PredicateKind, Problem};
use crate::model::word::tighten;
use crate::model::word::{
    Breach, Evaluation, Flaw, Position, Word, all_violations, evaluate, first_violations,
};
use crate::solve::{Options, Progress, Verdict, solve};
use crate::translate::{to_lean_wda, to_wda};

const OUTLINE_WORK: u64 = 100_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sets {
    /// As the word has them.
    Given,
    /// Any that make it a model.
    Open,
}

impl Sets {
    pub fn of(has_sets: bool) -> Self {
        if has_sets { Self::Given } else { Self::Open }
    }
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

/// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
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
    let mut word = with_least_sets(problem, word);
    let evaluation = evaluate(&problem.with_statements(&plain), &word, budget)?;
    if let Some(objection) = objection(evaluation, |statement| plain[statement]) {
        return Ok(objection);
    }
    let determined = Determined::fill(problem, &with_sets, &mut word, budget)?;
    let decided = problem.with_statements(&determined.decided);
    if let Evaluation::Broken {
        statement,
        mut positions,
    } = evaluate(&decided, &word, budget)?
    {
        positions.sort_unstable();
        return Ok(Membership::NoSets {
            statements: determined.with_definitions(&[determined.decided[statement]], budget)?,
            positions,
        });
    }
    choose_open_sets(problem, &word, &determined, budget)
}

/// The word has the determined sets, and keeps them.
fn choose_open_sets(
    problem: &Problem,
    word: &Word,
    determined: &Determined,
    budget: &Budget,
) -> Result<Membership, Fault> {
    let open = determined.with_definitions(&determined.open, budget)?;
    let mut found = choose_sets(&problem.with_statements(&open), word.clone(), budget)?;
    match &mut found {
        Membership::NoSets { statements, .. } => statements.iter_mut().for_each(|i| *i = open[*i]),
        Membership::Model(model)
            if !determined.open.is_empty() && !determined.decided.is_empty() =>
        {
            model
                .sets
                .resize(word.sets.len().max(model.sets.len()), Default::default());
            for set in determined.sets() {
                model.sets[set.index()].clone_from(&word.sets[set.index()]);
            }
            super::confirm(problem, model, budget)?;
        }
        _ => {}
    }
    Ok(found)
}

/// The word with its determined sets, and the statements that can then be evaluated, in order.
fn settled<'a>(
    problem: &'a Problem,
    word: &Word,
    sets: Sets,
    budget: &Budget,
) -> Result<(Word, Vec<usize>, Determined<'a>), Stop> {
    let ((mut direct, with_sets), mut word) = match sets {
        Sets::Given => (
            (Vec::from_iter(0..problem.statements.len()), Vec::new()),
            word.clone(),
        ),
        Sets::Open => (split_by_sets(problem), with_least_sets(problem, word)),
    };
    let determined = Determined::fill(problem, &with_sets, &mut word, budget)?;
    direct.extend(&determined.decided);
    direct.sort_unstable();
    Ok((word, direct, determined))
}

/// The violation behind a rejection, if one statement is false whatever is chosen.
pub fn first_breach(
    problem: &Problem,
    word: &Word,
    sets: Sets,
    blamed: &[usize],
    budget: &Budget,
) -> Result<Option<Breach>, Stop> {
    let (word, mut direct, _) = settled(problem, word, sets, budget)?;
    direct.retain(|statement| blamed.contains(statement));
    Ok(first_violations(problem, &word, &direct, budget)?
        .into_iter()
        .next())
}

/// Every violation behind a rejection. Statements whose sets must be searched for give one at most.
pub fn all_breaches(
    problem: &Problem,
    word: &Word,
    sets: Sets,
    rejection: &Membership,
    budget: &Budget,
) -> Result<Vec<Breach>, Fault> {
    let (word, direct, determined) = settled(problem, word, sets, budget)?;
    let mut breaches = all_violations(problem, &word, &direct, budget)?;
    let rest = match (breaches.is_empty(), rejection) {
        (true, _) | (_, Membership::Flawed(_)) => rejection.clone(),
        _ => choose_open_sets(problem, &word, &determined, budget)?,
    };
    let (statements, positions) = match rest {
        Membership::NoSets {
            statements,
            positions,
        } => (statements, positions),
        Membership::Flawed(_) => Default::default(),
        _ => return Ok(breaches),
    };
    breaches.push(Breach {
        statements,
        path: Vec::new(),
        places: vec![positions.into()],
    });
    Ok(breaches)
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
    let wda = match word.is_infinite() {
        true => to_wda(problem, budget)?,
        false => to_lean_wda(problem, budget)?,
    };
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
        Ok(outlined) => solve(
            &outlined,
            &Options::default(),
            &effort,
            &Progress::default(),
        ),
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
