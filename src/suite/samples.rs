//! Checks the words that a file lists with `accept` and `reject`.

use super::{Outcome, Status};
use crate::budget::Budget;
use crate::logic::Problem;
use crate::questions::{Fault, Membership, Sets, membership};
use crate::report::{counted, listed};
use crate::syntax::{Sample, print, render_spans};
use crate::word::{Flaw, Position};

/// The words that are shown in full. The others are only counted.
const MOST_SHOWN: usize = 10;

/// Adds what the words show to the outcome.
pub fn check_samples(
    problem: &Problem,
    samples: &[Sample],
    budget: &Budget,
    outcome: &mut Outcome,
) -> Result<(), Fault> {
    let (mut wrong, mut undecided) = (0, 0);
    for sample in samples {
        let sets = if sample.word.has_sets {
            Sets::Given
        } else {
            Sets::Open
        };
        let found = membership(problem, &sample.word.word, sets, budget)?;
        match found {
            Membership::Unknown => undecided += 1,
            _ if matches!(found, Membership::Model(_)) == sample.is_model => continue,
            _ => wrong += 1,
        }
        if wrong + undecided <= MOST_SHOWN {
            outcome.details += &explain(problem, sample, &found);
        }
    }
    let all = counted(samples.len(), "word");
    if wrong > 0 {
        outcome.note(Status::Failed, &format!("{wrong} of {all} wrong"));
    }
    if undecided > 0 {
        outcome.note(Status::Unknown, &format!("{undecided} of {all} unknown"));
    }
    if wrong + undecided == 0 && !samples.is_empty() {
        outcome.note(Status::Passed, &all);
    }
    Ok(())
}

fn explain(problem: &Problem, sample: &Sample, found: &Membership) -> String {
    let (about_word, statements) = match found {
        Membership::Model(word) if !sample.word.has_sets && problem.sets().next().is_some() => {
            let with_sets = print::word(problem, word);
            let shown = &with_sets[..with_sets.floor_char_boundary(200)];
            let rest = if shown.len() < with_sets.len() {
                "…"
            } else {
                ""
            };
            (format!("it is a model, as {shown}{rest}"), &[][..])
        }
        Membership::Model(_) => ("it is a model".to_owned(), &[][..]),
        Membership::Flawed(Flaw::FiniteSet(set)) => (
            format!("its loop has no position in `{}`", problem.name(*set)),
            &[][..],
        ),
        Membership::Flawed(_) => ("it is not a word of the declared kind".to_owned(), &[][..]),
        Membership::Broken {
            statement,
            positions,
        } => (
            format!("it is not a model{}", at(positions)),
            std::slice::from_ref(statement),
        ),
        Membership::NoSets { statements, .. } => (
            "no choice of sets makes it a model".to_owned(),
            &statements[..],
        ),
        Membership::Unknown => (Membership::WHY_UNKNOWN.to_owned(), &[][..]),
    };
    let mut labels = vec![(sample.span, about_word)];
    let spans = statements
        .iter()
        .filter_map(|&index| problem.statements[index].span);
    labels.extend(
        spans
            .take(MOST_SHOWN)
            .map(|span| (span, "it breaks this".to_owned())),
    );
    let (kind, demand) = match sample.is_model {
        true => ("accept", "this word must be a model"),
        false => ("reject", "this word must not be a model"),
    };
    render_spans(&problem.sources, kind, demand, &labels, true)
}

fn at(positions: &[Position]) -> String {
    let numbers = Vec::from_iter(positions.iter().map(|position| position + 1));
    match numbers.len() {
        0 => String::new(),
        1 => format!(": see position {}", numbers[0]),
        _ => format!(": see positions {}", listed(&numbers, MOST_SHOWN)),
    }
}
