//! What `lint` found, each in its place in the source.

use serde::Serialize;

use super::answer::undecided_reason;
use super::style::{DOUBTFUL, GOOD, paint};
use super::{Detail, StatementJson, counted, named, printable, statements};
use crate::base::budget::Stop;
use crate::model::logic::{Problem, Question};
use crate::solve::Undecided;
use crate::solve::questions::{Remark, Suspicion, statement_of};
use crate::syntax::{render_warning, spelled};

#[derive(Clone, Copy)]
pub struct Remarks<'a> {
    pub rules: &'a Problem,
    pub questions: &'a [Question],
    pub remarks: &'a [Remark],
}

#[derive(Serialize)]
struct RemarkJson<'a> {
    kind: &'static str,
    message: String,
    #[serde(flatten)]
    place: Option<StatementJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs: Option<Vec<StatementJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

#[derive(Serialize)]
pub struct RemarksJson<'a> {
    findings: Vec<RemarkJson<'a>>,
    undecided: Vec<RemarkJson<'a>>,
}

fn doubt(undecided: Undecided) -> String {
    match undecided {
        Undecided::Stopped(Stop::Work) => "it takes long; --timeout allows more".to_owned(),
        _ => undecided_reason(undecided),
    }
}

impl<'a> Remarks<'a> {
    pub fn place(self, remark: &Remark) -> Option<StatementJson<'a>> {
        StatementJson::at(self.rules, remark.span.into_iter()).pop()
    }

    /// The suspicion as a clause.
    pub fn message(self, remark: &Remark) -> String {
        let title = |span: Option<_>| {
            let statement = StatementJson::at(self.rules, span.into_iter()).pop();
            statement.map_or(String::new(), |statement| match &statement.name {
                Some(name) => format!("`{}`", spelled(name)),
                None => format!("the statement on {}", statement.label(self.rules)),
            })
        };
        match remark.suspicion {
            Suspicion::Contradiction => "the rules have no model".to_owned(),
            Suspicion::Redundant(_) => {
                format!("{} follows from the other rules", title(remark.span))
            }
            Suspicion::DeadLetter(letter) => format!(
                "the letter `{}` never occurs",
                spelled(self.rules.name(letter))
            ),
            Suspicion::IdlePremise(premise) => format!(
                "a premise of {} never holds",
                title(statement_of(premise, self.rules, self.questions))
            ),
        }
    }

    pub fn text(self, detail: Detail) -> String {
        let (mut text, mut open, mut found) = (String::new(), String::new(), 0);
        for remark in self.remarks {
            let message = self.message(remark);
            found += usize::from(remark.proof.is_ok());
            match (&remark.proof, remark.span) {
                (Ok(core), None) => {
                    let heading = paint(DOUBTFUL, "warning:");
                    text += &format!(
                        "{heading} {message}\n{}",
                        statements(self.rules, core, detail)
                    );
                }
                (Ok(needs), Some(span)) => {
                    let label = match needs[..] {
                        [] => "whatever the rules".to_owned(),
                        _ => format!("by {}", named(self.rules, needs, detail)),
                    };
                    text += &render_warning(&self.rules.sources, span, &message, &label);
                }
                (&Err(undecided), _) => {
                    let heading = paint(DOUBTFUL, "unknown:");
                    open += &format!(
                        "{heading} whether {} ({})\n",
                        printable(&message),
                        doubt(undecided)
                    );
                }
            }
        }
        let total = match (found, self.remarks.len() - found) {
            (0, 0) => paint(GOOD, "no findings"),
            (_, 0) => counted(found, "finding"),
            (_, undecided) => format!("{}, {undecided} unknown", counted(found, "finding")),
        };
        format!("{text}{open}{total}\n")
    }

    pub fn json(self) -> RemarksJson<'a> {
        let all = self.remarks.iter().map(|remark| RemarkJson {
            kind: match remark.suspicion {
                Suspicion::Contradiction => "no_model",
                Suspicion::Redundant(_) => "redundant_rule",
                Suspicion::DeadLetter(_) => "dead_letter",
                Suspicion::IdlePremise(_) => "idle_premise",
            },
            message: self.message(remark),
            place: self.place(remark),
            needs: (remark.proof.as_ref().ok()).map(|needs| StatementJson::all(self.rules, needs)),
            reason: remark.proof.as_ref().err().copied().map(doubt),
        });
        let (findings, undecided) = all.partition(|remark| remark.reason.is_none());
        RemarksJson {
            findings,
            undecided,
        }
    }
}
