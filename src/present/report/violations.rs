//! Violations: their places in the word, and the parts of statements that fail there.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use super::{Detail, StatementJson, counted, model, printable, statements};
use crate::model::logic::{Part, Problem};
use crate::model::word::{Breach, Position};
use crate::solve::input::Loaded;
use crate::syntax::word::WrittenWord;

const LONGEST_PART: usize = 200;
const MOST_CALLS: usize = 5;

/// The least part of a statement that fails, unless that is all of it.
#[derive(Serialize)]
pub struct Culprit<'a> {
    file: &'a str,
    line: usize,
    text: &'a str,
    /// The macro calls that lead to it, outermost first.
    calls: Vec<&'a str>,
}

impl<'a> Culprit<'a> {
    pub fn of(problem: &'a Problem, breach: &Breach) -> Option<Self> {
        let text = |part: &'a Part| {
            let written = part.span.map(|span| {
                &problem.sources[span.source.0 as usize].text
                    [span.start as usize..span.end as usize]
            });
            part.text.as_deref().or(written)
        };
        let mut parts = problem
            .parts
            .along(*breach.statements.first()?, &breach.path);
        parts.retain(|part| text(part).is_some());
        let (least, around) = parts
            .split_last()
            .filter(|(_, around)| !around.is_empty())?;
        let span = parts.iter().rev().find_map(|part| part.span);
        let StatementJson { file, line, .. } =
            StatementJson::at(problem, span.into_iter()).pop()?;
        let calls = around.iter().copied().filter(|part| part.is_call);
        Some(Self {
            file,
            line,
            text: text(least)?,
            calls: calls.filter_map(text).collect(),
        })
    }
}

impl Display for Culprit<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let brief = |text: &str| {
            let text = Vec::from_iter(text.lines().map(str::trim)).join(" ");
            printable(&match text.char_indices().nth(LONGEST_PART) {
                Some((cut, _)) => format!("{}…", &text[..cut]),
                None => text,
            })
        };
        write!(out, "`{}`", brief(self.text))?;
        if !self.calls.is_empty() {
            write!(out, " ({}:{})", printable(self.file), self.line)?;
        }
        let mut calls = self.calls.iter().rev().take(MOST_CALLS);
        calls.try_for_each(|call| write!(out, ", in `{}`", brief(call)))
    }
}

#[derive(Serialize)]
pub struct PlaceJson<'a> {
    positions: Vec<Position>,
    pub lines: Vec<u32>,
    ids: Vec<Option<Cow<'a, str>>>,
}

impl<'a> PlaceJson<'a> {
    pub fn new(written: &'a WrittenWord, positions: &[Position]) -> Self {
        let positions = positions.iter().copied();
        Self {
            lines: positions
                .clone()
                .filter_map(|p| written.line_at(p))
                .collect(),
            ids: positions.clone().map(|p| written.value_at(p)).collect(),
            positions: positions.map(|position| position + 1).collect(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Violations<'a> {
    pub loaded: &'a Loaded,
    pub written: &'a WrittenWord,
    pub breaches: &'a [Breach],
}

/// The keys `counts` and `violations`. Flatten it into a larger object.
#[derive(Serialize)]
pub struct ViolationsJson<'a> {
    counts: Vec<CountJson<'a>>,
    violations: Violations<'a>,
}

#[derive(Serialize)]
struct CountJson<'a> {
    statements: Vec<StatementJson<'a>>,
    count: usize,
}

#[derive(Serialize)]
struct ViolationJson<'a> {
    #[serde(flatten)]
    place: PlaceJson<'a>,
    statements: &'a [StatementJson<'a>],
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<&'a Culprit<'a>>,
}

fn count(breaches: &[Breach]) -> usize {
    breaches.iter().map(|breach| breach.places.len()).sum()
}

impl<'a> Violations<'a> {
    fn by_statement(self) -> impl Iterator<Item = &'a [Breach]> {
        self.breaches.chunk_by(|a, b| a.statements == b.statements)
    }

    /// `reason` speaks for the violations that no statement is to blame for.
    pub fn write(self, out: &mut Formatter, reason: &str, detail: Detail) -> fmt::Result {
        let (problem, written) = (&self.loaded.problem, self.written);
        let table = model(self.loaded.vocabulary(), &written.word, detail).written_as(written);
        writeln!(
            out,
            "The word has {}.",
            counted(count(self.breaches), "violation")
        )?;
        for alike in self.by_statement() {
            let (blamed, count) = (&alike[0].statements, counted(count(alike), "violation"));
            match (blamed.len(), statements(problem, blamed, detail)) {
                (_, excerpt) if excerpt.is_empty() => writeln!(out, "\n{reason} ({count}).")?,
                (1, excerpt) => write!(out, "\n{count} of this statement:\n{excerpt}")?,
                (_, excerpt) => write!(out, "\n{count} of these statements together:\n{excerpt}")?,
            }
            for (index, breach) in alike.iter().enumerate() {
                let gap = if index == 0 { "" } else { "\n" };
                match (
                    Culprit::of(problem, breach),
                    alike.len(),
                    breach.places.len(),
                ) {
                    (None, ..) => {}
                    (Some(culprit), 1, _) => writeln!(out, "The part that fails is {culprit}.")?,
                    (Some(culprit), _, n) => writeln!(
                        out,
                        "{gap}In {n} of them, the part that fails is {culprit}."
                    )?,
                }
                if breach.places.iter().any(|place| !place.is_empty()) {
                    writeln!(out)?;
                    table.excerpt(out, &breach.places)?;
                }
            }
        }
        Ok(())
    }

    pub fn json(self) -> ViolationsJson<'a> {
        let counts = self.by_statement().map(|alike| CountJson {
            statements: StatementJson::all(&self.loaded.problem, &alike[0].statements),
            count: count(alike),
        });
        ViolationsJson {
            counts: counts.collect(),
            violations: self,
        }
    }
}

impl Serialize for Violations<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (problem, mut list) = (&self.loaded.problem, serializer.serialize_seq(None)?);
        for breach in self.breaches {
            let statements = StatementJson::all(problem, &breach.statements);
            let culprit = Culprit::of(problem, breach);
            for positions in &breach.places {
                list.serialize_element(&ViolationJson {
                    place: PlaceJson::new(self.written, positions),
                    statements: &statements,
                    part: culprit.as_ref(),
                })?;
            }
        }
        list.end()
    }
}
