//! `emso check`: decides files, one after the other.

mod certify;
mod decide;
mod models;
mod print;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use self::certify::Certificate;
use self::decide::decide;
use super::flags::positive;
use super::source::Sources;
use super::supervisor::{catch_interrupts, is_interrupted};
use super::{Exit, Failure, Limits, SolverFlags, Supervisor, output};
use crate::input::Input;

const AFTER_HELP: &str = "\
Examples:
  emso check protocol.emso
  emso check --core --timeout 10 schema.emso
  emso check --json first.emso second.emso
  emso check --models 3 -e 'alphabet a, b; forall x. exists y. x ~ y & (a(x) <-> b(y));'";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP, override_usage = "emso check [OPTIONS] <FILE>...")]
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
    /// Write the model or the proof to this file, for `emso verify`
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    certificate: Option<PathBuf>,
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
    if inputs
        .iter()
        .filter(|input| matches!(input, Input::Stdin))
        .count()
        > 1
    {
        return Err(Failure::Usage(
            "standard input can be read only once".to_owned(),
        ));
    }
    if let Some(out) = &arguments.certificate {
        certify::check_usage(out, &inputs)?;
    }
    if inputs.len() > 1 {
        catch_interrupts();
    }
    let mut worst = Exit::Success;
    for (index, input) in inputs.iter().enumerate() {
        let supervisor = Supervisor::new(&arguments.limits).labelled(&input.name());
        worst = worst.max(check(input, inputs.len() > 1, &arguments, &supervisor)?);
        if index + 1 == inputs.len() {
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

/// Fails only if the result cannot be printed.
fn check(
    input: &Input,
    is_one_of_several: bool,
    arguments: &Arguments,
    supervisor: &Supervisor,
) -> Result<Exit, Failure> {
    let name = input.name();
    let heading = is_one_of_several.then_some(name.as_str());
    let decided = decide(input, arguments, supervisor).and_then(|decision| {
        let certificate = match &arguments.certificate {
            Some(out) => {
                output::check_not_read(out, decision.problem())?;
                Some((Certificate::of(&decision, supervisor)?, out))
            }
            None => None,
        };
        Ok((decision, certificate))
    });
    let (decision, certificate) = match decided {
        Ok(decided) => decided,
        Err(failure) => return print::failure(&name, heading, &failure, arguments),
    };
    let exit = match arguments.json {
        true => print::json(&name, &decision, arguments, supervisor)?,
        false => print::text(heading, &decision, arguments, supervisor)?,
    };
    Ok(certificate.map_or(exit, |(certificate, out)| exit.max(certificate.save(out))))
}
