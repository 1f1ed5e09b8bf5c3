//! `emso eval`: whether one word is a model.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use emso::{LogOptions, Source, printable};

use crate::ending::{Ending, conclude};
use crate::flags::Limits;
use crate::output;
use crate::source::{OneSource, named};

const USAGE: &str = "\
emso eval [OPTIONS] <FILE> --word <TEXT>
       emso eval [OPTIONS] <FILE> --word-file <FILE>";

const AFTER_HELP: &str = "\
Examples:
  emso eval protocol.emso --word 'request:1 reply{Late}:1'
  emso eval liveness.emso --word 'start:0 (request:1+i reply:1+i)^w'
  emso eval protocol.emso --word-file log.csv
  emso eval protocol.emso --word-file log.jsonl.gz --letter action --data user.id --all
  emso check --json protocol.emso | emso eval protocol.emso --word-file -

A word that gives no sets is a model if some choice of sets makes it one.";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP, override_usage = USAGE)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    #[command(flatten)]
    word: WordSource,
    /// List every violation, with a count for each statement
    #[arg(long)]
    all: bool,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Print long tables and lists of statements in full
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    log: LogFlags,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Logs")]
struct LogFlags {
    /// The column or JSON key of the letters: its name, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    letter: Option<String>,
    /// The column or JSON key of the ids
    #[arg(long, value_name = "COLUMN")]
    data: Option<String>,
    /// The first row is an event
    #[arg(long)]
    no_header: bool,
    /// Leave out the events whose letter is not declared
    #[arg(long)]
    skip_unknown: bool,
    /// What to do with an event that has no id
    #[arg(long, value_name = "RULE", default_value = "error")]
    missing_data: MissingData,
    /// Sort the events stably by this column of numbers or ISO 8601 times
    #[arg(long, value_name = "COLUMN")]
    order_by: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum MissingData {
    Error,
    Fresh,
}

#[derive(Args, Clone, Debug)]
#[group(required = true, multiple = false)]
struct WordSource {
    /// The word, such as 'a:1 b{P}:2'
    #[arg(long, value_name = "TEXT")]
    word: Option<String>,
    /// Read the word from text, the output of `check`, or a log in CSV, TSV, JSON or JSON Lines,
    /// gzipped or not; - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    word_file: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Ending {
    let word = match arguments.word.word_file {
        Some(path) => named(&path),
        None => Source::text("<word>", &arguments.word.word.unwrap_or_default()),
    };
    let (flags, mut log) = (arguments.log, LogOptions::default());
    (log.letter, log.data, log.order_by) = (flags.letter, flags.data, flags.order_by);
    (log.no_header, log.skip_unknown) = (flags.no_header, flags.skip_unknown);
    log.fresh_if_missing = flags.missing_data == MissingData::Fresh;
    log.all_violations = arguments.all;

    let (file, deadline) = (arguments.source.input(), arguments.limits.deadline());
    let options = arguments
        .limits
        .options(Some(&file.name()))
        .full(arguments.full);
    let result = emso::eval(&file, &word, &log, &options);
    for note in result.iter().flat_map(|judgement| judgement.notes()) {
        output::complain(format_args!("note: {}\n", printable(note)));
    }
    conclude(&file.name(), result, arguments.json, deadline)
}
