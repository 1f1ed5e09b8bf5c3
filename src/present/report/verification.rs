//! What a certificate was found to prove.

use serde::Serialize;

use super::style::{BAD, GOOD, paint};
use super::{Claim, ClaimJson, Detail, StatementJson, counted, printable};
use crate::model::logic::{Expectation, Problem};
use crate::solve::certificate::Verified;

#[derive(Serialize)]
pub struct VerifiedJson<'a> {
    valid: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Vec<StatementJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    proved_again: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    questions: Vec<ClaimJson<'a>>,
}

pub fn json<'a>(
    problem: &'a Problem,
    verified: &'a Verified,
    claims: &[Claim<'a>],
) -> VerifiedJson<'a> {
    let (core, reason, proved_again) = match verified {
        Verified::Sat { .. } => (None, None, false),
        Verified::Unsat {
            core,
            is_proved_again,
        } => (
            Some(StatementJson::all(problem, core)),
            None,
            *is_proved_again,
        ),
        Verified::Rejected(reason) => (None, Some(reason.as_str()), false),
    };
    let verdict = verified.verdict().map(Expectation::name);
    VerifiedJson {
        valid: verdict.is_some(),
        verdict,
        core,
        reason,
        proved_again,
        questions: claims.iter().map(Claim::json).collect(),
    }
}

pub fn text(problem: &Problem, verified: &Verified, claims: &[Claim]) -> String {
    let (verdict, detail) = match verified {
        Verified::Rejected(reason) => {
            let (rejected, reason) = (paint(BAD, "rejected"), printable(reason));
            return format!(
                "{rejected}\nThe certificate proves nothing about this file: {reason}.\n"
            );
        }
        Verified::Sat { slots } => (
            Expectation::Sat,
            format!("Its word of {} is a model.", counted(*slots, "position")),
        ),
        Verified::Unsat {
            core,
            is_proved_again,
        } => {
            let how = match is_proved_again {
                true => "Its proof is of an older version, so the solver has proved it again, from",
                false => "Its proof holds, and uses",
            };
            (
                Expectation::Unsat,
                format!(
                    "{how} {} of {}.",
                    core.len(),
                    counted(problem.statements.len(), "statement")
                ),
            )
        }
    };
    let mut text = format!("{} {}\n{detail}\n", paint(GOOD, "verified"), verdict.name());
    if problem.expect.is_some_and(|expected| expected != verdict) {
        text += &format!(
            "{} the file expects the other verdict.\n",
            paint(BAD, "unexpected:")
        );
    }
    text.extend(claims.iter().map(|claim| claim.text(Detail::Abridged)));
    text
}
