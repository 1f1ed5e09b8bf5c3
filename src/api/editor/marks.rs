//! Errors and verdicts, each at its place in the file that is being edited.

use serde::Serialize;

use super::file::File;
use super::place::{Place, Places, Range};
use crate::api::supervisor::Supervisor;
use crate::api::{Check, Error, Options, Status};
use crate::model::logic::{Expectation, Problem};
use crate::present::report::undecided_reason;
use crate::solve::{Refutation, Verdict};
use crate::syntax::Diagnostic;

/// A statement of a large core names only so many of the others.
const MOST_RELATED: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MarkKind {
    Error,
    /// One of the statements that contradict each other.
    Core,
    /// Likewise, in a file that says `expect unsat`.
    ExpectedCore,
    Holds,
    Fails,
    /// An assertion about rules that have no model.
    Vacuous,
    Unknown,
    Lint,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mark {
    pub kind: MarkKind,
    /// What is found in an included file is marked on the `include`.
    pub range: Range,
    pub message: String,
    pub related: Vec<(Place, String)>,
}

impl File {
    pub(super) fn mark(
        &self,
        kind: MarkKind,
        place: Option<Place>,
        mut message: String,
        mut related: Vec<(Place, String)>,
    ) -> Mark {
        let mut place = place.unwrap_or_else(|| self.start());
        if let Some(entry) = self.entry(&place) {
            let name = place.file.file_name().unwrap_or_default().display();
            message = format!("{name}:{}: {message}", place.range.start.line + 1);
            related.insert(
                0,
                (
                    std::mem::replace(&mut place, entry),
                    "it is here".to_owned(),
                ),
            );
        }
        Mark {
            kind,
            range: place.range,
            message,
            related,
        }
    }

    /// Reads the file, and solves nothing.
    pub fn errors(&self, options: &Options) -> Vec<Mark> {
        let source = self.source().clone();
        let loaded =
            Supervisor::new(options).run(move |budget, _| source.load_any(budget).map(drop));
        loaded.map_or_else(|error| self.marks_of_error(&error), |()| Vec::new())
    }

    pub fn marks_of_error(&self, error: &Error) -> Vec<Mark> {
        let Some(diagnostics) = &error.diagnostics else {
            let (kind, message) = match error.status() {
                Status::Unknown => (MarkKind::Unknown, format!("unknown: {error}")),
                _ => (MarkKind::Error, error.to_string()),
            };
            return vec![self.mark(kind, None, message, Vec::new())];
        };
        let places = Places::new(&diagnostics.sources);
        let mark = |Diagnostic {
                        message,
                        labels,
                        help,
                    }: &Diagnostic| {
            let mut labels = labels
                .iter()
                .map(|(span, text)| (places.of(*span), text.clone()));
            let (place, label) = labels.next().unzip();
            let lines = [Some(message.clone()), help.clone().or(label)];
            let message = Vec::from_iter(lines.into_iter().flatten()).join("\n");
            self.mark(MarkKind::Error, place, message, labels.collect())
        };
        diagnostics.errors.iter().map(mark).collect()
    }

    /// The verdict on the rules. `check` is of this file's source.
    pub fn marks_of_check(&self, check: &Check) -> Vec<Mark> {
        let answer = check.answer();
        let places = Places::new(&answer.problem.sources);
        let mut marks = match answer.verdict {
            Verdict::Unsat(refutation) => self.marks_of_core(answer.problem, refutation, &places),
            Verdict::Unknown(undecided) => {
                let reason = undecided_reason(*undecided);
                let message = format!("whether the file has a model is unknown: {reason}");
                vec![self.mark(MarkKind::Unknown, None, message, Vec::new())]
            }
            _ => Vec::new(),
        };
        if let (Some(_), Some(found)) = (answer.mismatch(), answer.found()) {
            let place = self.index.expectation.map(|span| self.places.of(span));
            let message = format!("the file is {}, against its `expect`", found.name());
            marks.push(self.mark(MarkKind::Fails, place, message, Vec::new()));
        }
        marks
    }

    fn marks_of_core(
        &self,
        problem: &Problem,
        refutation: &Refutation,
        places: &Places,
    ) -> Vec<Mark> {
        let kind = match problem.expect {
            Some(Expectation::Unsat) => MarkKind::ExpectedCore,
            _ => MarkKind::Core,
        };
        let spans = refutation
            .core
            .iter()
            .filter_map(|&index| problem.statements[index].span);
        let mut core = Vec::from_iter(spans.map(|span| places.of(span)));
        core.dedup();
        let claim = match core.len() {
            0 => "unsat: there is no model".to_owned(),
            1 => "unsat: this statement has no model".to_owned(),
            count => format!("unsat: this is one of {count} statements that contradict each other"),
        };
        let message = [&[claim][..], &refutation.why].concat().join("\n");
        let mark = |place: Option<&Place>| {
            let others = core
                .iter()
                .filter(|&other| Some(other) != place)
                .take(MOST_RELATED);
            let related = others.map(|other| (other.clone(), "together with this".to_owned()));
            self.mark(kind, place.cloned(), message.clone(), related.collect())
        };
        match core.is_empty() {
            true => vec![mark(None)],
            false => core.iter().map(Some).map(mark).collect(),
        }
    }
}
