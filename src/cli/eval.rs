//! `emso eval`: whether one word is a model.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use serde::Serialize;

use super::source::OneSource;
use super::{Exit, Failure, Limits, Supervisor, output};
use crate::budget::Budget;
use crate::input::{Finding, Input, Loaded};
use crate::report::{Detail, FindingJson, FindingReport, printable};
use crate::solve::Progress;
use crate::syntax::limits;
use crate::syntax::word::{self, LogOptions, WrittenWord};
use crate::word::Breach;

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

impl From<LogFlags> for LogOptions {
    fn from(flags: LogFlags) -> Self {
        Self {
            letter: flags.letter,
            data: flags.data,
            order_by: flags.order_by,
            no_header: flags.no_header,
            skip_unknown: flags.skip_unknown,
            fresh_if_missing: flags.missing_data == MissingData::Fresh,
        }
    }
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

#[derive(Serialize)]
struct FileJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    judgement: FindingJson<'a>,
}

struct Evaluated {
    loaded: Loaded,
    written: WrittenWord,
    finding: Finding,
    first: Option<Breach>,
    all: Option<Vec<Breach>>,
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let file = arguments.source.input();
    let word = match arguments.word.word_file {
        Some(path) => Input::of_argument(&path),
        None => Input::Text {
            name: "<word>".to_owned(),
            text: arguments.word.word.unwrap_or_default(),
        },
    };
    let name = file.name();
    let supervisor = Supervisor::new(&arguments.limits).labelled(&name);
    let (log, all) = (arguments.log.into(), arguments.all);
    let result =
        supervisor.run(move |budget, progress| evaluate(&file, &word, &log, all, budget, progress));
    let evaluated = match result {
        Ok(evaluated) => evaluated,
        Err(failure) => return failure.conclude(&name, arguments.json),
    };
    let judgement = FindingReport {
        loaded: &evaluated.loaded,
        written: &evaluated.written,
        finding: &evaluated.finding,
        first: evaluated.first.as_ref(),
        all: evaluated.all.as_deref(),
    };
    if arguments.json {
        output::print_json(&FileJson {
            file: &name,
            judgement: judgement.json(),
        })?;
    } else {
        let details = judgement.details(Detail::of_flag(arguments.full));
        output::stream(
            format_args!("{}\n{details}", judgement.headline()),
            supervisor.budget(),
        )?;
    }
    Ok(match evaluated.finding.is_model() {
        Some(true) => Exit::Success,
        Some(false) => Exit::Negative,
        None => Exit::Unknown,
    })
}

fn evaluate(
    file: &Input,
    word: &Input,
    log: &LogOptions,
    lists_all: bool,
    budget: &Budget,
    progress: &Progress,
) -> Result<Evaluated, Failure> {
    if matches!((file, word), (Input::Stdin, Input::Stdin)) {
        let cause = "the file and the word cannot both come from standard input";
        return Err(Failure::Usage(cause.to_owned()));
    }
    progress.begin("reading");
    let loaded = file.load_any(budget)?;
    let bytes = word.read(limits::WORD_FILE_SIZE)?;
    let written = word::read(&word.name(), &bytes, loaded.vocabulary(), log);
    let written = written.map_err(|diagnostics| match word {
        Input::Text { text, .. } if Path::new(text).is_file() => Failure::Usage(format!(
            "`{text}` is a file, not a word; read it with --word-file"
        )),
        _ => diagnostics.into(),
    })?;
    drop(bytes);
    for note in &written.notes {
        output::complain(&format!("note: {}\n", printable(note)));
    }
    progress.begin("evaluating");
    let finding = loaded.evaluate(&written, budget)?;
    let all = lists_all.then(|| loaded.all_breaches(&written, &finding, budget));
    Ok(Evaluated {
        all: all.transpose()?,
        // The verdict stands even if no time is left to find the part.
        first: loaded
            .first_breach(&written, &finding, budget)
            .unwrap_or(None),
        loaded,
        written,
        finding,
    })
}
