//! What a formula or an automaton makes of a given word.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use super::style::{BAD, DOUBTFUL, GOOD, paint};
use super::violations::{Culprit, PlaceJson, Violations, ViolationsJson};
use super::{
    Detail, RunJson, StatementJson, WordJson, blamed, counted, model, objection, printable, size,
    statements,
};
use crate::model::word::{Breach, Position, Word};
use crate::solve::input::{Finding, Loaded};
use crate::solve::questions::{Acceptance, Membership};
use crate::syntax::word::WrittenWord;

#[derive(Clone, Copy, Debug)]
pub struct FindingReport<'a> {
    pub loaded: &'a Loaded,
    pub written: &'a WrittenWord,
    pub finding: &'a Finding,
    /// Shows which part of the blamed statement fails.
    pub first: Option<&'a Breach>,
    /// Every violation, if those were asked for.
    pub all: Option<&'a [Breach]>,
}

#[derive(Serialize)]
pub struct FindingJson<'a> {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// Only if sets or a run were searched for.
    #[serde(flatten)]
    word: Option<WordJson<'a>>,
    #[serde(flatten)]
    run: Option<RunJson<'a>>,
    #[serde(flatten)]
    blame: Option<BlameJson<'a>>,
    #[serde(flatten)]
    all: Option<ViolationsJson<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
struct BlameJson<'a> {
    statements: Vec<StatementJson<'a>>,
    #[serde(flatten)]
    place: PlaceJson<'a>,
    /// The older name of `lines`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rows: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<Culprit<'a>>,
}

impl<'a> FindingReport<'a> {
    fn verdict(&self) -> &'static str {
        match self.finding.is_model() {
            Some(true) => "model",
            Some(false) => "not a model",
            None => "unknown",
        }
    }

    /// The verdict, and the reason for `unknown`, without a newline.
    pub fn headline(&self) -> String {
        match self.finding.is_model() {
            Some(true) => paint(GOOD, self.verdict()),
            Some(false) => paint(BAD, self.verdict()),
            None => format!("{}: {}", paint(DOUBTFUL, self.verdict()), self.reason()),
        }
    }

    /// Why the word is not known to be a model.
    fn reason(&self) -> String {
        match self.finding {
            Finding::Formula(membership) => objection(&self.loaded.problem, membership),
            Finding::Automaton(Acceptance::Rejected(blame)) => blame.why.to_string(),
            Finding::Automaton(_) => Acceptance::WHY_UNKNOWN.to_owned(),
        }
    }

    fn blamed(&self) -> (&'a [usize], &'a [Position]) {
        match self.finding {
            Finding::Formula(membership) => blamed(membership),
            Finding::Automaton(Acceptance::Rejected(blame)) => {
                (&blame.statements, &blame.positions)
            }
            Finding::Automaton(_) => (&[], &[]),
        }
    }

    fn violations(&self) -> Option<Violations<'a>> {
        self.all.map(|breaches| Violations {
            loaded: self.loaded,
            written: self.written,
            breaches,
        })
    }

    fn culprit(&self) -> Option<Culprit<'a>> {
        Culprit::of(&self.loaded.problem, self.first?)
    }

    /// The word with the sets that the search chose, or as the run reads it.
    fn found(&self) -> Option<&'a Word> {
        let was_open = !self.written.has_sets && self.loaded.problem.sets().next().is_some();
        match self.finding {
            Finding::Formula(Membership::Model(word)) if was_open => Some(word),
            Finding::Automaton(Acceptance::Accepted(word, _)) => Some(word),
            _ => None,
        }
    }

    /// The lines below the headline.
    pub fn details(&self, detail: Detail) -> impl Display {
        let table =
            move |word| model(self.loaded.vocabulary(), word, detail).written_as(self.written);
        fmt::from_fn(move |out| match (self.finding, self.found()) {
            (Finding::Automaton(Acceptance::Accepted(word, run)), _) => {
                let table = table(word).with_run(Some(run));
                write!(
                    out,
                    "The automaton accepts the word by this run:\n\n{table}"
                )
            }
            (_, Some(word)) => write!(
                out,
                "Every statement holds with these sets:\n\n{}",
                table(word)
            ),
            (Finding::Formula(Membership::Model(word)), _) => {
                let statements = match self.loaded.problem.statements.len() {
                    1 => "the statement".to_owned(),
                    count => format!("all {}", counted(count, "statement")),
                };
                writeln!(
                    out,
                    "The word has {}, and satisfies {statements}.",
                    size(word)
                )
            }
            (Finding::Formula(Membership::Unknown), _) => {
                writeln!(out, "Giving the sets in the word decides it.")
            }
            (Finding::Automaton(Acceptance::Unknown), _) => Ok(()),
            _ => match self.violations() {
                Some(violations) => violations.write(out, &printable(&self.reason()), detail),
                None => self.write_first(out, detail),
            },
        })
    }

    fn write_first(&self, out: &mut Formatter, detail: Detail) -> fmt::Result {
        let ((blamed, positions), written) = (self.blamed(), self.written);
        let excerpt = statements(&self.loaded.problem, blamed, detail);
        let end = if excerpt.is_empty() { '.' } else { ':' };
        write!(out, "{}{end}\n{excerpt}", printable(&self.reason()))?;
        if let Some(culprit) = self.culprit() {
            writeln!(out, "The part that fails is {culprit}.")?;
        }
        if positions.is_empty() {
            return Ok(());
        }
        writeln!(out)?;
        let table = model(self.loaded.vocabulary(), &written.word, detail);
        table.written_as(written).excerpt(out, &[positions])
    }

    pub fn json(&self) -> FindingJson<'a> {
        let (is_model, (statements, positions)) = (self.finding.is_model(), self.blamed());
        let place = PlaceJson::new(self.written, positions);
        FindingJson {
            verdict: self.verdict(),
            reason: (is_model != Some(true)).then(|| self.reason()),
            word: self
                .found()
                .map(|word| WordJson::new(self.loaded.vocabulary(), word)),
            run: match self.finding {
                Finding::Automaton(Acceptance::Accepted(_, run)) => Some(RunJson::new(run)),
                _ => None,
            },
            blame: (is_model == Some(false)).then(|| BlameJson {
                statements: StatementJson::all(&self.loaded.problem, statements),
                rows: place.lines.clone(),
                place,
                part: self.culprit(),
            }),
            all: self
                .violations()
                .filter(|_| is_model.is_some())
                .map(Violations::json),
            notes: &self.written.notes,
        }
    }
}
