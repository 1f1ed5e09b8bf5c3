//! What `check` prints for one file. Each function returns the file's exit code.

use serde::Serialize;
use serde_json::{Map, Value};

use super::Arguments;
use super::decide::Decision;
use super::models::ModelsJson;
use crate::budget::resident_memory;
use crate::cli::{Exit, Failure, expect, output};
use crate::report::style::{BAD, STRONG, paint};
use crate::report::{Align, AnswerJson, Cell, Detail, Table, printable};

#[derive(Serialize)]
struct FileJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    answer: AnswerJson<'a>,
    #[serde(flatten)]
    models: Option<ModelsJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Map<String, Value>>,
}

pub fn json(file: &str, decision: &Decision, arguments: &Arguments) -> Result<Exit, Failure> {
    let entry = |(name, count): (&str, u64)| (name.replace(' ', "_"), count.into());
    let stats = || statistics(decision).map(entry).collect();
    output::print_json(&FileJson {
        file,
        answer: decision.answer().json(),
        models: (decision.more_models.as_ref())
            .map(|more| more.json(decision.answer().vocabulary())),
        expect: expect::expected(decision.problem()),
        stats: arguments.stats.then(stats),
    })?;
    Ok(expect::exit(decision.answer()))
}

pub fn text(
    heading: Option<&str>,
    decision: &Decision,
    arguments: &Arguments,
) -> Result<Exit, Failure> {
    let answer = decision.answer();
    let detail = Detail::of_flag(arguments.full);
    let mut details = answer.details(detail);
    if let Some(more) = &decision.more_models {
        details += &more.text(answer.vocabulary(), detail);
    }
    output::print_styled(&(headed(heading, &answer.headline()) + &details))?;
    if arguments.stats {
        let mut table = Table::new(&[("statistic", Align::Left), ("value", Align::Right)]);
        if let Some(engine) = answer.engine() {
            table.push([Cell::new("engine"), Cell::new(engine.name())]);
        }
        for (name, count) in statistics(decision) {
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

fn statistics(decision: &Decision) -> impl Iterator<Item = (&'static str, u64)> {
    let general = [
        ("milliseconds", decision.elapsed.as_millis() as u64),
        ("resident bytes", resident_memory()),
        ("statements", decision.problem().statements.len() as u64),
    ];
    let of_solver = decision.outcome.statistics.iter().copied();
    general.into_iter().chain(of_solver)
}
