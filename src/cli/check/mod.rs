//! `emso check`: decides files, one after the other.

mod decide;
mod print;

use std::num::NonZeroUsize;

use clap::Args;

use self::decide::decide;
use super::flags::positive;
use super::source::Sources;
use super::supervisor::is_interrupted;
use super::{Exit, Failure, Limits, SolverFlags, Supervisor, output};

const AFTER_HELP: &str = "\
Examples:
  emso check protocol.emso
  emso check --core --timeout 10 schema.emso
  emso check --json first.emso second.emso
  emso check --models 3 -e 'alphabet a, b; forall x. exists y. x ~ y & (a(x) <-> b(y));'";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Print one JSON object per file, each on one line
    #[arg(long)]
    json: bool,
    /// Print long models and cores in full
    #[arg(long)]
    full: bool,
    /// Search on until no shorter model can exist
    #[arg(long)]
    shortest: bool,
    /// Find up to N models that differ in their letters or in which values are equal
    #[arg(long, value_name = "N", value_parser = positive)]
    models: Option<NonZeroUsize>,
    /// On unsat, make the set of contradicting statements minimal
    #[arg(long)]
    core: bool,
    /// Report time, memory and the sizes of the solver's structures
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let inputs = arguments.sources.inputs();
    let mut worst = Exit::Success;
    for (index, input) in inputs.iter().enumerate() {
        let (name, is_last) = (input.name(), index + 1 == inputs.len());
        let supervisor = Supervisor::new(&arguments.limits).labelled(&name);
        let heading = (inputs.len() > 1).then_some(name.as_str());
        let exit = match decide(input, &arguments, &supervisor) {
            Ok(decision) if arguments.json => print::json(&name, &decision, &arguments)?,
            Ok(decision) => print::text(heading, &decision, &arguments)?,
            Err(failure) => print::failure(&name, heading, &failure, &arguments)?,
        };
        worst = worst.max(exit);
        if is_last {
            break;
        }
        if is_interrupted() || output::is_closed() {
            return Ok(worst.max(Exit::Unknown));
        }
        if !arguments.json {
            output::print("\n")?;
        }
        supervisor.clean_up();
    }
    Ok(worst)
}
