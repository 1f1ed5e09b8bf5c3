//! Assertions, scenarios and the findings of `lint`, each at its place.

use std::path::Path;

use anstream::adapter::strip_str;
use serde::Serialize;

use super::file::File;
use super::marks::{Mark, MarkKind};
use super::place::{Place, Places};
use super::views::Figure;
use crate::api::{Check, Finding, Lint, Statement};
use crate::model::logic::{QuestionKind, SourceId, Span};
use crate::present::report::{Claim, Detail};
use crate::solve::questions::Standing;
use crate::syntax::Buffers;

/// An `assert` or a `scenario`, and what is known of it.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Answered {
    /// Such as "assert closed".
    title: String,
    /// Such as "holds, by protocol".
    summary: String,
    /// Its counterexample, or its example.
    figure: Option<Figure>,
    pub mark: Mark,
}

impl File {
    /// `check` is of this file's source.
    pub fn answers(&self, check: &Check) -> Vec<Answered> {
        let Some(loaded) = &check.loaded else {
            return Vec::new();
        };
        let places = Places::new(&loaded.problem.sources);
        let answered = |claim: Claim| {
            let (title, summary) = (
                claim.title(),
                strip_str(&claim.summary(Detail::Abridged)).to_string(),
            );
            let figure = claim.word.map(|(word, _)| Figure::of_word(loaded, word));
            let mut message = format!("{title}: {summary}");
            if let Some(word) = figure.as_ref().and_then(|figure| figure.word.as_ref()) {
                message += &match claim.question.kind {
                    QuestionKind::Assertion => format!("\ncounterexample: {word}"),
                    QuestionKind::Scenario => format!("\nexample: {word}"),
                };
            }
            let kind = match claim.standing {
                Standing::Holds => MarkKind::Holds,
                Standing::Fails => MarkKind::Fails,
                Standing::Vacuous => MarkKind::Vacuous,
                Standing::Unknown | Standing::PerhapsVacuous => MarkKind::Unknown,
            };
            let needs = claim
                .needs
                .iter()
                .flatten()
                .filter_map(|&rule| claim.rules.statements[rule].span);
            let needs = needs.map(|span| (places.of(span), BY_THIS_RULE.to_owned()));
            let mark = self.mark(
                kind,
                Some(places.of(claim.question.span)),
                message,
                needs.collect(),
            );
            Answered {
                title,
                summary,
                figure,
                mark,
            }
        };
        check.claims().into_iter().map(answered).collect()
    }

    /// `lint` is of this file's source. Rules without a model are marked by their core instead.
    pub fn marks_of_lint(&self, lint: &Lint) -> Vec<Mark> {
        let mark = |Finding {
                        message,
                        place,
                        needs,
                        ..
                    }: Finding| {
            let needs = needs
                .iter()
                .filter_map(|rule| Some((self.place_of(rule)?, BY_THIS_RULE.to_owned())));
            Some(self.mark(
                MarkKind::Lint,
                Some(self.place_of(&place?)?),
                message,
                needs.collect(),
            ))
        };
        lint.findings().into_iter().filter_map(mark).collect()
    }

    fn place_of(&self, statement: &Statement) -> Option<Place> {
        let source = self.number_of(&Buffers::identity(Path::new(&statement.file)))?;
        let (start, end) = (statement.bytes.start as u32, statement.bytes.end as u32);
        Some(self.places.of(Span {
            source: SourceId(source as u32),
            start,
            end,
        }))
    }
}

const BY_THIS_RULE: &str = "because of this rule";
