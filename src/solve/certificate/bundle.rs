//! The certificates of a file with questions: one for its rules, and one for each decided question.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Verified, produce, verify};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::model::logic::{Problem, Question};
use crate::solve::Verdict;
use crate::solve::questions::Reply;

const FORMAT: &str = "emso-certificates";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Bundle {
    format: String,
    rules: Box<RawValue>,
    questions: Vec<Option<Box<RawValue>>>,
}

/// Like [`produce`], which it is for a file without questions.
pub fn produce_all(
    rules: &Problem,
    verdict: &Verdict,
    questions: &[Question],
    replies: &[Reply],
    budget: &Budget,
) -> Result<Option<String>, Fault> {
    let text = match produce(rules, verdict, budget)? {
        Some(text) if !questions.is_empty() => text,
        other => return Ok(other),
    };
    let raw = |text| RawValue::from_string(text).expect("a certificate is JSON");
    let of_question = |(question, reply): (_, &Reply)| {
        Ok(produce(&rules.with_question(question), &reply.verdict, budget)?.map(raw))
    };
    let bundle = Bundle {
        format: FORMAT.to_owned(),
        rules: raw(text),
        questions: questions
            .iter()
            .zip(replies)
            .map(of_question)
            .collect::<Result<_, Fault>>()?,
    };
    Ok(Some(
        serde_json::to_string(&bundle).expect("all keys are text") + "\n",
    ))
}

/// What the text proves of the rules, and of each question that it speaks of. One bad part spoils all.
pub fn verify_all(
    rules: &Problem,
    questions: &[Question],
    text: &str,
    budget: &Budget,
) -> Result<(Verified, Vec<Option<Verified>>), Fault> {
    let bundle = serde_json::from_str::<Bundle>(text).ok();
    let Some(bundle) = bundle.filter(|bundle| bundle.format == FORMAT) else {
        return Ok((verify(rules, text, budget)?, vec![None; questions.len()]));
    };
    let rejected = |reason| Ok((Verified::Rejected(reason), Vec::new()));
    if bundle.questions.len() != questions.len() {
        return rejected("it is about another number of questions".to_owned());
    }
    let mut answers = Vec::new();
    for (question, part) in questions.iter().zip(&bundle.questions) {
        let check = |part: &RawValue| verify(&rules.with_question(question), part.get(), budget);
        match part.as_deref().map(check).transpose()? {
            Some(Verified::Rejected(reason)) => {
                return rejected(format!("for question {}, {reason}", answers.len() + 1));
            }
            answer => answers.push(answer),
        }
    }
    Ok((verify(rules, bundle.rules.get(), budget)?, answers))
}
