//! `emso valid`, `emso implies` and `emso equiv`.

use clap::Args;
use emso::{Error, Report, Source};
use serde::Serialize;

use crate::ending::{Ending, usage};
use crate::flags::{Limits, SolverFlags};
use crate::output;
use crate::source::OrderedSources;

pub const VALID_HELP: &str = "\
Examples:
  emso valid claim.emso
  emso valid -e 'forall x. exists y. x ~ y;'";

pub const IMPLIES_HELP: &str = "\
Examples:
  emso implies protocol.emso property.emso
  emso implies protocol.emso -e 'exists x. reply(x);'

Text after -e that has no alphabet takes that of the other file.";

pub const EQUIV_HELP: &str = "\
Examples:
  emso equiv answer.emso solution.emso
  emso equiv --json formula.emso automaton.wda";

#[derive(Args, Clone, Debug)]
pub struct Arguments {
    #[command(flatten)]
    sources: OrderedSources,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    /// Print a long counterexample in full
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Valid,
    Implies,
    Equiv,
}

#[derive(Serialize)]
struct ErrorJson<'a> {
    files: &'a [String],
    #[serde(flatten)]
    error: &'a Error,
}

pub fn run(question: Question, arguments: Arguments) -> Ending {
    let sources = arguments.sources.0;
    let (files, count) = (
        &Vec::from_iter(sources.iter().map(Source::name)),
        sources.len(),
    );
    let options = arguments
        .limits
        .options(Some(&files.join(", ")))
        .full(arguments.full);
    let options = &arguments.solver.apply(options);
    let result = match (question, &sources[..]) {
        (Question::Valid, [file]) => emso::valid(file, options),
        (Question::Implies, [first, second]) => emso::implies(first, second, options),
        (Question::Equiv, [first, second]) => emso::equiv(first, second, options),
        (Question::Valid, _) => usage(format!("`valid` takes one file, but got {count}")),
        (Question::Implies, _) => usage(format!("`implies` takes two files, but got {count}")),
        (Question::Equiv, _) => usage(format!("`equiv` takes two files, but got {count}")),
    };
    match (&result, arguments.json) {
        (Ok(comparison), true) => output::print_json(comparison)?,
        (Ok(comparison), false) => output::print_styled(format_args!("{comparison:#}"))?,
        (Err(error), true) => output::print_json(&ErrorJson { files, error })?,
        (Err(_), false) => {}
    }
    result.map(|comparison| comparison.status())
}
