//! A verdict against the file's `expect` line.

use super::{Exit, output};
use crate::logic::{Expectation, Problem};
use crate::report::style::{BAD, paint};
use crate::report::{Answer, printable};
use crate::solve::Verdict;

pub fn expected(problem: &Problem) -> Option<&'static str> {
    problem.expect.map(Expectation::name)
}

/// Also says on standard error if the verdict contradicts the file's `expect`.
pub fn exit(answer: Answer) -> Exit {
    let found = match answer.verdict {
        Verdict::Sat { .. } => "sat",
        Verdict::Unsat(_) => "unsat",
        Verdict::Unknown(_) => return Exit::Unknown,
        Verdict::SelfCheckFailed(_) => return Exit::Bug,
    };
    let Some(expected) = expected(answer.problem).filter(|&expected| expected != found) else {
        return Exit::Success;
    };
    output::complain(&format!(
        "{} {} says `expect {expected}`, but is {}\n",
        paint(BAD, "mismatch:"),
        printable(&answer.problem.sources[0].name),
        answer.headline(),
    ));
    Exit::Negative
}
