//! The answers to a file's `assert` and `scenario` statements.

use std::fmt::Write;

use serde::Serialize;

use super::answer::undecided_reason;
use super::style::{BAD, DOUBTFUL, GOOD, paint};
use super::{Detail, StatementJson, WordJson, model, named, size};
use crate::model::logic::{Expectation, Problem, Question, QuestionKind};
use crate::model::word::Word;
use crate::solve::Verdict;
use crate::solve::certificate::Verified;
use crate::solve::questions::{Reply, Standing};

/// A question, and what is known of it.
pub struct Claim<'a> {
    pub rules: &'a Problem,
    pub question: &'a Question,
    pub standing: Standing,
    /// The counterexample, or the example; and whether none is shorter.
    pub word: Option<(&'a Word, bool)>,
    /// The rules that prove the assertion, or that rule out the scenario.
    pub needs: Option<Vec<usize>>,
    pub reason: Option<String>,
    searched_length: usize,
}

#[derive(Serialize)]
pub struct ClaimJson<'a> {
    name: Option<&'a str>,
    kind: &'static str,
    verdict: &'static str,
    file: &'a str,
    line: usize,
    text: &'a str,
    #[serde(flatten)]
    word: Option<WordJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs: Option<Vec<StatementJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

impl<'a> Claim<'a> {
    fn new(
        rules: &'a Problem,
        question: &'a Question,
        [of_rules, own]: [Option<Expectation>; 2],
        core: Option<&[usize]>,
        doubt: String,
    ) -> Self {
        let standing = Standing::of(question.kind, of_rules, own);
        let reason = match standing {
            _ if of_rules == Some(Expectation::Unsat) => Some("the rules have no model".to_owned()),
            Standing::PerhapsVacuous => {
                Some("it follows from the rules, but they may have no model".to_owned())
            }
            Standing::Unknown => Some(doubt),
            _ => None,
        };
        let is_rule = |index: &usize| *index < rules.statements.len();
        let core = core.filter(|_| reason.is_none());
        Self {
            rules,
            question,
            standing,
            word: None,
            needs: core.map(|core| core.iter().copied().filter(is_rule).collect()),
            reason,
            searched_length: 0,
        }
    }

    pub fn solved(
        rules: &'a Problem,
        of_rules: &Verdict,
        question: &'a Question,
        reply: &'a Reply,
    ) -> Self {
        let (mut word, mut core, mut doubt) = (None, None, String::new());
        match &reply.verdict {
            Verdict::Sat {
                model, shortest, ..
            } => word = Some((model, *shortest && !model.is_infinite())),
            Verdict::Unsat(refutation) => core = Some(&refutation.core[..]),
            Verdict::Unknown(undecided) => doubt = undecided_reason(*undecided),
            Verdict::SelfCheckFailed(fault) => doubt.clone_from(fault),
        }
        Self {
            word,
            searched_length: reply.searched_length,
            ..Self::new(
                rules,
                question,
                [of_rules.found(), reply.verdict.found()],
                core,
                doubt,
            )
        }
    }

    pub fn verified(
        rules: &'a Problem,
        of_rules: &Verified,
        question: &'a Question,
        own: Option<&Verified>,
    ) -> Self {
        let core = match own {
            Some(Verified::Unsat { core, .. }) => Some(&core[..]),
            _ => None,
        };
        let verdicts = [of_rules.verdict(), own.and_then(Verified::verdict)];
        Self::new(
            rules,
            question,
            verdicts,
            core,
            "the certificate does not decide it".to_owned(),
        )
    }

    pub fn source(&self) -> StatementJson<'a> {
        StatementJson::at(self.rules, [self.question.span].into_iter()).remove(0)
    }

    fn keyword(&self) -> &'static str {
        match self.question.kind {
            QuestionKind::Assertion => "assert",
            QuestionKind::Scenario => "scenario",
        }
    }

    /// "assert closed", or "assert on line 7".
    pub fn title(&self) -> String {
        match &self.question.name {
            Some(name) => format!("{} {}", self.keyword(), crate::syntax::spelled(name)),
            None => format!("{} on line {}", self.keyword(), self.source().line),
        }
    }

    fn verdict(&self) -> &'static str {
        match self.standing {
            Standing::Holds => "holds",
            Standing::Fails => "fails",
            _ => "unknown",
        }
    }

    /// The verdict with its grounds, on one line.
    pub fn summary(&self, detail: Detail) -> String {
        let verdict = match self.standing {
            Standing::Holds => paint(GOOD, "holds"),
            Standing::Fails => paint(BAD, "fails"),
            Standing::Vacuous => paint(BAD, "vacuous"),
            _ => paint(DOUBTFUL, "unknown"),
        };
        match (&self.reason, self.needs.as_deref(), self.standing) {
            (Some(reason), ..) => format!("{verdict} ({reason})"),
            (_, Some([]), _) => format!("{verdict}, whatever the rules"),
            (_, Some(needs), Standing::Holds) => {
                format!("{verdict}, by {}", named(self.rules, needs, detail))
            }
            (_, Some(needs), _) => format!(
                "{verdict}, ruled out by {}",
                named(self.rules, needs, detail)
            ),
            _ => verdict,
        }
    }

    /// The word, or how far the search for one got.
    pub fn details(&self, detail: Detail) -> String {
        let noun = match self.question.kind {
            QuestionKind::Assertion => "counterexample",
            QuestionKind::Scenario => "example",
        };
        let is_finite = self.rules.words == crate::model::logic::Words::Finite;
        match (self.word, self.standing, self.searched_length) {
            (Some((word, is_shortest)), ..) => {
                let article = match (is_shortest, self.question.kind) {
                    (true, _) => "A shortest",
                    (_, QuestionKind::Assertion) => "A",
                    _ => "An",
                };
                let table = model(self.rules, word, detail).briefly();
                format!("{article} {noun} has {}:\n\n{table}", size(word))
            }
            (_, Standing::Unknown, length @ 1..) if is_finite => {
                format!("There is no {noun} up to length {length}.\n")
            }
            _ => String::new(),
        }
    }

    /// Its line. Below it, an example takes one more, and a counterexample is shown in full.
    pub fn text(&self, detail: Detail) -> String {
        let mut text = format!("{}: {}\n", self.title(), self.summary(detail));
        let details = match (self.word, self.standing, detail) {
            (Some((word, _)), Standing::Holds, Detail::Abridged) => {
                model(self.rules, word, detail).line()
            }
            _ => self.details(detail),
        };
        for line in details.lines() {
            let _ = writeln!(text, "{}{line}", if line.is_empty() { "" } else { "  " });
        }
        text
    }

    pub fn json(&self) -> ClaimJson<'a> {
        let StatementJson {
            file, line, text, ..
        } = self.source();
        ClaimJson {
            name: self.question.name.as_deref(),
            kind: self.keyword(),
            verdict: self.verdict(),
            file,
            line,
            text,
            word: self.word.map(|(word, _)| WordJson::new(self.rules, word)),
            needs: (self.needs.as_ref()).map(|needs| StatementJson::all(self.rules, needs)),
            reason: self.reason.clone(),
        }
    }
}
