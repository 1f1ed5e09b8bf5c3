//! `emso verify`: replays a certificate.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use serde::Serialize;

use super::{Exit, Failure, Limits, Supervisor, output};
use crate::certificate::{self, Proved, Rejection};
use crate::input::Input;
use crate::logic::{Expectation, Problem};
use crate::report::style::{BAD, GOOD, paint};
use crate::report::{StatementJson, counted, printable};
use crate::syntax::decode;

const AFTER_HELP: &str = "\
Example:
  emso check schema.emso --certificate schema.json
  emso verify schema.emso schema.json";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// A formula or automaton file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// What `emso check --certificate` wrote, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    certificate: PathBuf,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Serialize)]
struct Report<'a> {
    file: &'a str,
    valid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Vec<StatementJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    proved_again: bool,
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let input = Input::of_argument(&arguments.file);
    let (name, stored) = (input.name(), Input::of_argument(&arguments.certificate));
    let supervisor = Supervisor::new(&arguments.limits).labelled(&name);
    let replayed = supervisor.run(move |budget, progress| {
        let problem = input.load(budget)?.problem;
        progress.begin("replaying the certificate");
        let outcome = match decode(&stored.read(usize::MAX)?) {
            Ok(text) => certificate::verify(&problem, &text, budget),
            Err(error) => Err(Rejection::Invalid(error.to_string())),
        };
        match outcome {
            Ok(proved) => Ok((problem, Ok(proved))),
            Err(Rejection::Invalid(reason)) => Ok((problem, Err(reason))),
            Err(Rejection::Stopped(stop)) => Err(stop.into()),
        }
    });
    let (problem, outcome) = match replayed {
        Ok(replayed) => replayed,
        Err(failure) => return failure.conclude(&name, arguments.json),
    };
    let is_expected = |proved: &Proved| problem.expect.is_none_or(|e| e == verdict(proved));
    match &outcome {
        _ if arguments.json => output::print_json(&report(&name, &problem, &outcome))?,
        Ok(proved) => output::print_styled(&accepted(&problem, proved, is_expected(proved)))?,
        Err(reason) => output::print_styled(&format!(
            "{}\nThe certificate proves nothing about this file: {}.\n",
            paint(BAD, "rejected"),
            printable(reason)
        ))?,
    }
    Ok(match outcome.as_ref().is_ok_and(is_expected) {
        true => Exit::Success,
        false => Exit::Negative,
    })
}

fn verdict(proved: &Proved) -> Expectation {
    match proved {
        Proved::Sat { .. } => Expectation::Sat,
        Proved::Unsat { .. } => Expectation::Unsat,
    }
}

fn report<'a>(
    file: &'a str,
    problem: &'a Problem,
    outcome: &'a Result<Proved, String>,
) -> Report<'a> {
    Report {
        file,
        valid: outcome.is_ok(),
        verdict: outcome.as_ref().ok().map(|proved| verdict(proved).name()),
        core: match outcome {
            Ok(Proved::Unsat { core, .. }) => Some(StatementJson::all(problem, core)),
            _ => None,
        },
        proved_again: matches!(
            outcome,
            Ok(Proved::Unsat {
                is_proved_again: true,
                ..
            })
        ),
        reason: outcome.as_ref().err().map(String::as_str),
    }
}

fn accepted(problem: &Problem, proved: &Proved, is_expected: bool) -> String {
    let detail = match proved {
        Proved::Sat { slots } => format!("Its word of {} is a model.", counted(*slots, "position")),
        Proved::Unsat {
            core,
            is_proved_again,
        } => format!(
            "{} {} of {}.",
            match is_proved_again {
                true =>
                    "It holds no proof that this version can replay, so the solver has proved it again from",
                false => "Its proof holds, and uses",
            },
            core.len(),
            counted(problem.statements.len(), "statement")
        ),
    };
    let mut text = format!(
        "{} {}\n{detail}\n",
        paint(GOOD, "verified"),
        verdict(proved).name()
    );
    if !is_expected {
        text += &format!(
            "{} the file expects the other verdict.\n",
            paint(BAD, "unexpected:")
        );
    }
    text
}
