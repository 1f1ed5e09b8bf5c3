//! `emso lint`: what files say in vain.

use clap::Args;
use emso::{Status, printable};

use crate::ending::{Ending, conclude, usage};
use crate::flags::{Limits, SolverFlags};
use crate::output;
use crate::source::Sources;
use crate::terminal::is_interrupted;

const AFTER_HELP: &str = "\
Each finding is proved. The exit code is 1 if there is one, and else 3 if something is undecided.

Examples:
  emso lint protocol.emso
  emso lint --json --timeout 30 specs/*.emso";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP, override_usage = "emso lint [OPTIONS] <FILE>...")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Print one JSON object per file, each on one line
    #[arg(long)]
    json: bool,
    /// Print long lists of rules in full
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Ending {
    let files = arguments.sources.inputs();
    if files.iter().filter(|file| file.is_stdin()).count() > 1 {
        return usage("standard input can be read only once");
    }
    let mut worst = Status::Success;
    for (index, file) in files.iter().enumerate() {
        if is_interrupted() || output::is_closed() {
            return Ok(worst.max(Status::Unknown));
        }
        let name = file.name();
        if files.len() > 1 && !arguments.json {
            let gap = if index > 0 { "\n" } else { "" };
            output::print(&format!("{gap}{}:\n", printable(&name)))?;
        }
        let options = arguments
            .solver
            .apply(arguments.limits.options(Some(&name)));
        let result = emso::lint(file, &options.full(arguments.full));
        worst = worst.max(conclude(&name, result, arguments.json, None)?);
    }
    Ok(worst)
}
