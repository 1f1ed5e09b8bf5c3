//! `emso test`: runs a regression suite, several files at a time.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use emso::{Suite, check_destination};

use crate::ending::{Ending, usage};
use crate::flags::{Limits, SolverFlags, bytes, positive, seconds};
use crate::output;

const AFTER_HELP: &str = "\
A file passes if its verdict is that of its `expect` line, the words of its `accept` lines are
models, and those of its `reject` lines are not. Each `assert` and `scenario` is a case of its
own. `unknown` never passes.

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
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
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

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(part, parts)| Some((part.trim().parse().ok()?, parts.trim().parse().ok()?)));
    numbers
        .filter(|&(part, parts)| (1..=parts).contains(&part))
        .ok_or("expected I/N with I from 1 to N, such as 2/4")
}

pub fn run(arguments: Arguments) -> Ending {
    let mut suite = Suite::find(&arguments.paths, &arguments.filter)?.bless(arguments.bless);
    if let Some(out) = &arguments.junit {
        // `--junit *.emso` takes the first formula file for the report.
        if out.extension().is_some_and(|ending| {
            ["emso", "wda"]
                .iter()
                .any(|ours| ending.eq_ignore_ascii_case(ours))
        }) {
            return usage(format!(
                "--junit would overwrite {}; name an .xml file",
                out.display()
            ));
        }
        check_destination(out, suite.files())?;
    }
    if let Some((part, parts)) = arguments.shard {
        suite = suite.shard(part, parts);
    }
    let suite = arguments
        .jobs
        .map(usize::from)
        .into_iter()
        .fold(suite, Suite::jobs);
    let limits = Limits {
        timeout: Some(arguments.timeout),
        memory: arguments.memory,
    };
    let mut printed = Ok(());
    let summary = suite.run(&arguments.solver.apply(limits.options(None)), |case| {
        printed = printed.clone().and_then(|()| match arguments.json {
            true => output::print_json(case),
            false => output::print_styled(format_args!("{case:#}")),
        });
        match printed.is_err() || output::is_closed() && arguments.junit.is_none() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    })?;
    printed?;
    if !arguments.json {
        output::print_styled(format_args!("{summary:#}"))?;
    }
    if let Some(out) = &arguments.junit {
        check_destination(out, summary.files())?;
        output::write_file(out, &summary.junit())?;
    }
    match arguments.shard.is_none() && summary.is_vacuous() {
        true => usage("nothing was tested: no file has a statement"),
        false => Ok(summary.status()),
    }
}
