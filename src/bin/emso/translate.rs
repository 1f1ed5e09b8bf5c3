//! `emso translate`: one stage of the route, on standard output.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};

use emso::{Options, Status};

use crate::ending::{Ending, usage};
use crate::flags::{Limits, positive};
use crate::output;
use crate::source::OneSource;

const AFTER_HELP: &str = "\
Examples:
  emso translate protocol.emso --to wda > protocol.wda
  emso translate protocol.wda --to formula
  emso translate --to svg -e 'alphabet a; forall x, y. x ~ y -> x = y;' > different.svg
  emso translate protocol.emso --to smtlib --max-length 8 | z3 -in";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    /// What to write
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Format,
    /// With wda: keep disjunctive constraints, which are much shorter
    #[arg(long)]
    extended: bool,
    /// With smtlib or dimacs: unroll the words of at most N positions
    #[arg(long, value_name = "N", value_parser = positive)]
    max_length: Option<NonZeroUsize>,
    /// With smtlib: write the counting system, whose unsatisfiability proves unsat
    #[arg(long, conflicts_with = "max_length")]
    counting: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A formula file in Scott normal form
    Snf,
    /// A weak data automaton with plain constraints (Theorems 4 and 6, Lemma 1)
    Wda,
    /// A formula file without macros (Theorems 3 and 6)
    Formula,
    /// A data automaton, which can also check order (Theorem 1a)
    Da,
    /// The automaton, for Graphviz
    Dot,
    /// The automaton as a picture
    Svg,
    /// The formula, for an SMT solver
    Smtlib,
    /// The bounded problem, for a SAT solver
    Dimacs,
}

pub fn run(arguments: Arguments) -> Ending {
    if arguments.max_length.is_some() && !matches!(arguments.to, Format::Smtlib | Format::Dimacs) {
        return usage("--max-length goes with --to smtlib or --to dimacs");
    }
    let format = match (arguments.to, arguments.extended, arguments.counting) {
        (Format::Wda, true, false) => emso::Format::ExtendedWda,
        (Format::Smtlib, false, true) => emso::Format::CountingSmtlib,
        (Format::Wda, _, true) | (_, false, true) => {
            return usage("--counting goes with --to smtlib");
        }
        (_, true, _) => return usage("--extended goes with --to wda"),
        (Format::Snf, ..) => emso::Format::Snf,
        (Format::Wda, ..) => emso::Format::Wda,
        (Format::Formula, ..) => emso::Format::Formula,
        (Format::Da, ..) => emso::Format::Da,
        (Format::Dot, ..) => emso::Format::Dot,
        (Format::Svg, ..) => emso::Format::Svg,
        (Format::Smtlib, ..) => emso::Format::Smtlib,
        (Format::Dimacs, ..) => emso::Format::Dimacs,
    };
    let file = arguments.source.input();
    let options = arguments.limits.options(Some(&file.name()));
    let options = arguments
        .max_length
        .map(usize::from)
        .into_iter()
        .fold(options, Options::max_length);
    output::print(&emso::translate(&file, format, &options)?)?;
    Ok(Status::Success)
}
