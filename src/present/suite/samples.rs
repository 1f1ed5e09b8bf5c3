//! Checks the words that a file lists with `accept` and `reject`.

use super::{Outcome, Status};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::present::report::{Detail, FindingReport, counted};
use crate::solve::input::{Finding, Loaded};
use crate::syntax::{Sample, render_marked};

/// The words that are shown in full. The others are only counted.
const MOST_SHOWN: usize = 10;

/// Adds what the words show to the outcome.
pub fn check_samples(loaded: &Loaded, budget: &Budget, outcome: &mut Outcome) -> Result<(), Fault> {
    let samples = &loaded.samples;
    let (mut wrong, mut undecided) = (0, 0);
    for sample in samples {
        let finding = loaded.evaluate(&sample.word, budget)?;
        match finding.is_model() {
            None => undecided += 1,
            Some(is_model) if is_model == sample.is_model => continue,
            Some(_) => wrong += 1,
        }
        if wrong + undecided <= MOST_SHOWN {
            outcome.details += &explain(loaded, sample, &finding);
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

fn explain(loaded: &Loaded, sample: &Sample, finding: &Finding) -> String {
    let demand = match sample.is_model {
        true => "This word must be a model",
        false => "This word must not be a model",
    };
    let report = FindingReport {
        loaded,
        written: &sample.word,
        finding,
        first: None,
        all: None,
    };
    let word = render_marked(&loaded.problem.sources, &[sample.span]);
    format!("{demand}:\n{word}{}\n", report.details(Detail::Abridged))
}
