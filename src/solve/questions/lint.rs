//! What a file says in vain. Each suspicion is a problem, and is a finding if that has no model.

use std::time::Duration;

use super::turns::{in_turns, needs_time};
use crate::base::budget::Budget;
use crate::base::fault::{Fault, unless_stopped};
use crate::model::logic::{Direction, Node, PredicateId, Premise, Problem, Question, Span, Var};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::solve::{Options, Progress, Undecided, Verdict, solve};

/// Without a time limit, what one suspicion may cost: some seconds.
const WORK_PER_SUSPICION: u64 = 500_000_000;
/// A model that is at hand often clears a suspicion without a search.
const MODELS_TRIED: usize = 16;

#[derive(Clone, Copy, Debug)]
pub enum Suspicion {
    /// The rules have no model.
    Contradiction,
    /// The statement at this index follows from the others.
    Redundant(usize),
    DeadLetter(PredicateId),
    IdlePremise(Premise),
}

#[derive(Clone, Debug)]
pub struct Remark {
    pub suspicion: Suspicion,
    pub span: Option<Span>,
    /// The statements from which it follows, or why it was neither proved nor cleared.
    pub proof: Result<Vec<usize>, Undecided>,
}

fn suspicions(rules: &Problem) -> Vec<(Suspicion, Option<Span>)> {
    let parts = &rules.parts;
    let letters =
        (parts.letters.iter()).map(|&(letter, span)| (Suspicion::DeadLetter(letter), Some(span)));
    let premises = (parts.premises.iter())
        .map(|&premise| (Suspicion::IdlePremise(premise), Some(premise.span)));
    let statements = rules.statements.iter().enumerate();
    let statements =
        statements.map(|(index, statement)| (Suspicion::Redundant(index), statement.span));
    let whole = [(Suspicion::Contradiction, None)].into_iter();
    whole
        .chain(letters)
        .chain(premises)
        .chain(statements)
        .collect()
}

/// The problem whose models clear the suspicion. Its statements are numbered as the rules are.
fn alibi(rules: &Problem, suspicion: Suspicion) -> Problem {
    let mut problem = rules.clone();
    let formulas = &mut problem.formulas;
    let mut claim = match suspicion {
        Suspicion::Contradiction => return problem,
        Suspicion::Redundant(index) => {
            let statement = &mut problem.statements[index];
            statement.formula = formulas.not(statement.formula);
            return problem;
        }
        Suspicion::DeadLetter(letter) => formulas.add(Node::Predicate(letter, Var::X)),
        Suspicion::IdlePremise(Premise { formula, start, .. }) => {
            let start = start.filter(|&(_, var)| formulas.is_free(var, formula));
            let start = start.map(|(scope, var)| formulas.end(scope, Direction::Left, var));
            formulas.all(start.into_iter().chain([formula]))
        }
    };
    for var in [Var::Y, Var::X] {
        if formulas.is_free(var, claim) {
            claim = formulas.add(Node::Exists(var, claim));
        }
    }
    problem.state(claim, None);
    problem
}

/// The rule or the question in which the premise stands.
pub fn statement_of(premise: Premise, rules: &Problem, questions: &[Question]) -> Option<Span> {
    match premise.root.checked_sub(rules.statements.len()) {
        Some(index) => Some(questions[index].span),
        None => rules.statements[premise.root].span,
    }
}

/// The suspicions that were not cleared, in the order of the source. Of rules without a model, that
/// is all there is to say.
pub fn lint(
    rules: &Problem,
    options: &Options,
    timeout: Option<Duration>,
    budget: &Budget,
) -> Result<Vec<Remark>, Fault> {
    let suspicions = suspicions(rules);
    let (mut proofs, mut models) = (vec![None; suspicions.len()], Vec::<Word>::new());
    let work = timeout.map_or(WORK_PER_SUSPICION, |_| u64::MAX);
    in_turns(suspicions.len(), timeout, budget, |index, share| {
        if matches!(proofs[0], Some(Ok(_))) {
            return Ok(false);
        }
        if let Err(stop) = budget.check() {
            proofs[index] = Some(Err(stop.into()));
            return Ok(false);
        }
        let (suspicion, effort) = (suspicions[index].0, share.with_work_limit(work));
        let problem = alibi(rules, suspicion);
        proofs[index] = None;
        for model in models.iter().rev().take(MODELS_TRIED) {
            let evaluation = evaluate(&problem, model, &effort).map_err(Fault::from);
            if unless_stopped(evaluation)? == Some(Evaluation::Model) {
                return Ok(false);
            }
        }
        let verdict = solve(&problem, options, &effort, &Progress::default());
        let goes_on = needs_time(&verdict)?;
        let own = match suspicion {
            Suspicion::Redundant(own) => own,
            _ => rules.statements.len(),
        };
        match verdict {
            Verdict::Sat { model, .. } if own == rules.statements.len() => models.push(model),
            Verdict::Unsat(mut refutation) => {
                refutation.core.retain(|&statement| statement != own);
                proofs[index] = Some(Ok(refutation.core));
            }
            Verdict::Unknown(undecided) => proofs[index] = Some(Err(undecided)),
            _ => {}
        }
        Ok(goes_on)
    })?;
    match proofs[0] {
        Some(Ok(_)) => proofs.truncate(1),
        _ if !models.is_empty() => proofs[0] = None,
        _ => {}
    }
    let remarks = suspicions
        .into_iter()
        .zip(proofs)
        .filter_map(|((suspicion, span), proof)| {
            proof.map(|proof| Remark {
                suspicion,
                span,
                proof,
            })
        });
    let mut remarks = Vec::from_iter(remarks);
    // One call of a standard macro may have several premises.
    let place = |remark: &Remark| match remark.suspicion {
        Suspicion::IdlePremise(premise) => (remark.span, Some(premise.root), remark.proof.is_err()),
        _ => (remark.span, None, remark.proof.is_err()),
    };
    remarks.sort_by_key(place);
    remarks.dedup_by_key(|remark| place(remark));
    Ok(remarks)
}
