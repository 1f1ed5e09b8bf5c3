//! What `check` prints for one file. Each function returns the file's exit code.

use serde::Serialize;
use serde_json::{Map, Value};

use super::Arguments;
use super::decide::Decision;
use super::models::{closing, print_others};
use crate::budget::resident_memory;
use crate::cli::{Exit, Failure, Supervisor, expect, output};
use crate::questions::Remainder;
use crate::report::style::{BAD, STRONG, paint};
use crate::report::{Align, AnswerJson, Cell, Detail, Table, WordJson, printable};
use crate::solve::Verdict;
use crate::word::Word;

#[derive(Serialize)]
struct FileJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    answer: AnswerJson<'a>,
    #[serde(flatten)]
    end: Option<EndJson>,
}

#[derive(Serialize)]
struct EndJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    all_models: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Map<String, Value>>,
}

/// The verdict's model, if more are wanted.
fn first_of_several<'a>(decision: &'a Decision, arguments: &Arguments) -> Option<&'a Word> {
    match &decision.outcome.verdict {
        Verdict::Sat { model, .. } => arguments.models.map(|_| model),
        _ => None,
    }
}

pub fn json(
    file: &str,
    decision: &Decision,
    arguments: &Arguments,
    supervisor: &Supervisor,
) -> Result<Exit, Failure> {
    let answer = decision.answer();
    let entry = |(name, count): (&str, u64)| (name.replace(' ', "_"), count.into());
    let end = |all_models| EndJson {
        all_models,
        expect: expect::expected(decision.problem()),
        stats: (arguments.stats).then(|| statistics(decision, supervisor).map(entry).collect()),
    };
    let object = |end| FileJson {
        file,
        answer: answer.json(),
        end,
    };
    let Some(first) = first_of_several(decision, arguments) else {
        output::print_json(&object(Some(end(None))))?;
        return Ok(expect::exit(answer));
    };
    // The object stays open while the models arrive.
    let start = output::to_json(&object(None))?;
    let word = output::to_json(&WordJson::new(answer.vocabulary(), first))?;
    output::print(&format!("{},\"models\":[{word}", &start[..start.len() - 1]))?;
    let remainder = print_others(decision, first, arguments, supervisor);
    let end = output::to_json(&end(Some(matches!(remainder, Ok(Remainder::Empty)))))?;
    output::print(&format!("],{}\n", &end[1..]))?;
    Ok(remainder.map_or_else(|failure| failure.report(), |_| expect::exit(answer)))
}

pub fn text(
    heading: Option<&str>,
    decision: &Decision,
    arguments: &Arguments,
    supervisor: &Supervisor,
) -> Result<Exit, Failure> {
    let answer = decision.answer();
    let details = answer.details(Detail::of_flag(arguments.full));
    let headline = headed(heading, &answer.headline());
    output::stream(format_args!("{headline}{details}"), supervisor.budget())?;
    if let Some(first) = first_of_several(decision, arguments) {
        match print_others(decision, first, arguments, supervisor) {
            Ok(remainder) => output::print(&closing(remainder))?,
            Err(failure) => return Ok(failure.report()),
        }
    }
    if arguments.stats {
        let mut table = Table::new(&[("statistic", Align::Left), ("value", Align::Right)]);
        if let Some(engine) = answer.engine() {
            table.push([Cell::new("engine"), Cell::new(engine.name())]);
        }
        for (name, count) in statistics(decision, supervisor) {
            table.push([Cell::new(name), Cell::new(count)]);
        }
        output::complain(&format!("\n{}", table.render()));
    }
    Ok(expect::exit(decision.answer()))
}

pub fn failure(
    file: &str,
    heading: Option<&str>,
    failure: &Failure,
    arguments: &Arguments,
) -> Result<Exit, Failure> {
    if arguments.json {
        output::print_json(&failure.json(file))?;
    } else if heading.is_some() {
        output::print_styled(&headed(heading, &paint(BAD, "error")))?;
    }
    Ok(failure.report())
}

fn headed(heading: Option<&str>, headline: &str) -> String {
    match heading {
        Some(file) => format!("{}: {headline}\n", paint(STRONG, printable(file))),
        None => format!("{headline}\n"),
    }
}

fn statistics(
    decision: &Decision,
    supervisor: &Supervisor,
) -> impl Iterator<Item = (&'static str, u64)> {
    let general = [
        ("milliseconds", supervisor.elapsed().as_millis() as u64),
        ("resident bytes", resident_memory()),
        ("statements", decision.problem().statements.len() as u64),
    ];
    let of_solver = decision.outcome.statistics.iter().copied();
    general.into_iter().chain(of_solver)
}
