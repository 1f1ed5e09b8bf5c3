//! Statements, shown where they stand in the source.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Detail, counted, listed, printable};
use crate::model::logic::{Problem, SourceId, Span};
use crate::syntax::{render_marked, spelled, statement_name};

const MOST_STATEMENTS: usize = 30;
const MOST_RANGES: usize = 10;

/// The source of the statements at these indices; nothing for those that no one wrote.
pub fn statements(problem: &Problem, indices: &[usize], detail: Detail) -> String {
    let (shown, others) = indices.split_at(indices.len().min(detail.most(MOST_STATEMENTS)));
    let spans = shown.iter().filter_map(|&i| problem.statements[i].span);
    let mut text = render_marked(&problem.sources, &Vec::from_iter(spans));
    let others = StatementJson::all(problem, others);
    if !others.is_empty() {
        let adjacent = |a: &StatementJson, b: &StatementJson| {
            a.file == b.file && (a.line..=a.line + 1).contains(&b.line)
        };
        let range = |run: &[StatementJson]| {
            let lines = match (run[0].line, run[run.len() - 1].line) {
                (first, last) if first == last => first.to_string(),
                (first, last) => format!("{first} to {last}"),
            };
            match run[0].file {
                file if file == problem.sources[0].name => lines,
                file => format!("{lines} of {}", printable(file)),
            }
        };
        let ranges = Vec::from_iter(others.chunk_by(adjacent).map(range));
        let is_one_line = ranges.len() == 1 && others[0].line == others[others.len() - 1].line;
        text += &format!(
            "--full also shows {}, on {} {}.\n",
            counted(others.len(), "more statement"),
            if is_one_line { "line" } else { "lines" },
            listed(&ranges, MOST_RANGES)
        );
    }
    text
}

/// The statements at these indices as a phrase: each by its name, or else by its line.
pub fn named(problem: &Problem, indices: &[usize], detail: Detail) -> String {
    let statements = StatementJson::all(problem, indices);
    let mut labels = Vec::from_iter(statements.iter().map(|statement| statement.label(problem)));
    labels.dedup();
    listed(&labels, detail.most(MOST_RANGES))
}

/// A statement's place in the source, and its text.
#[derive(Debug, Serialize)]
pub struct StatementJson<'a> {
    pub file: &'a str,
    pub line: usize,
    pub text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip)]
    pub span: Span,
}

impl<'a> StatementJson<'a> {
    pub fn label(&self, problem: &Problem) -> String {
        match &self.name {
            Some(name) => spelled(name).into_owned(),
            None if self.file == problem.sources[0].name => format!("line {}", self.line),
            None => format!("line {} of {}", self.line, printable(self.file)),
        }
    }

    /// The statements at these indices, but for those that no one wrote.
    pub fn all(problem: &'a Problem, statements: &[usize]) -> Vec<Self> {
        Self::at(
            problem,
            statements
                .iter()
                .filter_map(|&i| problem.statements[i].span),
        )
    }

    pub fn at(problem: &'a Problem, spans: impl Iterator<Item = Span>) -> Vec<Self> {
        let mut line_ends: FxHashMap<SourceId, Vec<usize>> = FxHashMap::default();
        spans
            .map(|span| {
                let source = &problem.sources[span.source.0 as usize];
                let ends = line_ends.entry(span.source).or_insert_with(|| {
                    let breaks = source.text.match_indices(['\n', '\r']);
                    let offsets = breaks.map(|(offset, _)| offset);
                    Vec::from_iter(offsets.filter(|&at| !source.text[at..].starts_with("\r\n")))
                });
                let text = &source.text[span.start as usize..span.end as usize];
                Self {
                    file: &source.name,
                    line: 1 + ends.partition_point(|&end| end < span.start as usize),
                    text,
                    name: statement_name(text),
                    span,
                }
            })
            .collect()
    }
}
