//! A suite's results for people: a line for each file, then what went wrong, then the totals.

use std::fmt::Write;
use std::time::Duration;

use super::{Outcome, Status, Tally};
use crate::present::report::printable;
use crate::present::report::style::{BAD, DOUBTFUL, FAINT, GOOD, STRONG, paint};

/// A file that takes longer has its time shown.
const SLOW: Duration = Duration::from_secs(1);

pub fn line(outcome: &Outcome) -> String {
    let (style, word) = match outcome.status {
        Status::Passed => (GOOD, "ok"),
        Status::Blessed => (GOOD, "blessed"),
        Status::Skipped => (FAINT, "skipped"),
        Status::Failed => (BAD, "FAILED"),
        Status::Error => (BAD, "ERROR"),
        Status::Unknown => (DOUBTFUL, "UNKNOWN"),
        Status::Bug => (BAD, "BUG"),
    };
    let message = match outcome.status {
        Status::Error if !outcome.details.is_empty() => "bad input".to_owned(),
        _ => printable(&outcome.message),
    };
    let mut line = format!(
        "{} {}: {message}",
        paint(style, format!("{word:7}")),
        printable(&outcome.title())
    );
    if outcome.elapsed >= SLOW {
        line += &paint(FAINT, format!(" ({:.1} s)", outcome.elapsed.as_secs_f64()));
    }
    line + "\n"
}

pub fn ending(outcomes: &[Outcome], not_run: usize, elapsed: Duration) -> String {
    let mut text = String::new();
    for outcome in outcomes
        .iter()
        .filter(|outcome| !outcome.details.is_empty())
    {
        let heading = paint(STRONG, format!("---- {} ----", printable(&outcome.title())));
        let _ = write!(text, "\n{heading}\n{}", outcome.details);
    }
    let mut summary = Tally(outcomes).summary();
    if not_run > 0 {
        let _ = write!(summary, ", {not_run} not run");
    }
    let is_good = not_run == 0
        && outcomes
            .iter()
            .all(|outcome| outcome.status < Status::Failed);
    let summary = paint(if is_good { GOOD } else { BAD }, summary);
    text + &format!("\n{summary} in {:.2} s\n", elapsed.as_secs_f64())
}
