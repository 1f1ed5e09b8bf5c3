//! `emso eval`: whether one word is a model.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use serde::Serialize;

use super::source::OneSource;
use super::{Exit, Failure, Limits, Supervisor, output};
use crate::budget::Budget;
use crate::input::{Finding, Input, Loaded};
use crate::report::{Detail, FindingReport, JudgementJson};
use crate::solve::Progress;
use crate::syntax::limits;
use crate::syntax::word::{self, WrittenWord};

const USAGE: &str = "\
emso eval [OPTIONS] <FILE> --word <TEXT>
       emso eval [OPTIONS] <FILE> --word-file <FILE>";

const AFTER_HELP: &str = "\
Examples:
  emso eval protocol.emso --word 'request:1 reply{Late}:1'
  emso eval liveness.emso --word 'start:0 (request:1+i reply:1+i)^w'
  emso eval protocol.emso --word-file log.csv
  emso check --json protocol.emso | emso eval protocol.emso --word-file -

A word that gives no sets is a model if some choice of sets makes it one.";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP, override_usage = USAGE)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    #[command(flatten)]
    word: WordSource,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Print long tables and lists of statements in full
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args, Clone, Debug)]
#[group(required = true, multiple = false)]
struct WordSource {
    /// The word, such as 'a:1 b{P}:2'
    #[arg(long, value_name = "TEXT")]
    word: Option<String>,
    /// Read the word from text, the output of `check`, or a CSV log with the columns `letter` and
    /// `data`; - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    word_file: Option<PathBuf>,
}

#[derive(Serialize)]
struct FileJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    judgement: JudgementJson<'a>,
}

struct Evaluated {
    loaded: Loaded,
    written: WrittenWord,
    finding: Finding,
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
    let result = supervisor.run(move |budget, progress| evaluate(&file, &word, budget, progress));
    let evaluated = match result {
        Ok(evaluated) => evaluated,
        Err(failure) => return failure.conclude(&name, arguments.json),
    };
    let judgement = FindingReport {
        loaded: &evaluated.loaded,
        written: &evaluated.written,
        finding: &evaluated.finding,
    };
    if arguments.json {
        output::print_json(&FileJson {
            file: &name,
            judgement: judgement.json(),
        })?;
    } else {
        let details = judgement.details(Detail::of_flag(arguments.full));
        output::print_styled(&format!("{}\n{details}", judgement.headline()))?;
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
    let written = word::read(&word.name(), &bytes, loaded.vocabulary());
    let written = written.map_err(|diagnostics| match word {
        Input::Text { text, .. } if Path::new(text).is_file() => Failure::Usage(format!(
            "`{text}` is a file, not a word; read it with --word-file"
        )),
        _ => diagnostics.into(),
    })?;
    drop(bytes);
    progress.begin("evaluating");
    let finding = loaded.evaluate(&written, budget)?;
    Ok(Evaluated {
        loaded,
        written,
        finding,
    })
}
