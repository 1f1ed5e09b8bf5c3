//! `emso swap`: Lemma 2, played against a given automaton or formula.

use clap::Args;

use crate::ending::{Ending, conclude};
use crate::flags::Limits;
use crate::source::OneSource;

const AFTER_HELP: &str = "\
In L(a<b) every a has a later b with its value. In L(a*b) the next such b is two positions on.
No weak data automaton accepts either, so there is always a counterexample, and the exit code is 1.

Examples:
  emso swap attempt.wda
  emso swap protocol.emso --letters request,reply";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    /// The letters that play a and b
    #[arg(long, value_name = "A,B", default_value = "a,b", value_parser = two_letters)]
    letters: (String, String),
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

fn two_letters(text: &str) -> Result<(String, String), &'static str> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [a, b] if a != b => Ok((a.to_owned(), b.to_owned())),
        _ => Err("expected two different letters, such as request,reply"),
    }
}

pub fn run(arguments: Arguments) -> Ending {
    let (file, (a, b)) = (arguments.source.input(), &arguments.letters);
    let result = emso::swap(&file, [a, b], &arguments.limits.options(Some(&file.name())));
    conclude(&file.name(), result, arguments.json, None)
}
