//! `emso verify`: replays a certificate.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::ending::{Ending, conclude};
use crate::flags::Limits;
use crate::source::named;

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

pub fn run(arguments: Arguments) -> Ending {
    let (file, certificate) = (named(&arguments.file), named(&arguments.certificate));
    let result = emso::verify(
        &file,
        &certificate,
        &arguments.limits.options(Some(&file.name())),
    );
    conclude(&file.name(), result, arguments.json, None)
}
