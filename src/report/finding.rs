//! What a formula or an automaton makes of a given word. A formula has no run, and its part is in
//! [`Judgement`].

use super::judgement::MOST_POSITIONS;
use super::model::{positions, with_run};
use super::style::{BAD, DOUBTFUL, GOOD, paint};
use super::{Detail, Judgement, JudgementJson, RunJson, StatementJson, WordJson, statements};
use crate::input::{Finding, Loaded};
use crate::questions::{Acceptance, Membership};
use crate::syntax::word::WrittenWord;

#[derive(Clone, Copy, Debug)]
pub struct FindingReport<'a> {
    pub loaded: &'a Loaded,
    pub written: &'a WrittenWord,
    pub finding: &'a Finding,
}

impl<'a> FindingReport<'a> {
    fn judgement(&self, membership: &'a Membership) -> Judgement<'a> {
        Judgement {
            problem: &self.loaded.problem,
            written: self.written,
            membership,
        }
    }

    /// `model`, `not a model`, or `unknown` and its reason, without a newline.
    pub fn headline(&self) -> String {
        match (self.finding.is_model(), self.finding) {
            (Some(true), _) => paint(GOOD, "model"),
            (Some(false), _) => paint(BAD, "not a model"),
            (None, Finding::Formula(_)) => format!(
                "{}: {}",
                paint(DOUBTFUL, "unknown"),
                Membership::WHY_UNKNOWN
            ),
            (None, Finding::Automaton(_)) => format!(
                "{}: {}",
                paint(DOUBTFUL, "unknown"),
                Acceptance::WHY_UNKNOWN
            ),
        }
    }

    /// The lines below the headline.
    pub fn details(&self, detail: Detail) -> String {
        let (vocabulary, written) = (self.loaded.vocabulary(), self.written);
        match self.finding {
            Finding::Formula(membership) => self.judgement(membership).details(detail),
            Finding::Automaton(Acceptance::Accepted(word, run)) => {
                let table = with_run(vocabulary, word, Some(written), run, detail);
                format!("The automaton accepts the word by this run:\n\n{table}")
            }
            Finding::Automaton(Acceptance::Rejected(blame)) => {
                let excerpt = statements(&self.loaded.problem, &blame.statements, detail);
                let end = if excerpt.is_empty() { '.' } else { ':' };
                let mut text = format!("{}{end}\n{excerpt}", blame.why);
                let shown =
                    &blame.positions[..blame.positions.len().min(detail.most(MOST_POSITIONS))];
                if !shown.is_empty() {
                    text += &format!("\n{}", positions(vocabulary, written, shown, detail));
                }
                text
            }
            Finding::Automaton(Acceptance::Unknown) => String::new(),
        }
    }

    pub fn json(&self) -> JudgementJson<'a> {
        match self.finding {
            Finding::Formula(membership) => self.judgement(membership).json(),
            Finding::Automaton(Acceptance::Accepted(word, run)) => JudgementJson::Accepted {
                word: WordJson::new(self.loaded.vocabulary(), word),
                run: RunJson::new(run),
            },
            Finding::Automaton(Acceptance::Rejected(blame)) => JudgementJson::not_model(
                blame.why.to_string(),
                StatementJson::all(&self.loaded.problem, &blame.statements),
                &blame.positions,
                self.written,
            ),
            Finding::Automaton(Acceptance::Unknown) => JudgementJson::Unknown {
                reason: Acceptance::WHY_UNKNOWN,
            },
        }
    }
}
