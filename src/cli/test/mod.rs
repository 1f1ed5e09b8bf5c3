//! `emso test`: runs a regression suite, several files at a time.

mod case;
mod print;
mod schedule;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};

use super::flags::{bytes, positive, seconds};
use super::{Exit, Failure, SolverFlags, output};
use crate::report::counted;
use crate::suite::{Outcome, Shard, Status, discover, is_case, junit};

const AFTER_HELP: &str = "\
A file passes if its verdict is that of its `expect` line, the words of its `accept` lines are
models, and those of its `reject` lines are not. `unknown` never passes.

Examples:
  emso test formulas
  emso test specs --filter payment --timeout 5
  emso test specs --shard 2/4 --junit results.xml
  emso test new.emso --bless";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// Files, and folders to search for .emso and .wda files
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Run only files whose path contains this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Write the verdict into files that have no `expect` line
    #[arg(long)]
    bless: bool,
    /// Print one JSON object per file, each on one line
    #[arg(long)]
    json: bool,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    junit: Option<PathBuf>,
    /// How many files may run at once [default: one per core]
    #[arg(long, short, value_name = "N", value_parser = positive)]
    jobs: Option<NonZeroUsize>,
    /// Give up after so many seconds, for each file
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    #[arg(allow_negative_numbers = true, help_heading = "Limits")]
    timeout: Duration,
    /// Give up on needing more memory than this, such as 500MiB
    #[arg(long, value_name = "SIZE", value_parser = bytes, default_value = "2GiB")]
    #[arg(help_heading = "Limits")]
    memory: u64,
    #[command(flatten)]
    solver: SolverFlags,
}

/// A file to run, or a path and why it cannot be read.
type Entry = (PathBuf, Option<String>);

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let started = Instant::now();
    let mut files = select(&arguments)?;
    if let Some(out) = &arguments.junit {
        check_report_path(out, &files)?;
    }
    if let Some(shard) = arguments.shard {
        files = shard.select(files);
    }
    let outcomes = schedule::run_all(&files, &arguments, |outcome| match arguments.json {
        true => output::print_json(outcome),
        false => output::print_styled(&print::line(outcome)),
    })?;
    let not_run = files.len() - outcomes.len();
    if !arguments.json {
        output::print_styled(&print::ending(&outcomes, not_run, started.elapsed()))?;
    }
    if let Some(out) = &arguments.junit {
        output::check_destination(out, outcomes.iter().flat_map(|outcome| &outcome.sources))?;
        output::write_file(out, junit(&outcomes, started.elapsed()))?;
    }
    if not_run > 0 {
        return Ok(worst(&outcomes).max(Exit::Unknown));
    }
    if arguments.shard.is_none()
        && outcomes
            .iter()
            .all(|outcome| outcome.status == Status::Skipped)
    {
        return Err(Failure::Usage(
            "nothing was tested: no file has a statement".to_owned(),
        ));
    }
    Ok(worst(&outcomes))
}

fn select(arguments: &Arguments) -> Result<Vec<Entry>, Failure> {
    let mut files = discover(&arguments.paths);
    let found = files.len();
    let matches = |path: &Path| {
        let name = path.to_string_lossy();
        arguments.filter.is_empty() || arguments.filter.iter().any(|text| name.contains(text))
    };
    // A mistyped path must fail, whatever the filter.
    files.retain(|(path, cause)| matches(path) || cause.is_some() || !path.exists());
    match (found, files.len()) {
        (0, _) => {
            let folders = Vec::from_iter(arguments.paths.iter().map(|path| path.to_string_lossy()));
            Err(Failure::Usage(format!(
                "found no .emso or .wda file in {}",
                folders.join(", ")
            )))
        }
        (_, 0) => Err(Failure::Usage(format!(
            "--filter matches no path among {}",
            counted(found, "file")
        ))),
        _ => Ok(files),
    }
}

fn check_report_path(out: &Path, files: &[Entry]) -> Result<(), Failure> {
    // `--junit *.emso` takes the first formula file for the report.
    if is_case(out) {
        let message = format!(
            "--junit would overwrite {}; name an .xml file",
            out.display()
        );
        return Err(Failure::Usage(message));
    }
    output::check_destination(out, files.iter().map(|(file, _)| file))
}

fn worst(outcomes: &[Outcome]) -> Exit {
    match outcomes.iter().map(|outcome| outcome.status).max() {
        None | Some(Status::Passed | Status::Blessed | Status::Skipped) => Exit::Success,
        Some(Status::Failed) => Exit::Negative,
        Some(Status::Error) => Exit::BadInput,
        Some(Status::Unknown) => Exit::Unknown,
        Some(Status::Bug) => Exit::Bug,
    }
}
