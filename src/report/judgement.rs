//! Whether a given word is a model, and if not, what breaks.

use serde::Serialize;

use super::model::{positions, with_sets};
use super::{
    Detail, RunJson, StatementJson, WordJson, counted, listed, printable, size, statements,
};
use crate::logic::{Problem, Words};
use crate::questions::Membership;
use crate::syntax::word::WrittenWord;
use crate::word::{Flaw, Position, Word};

pub(super) const MOST_POSITIONS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Judgement<'a> {
    pub problem: &'a Problem,
    pub written: &'a WrittenWord,
    pub membership: &'a Membership,
}

#[derive(Debug, Serialize)]
#[serde(tag = "verdict")]
pub enum JudgementJson<'a> {
    #[serde(rename = "model")]
    Model {
        /// Only if sets were searched for.
        #[serde(flatten)]
        found: Option<WordJson<'a>>,
    },
    #[serde(rename = "model")]
    Accepted {
        #[serde(flatten)]
        word: WordJson<'a>,
        #[serde(flatten)]
        run: RunJson<'a>,
    },
    #[serde(rename = "not a model")]
    NotModel {
        reason: String,
        statements: Vec<StatementJson<'a>>,
        positions: Vec<Position>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        rows: Vec<u32>,
    },
    #[serde(rename = "unknown")]
    Unknown { reason: &'static str },
}

impl<'a> JudgementJson<'a> {
    pub(super) fn not_model(
        reason: String,
        statements: Vec<StatementJson<'a>>,
        positions: &[Position],
        written: &WrittenWord,
    ) -> Self {
        let row = |&position: &Position| written.rows.get(position as usize).copied();
        Self::NotModel {
            reason,
            statements,
            positions: positions.iter().map(|position| position + 1).collect(),
            rows: positions.iter().filter_map(row).collect(),
        }
    }
}

/// The statements that a word breaks, and the positions at which it does.
pub fn blamed(membership: &Membership) -> (&[usize], &[Position]) {
    match membership {
        Membership::Broken {
            statement,
            positions,
        } => (std::slice::from_ref(statement), positions),
        Membership::NoSets {
            statements,
            positions,
        } => (statements, positions),
        _ => (&[], &[]),
    }
}

/// Why a word is not known to be a model: a sentence without its full stop.
pub fn objection(problem: &Problem, membership: &Membership) -> String {
    let (statements, positions) = blamed(membership);
    let numbers = Vec::from_iter(positions.iter().map(|position| position + 1));
    let place = match numbers.len() {
        0 => String::new(),
        1 => format!(" at position {}", numbers[0]),
        _ => format!(" at positions {}", listed(&numbers, MOST_POSITIONS)),
    };
    match (membership, statements.len()) {
        (Membership::Model(_), _) => String::new(),
        (Membership::Unknown, _) => Membership::WHY_UNKNOWN.to_owned(),
        (Membership::Broken { .. }, _) => format!("This statement is false{place}"),
        (Membership::NoSets { .. }, 0) => "No choice of sets makes it one".to_owned(),
        (Membership::NoSets { .. }, 1) => {
            format!("No choice of sets satisfies this statement{place}")
        }
        (Membership::NoSets { .. }, count) => {
            format!("No choice of sets satisfies these {count} statements together{place}")
        }
        (Membership::Flawed(flaw), _) => match *flaw {
            Flaw::FiniteSet(set) => format!(
                "The set `{}` must be infinite, but has no position in the loop",
                problem.name(set)
            ),
            Flaw::ShouldBe(Words::Finite) => "The word must be finite".to_owned(),
            Flaw::ShouldBe(Words::Infinite) => "The word must be infinite".to_owned(),
            Flaw::Empty => "The word is empty".to_owned(),
            Flaw::Malformed => "The word does not fit the declarations".to_owned(),
        },
    }
}

impl<'a> Judgement<'a> {
    /// The lines below the headline.
    pub fn details(&self, detail: Detail) -> String {
        let (problem, written) = (self.problem, self.written);
        match (self.membership, self.found()) {
            (_, Some(word)) => {
                let table = with_sets(problem, word, written, detail);
                format!("Every statement holds with these sets:\n\n{table}")
            }
            (Membership::Model(word), _) => format!(
                "The word has {}, and satisfies {}.\n",
                size(word),
                match problem.statements.len() {
                    1 => "the statement".to_owned(),
                    count => format!("all {}", counted(count, "statement")),
                }
            ),
            (Membership::Unknown, _) => "Giving the sets in the word decides it.\n".to_owned(),
            _ => self.failure(detail),
        }
    }

    fn failure(&self, detail: Detail) -> String {
        let (blamed_statements, blamed_positions) = blamed(self.membership);
        let excerpt = statements(self.problem, blamed_statements, detail);
        let sentence = printable(&objection(self.problem, self.membership));
        let mut text = sentence + if excerpt.is_empty() { ".\n" } else { ":\n" } + &excerpt;
        let shown = &blamed_positions[..blamed_positions.len().min(detail.most(MOST_POSITIONS))];
        if !shown.is_empty() {
            text += &format!("\n{}", positions(self.problem, self.written, shown, detail));
        }
        text
    }

    /// The word with the sets that the search chose.
    fn found(&self) -> Option<&'a Word> {
        let was_open = !self.written.has_sets && self.problem.sets().next().is_some();
        match self.membership {
            Membership::Model(word) if was_open => Some(word),
            _ => None,
        }
    }

    pub fn json(&self) -> JudgementJson<'a> {
        let (statements, positions) = blamed(self.membership);
        match self.membership {
            Membership::Model(_) => JudgementJson::Model {
                found: self.found().map(|word| WordJson::new(self.problem, word)),
            },
            Membership::Unknown => JudgementJson::Unknown {
                reason: Membership::WHY_UNKNOWN,
            },
            _ => JudgementJson::not_model(
                objection(self.problem, self.membership),
                StatementJson::all(self.problem, statements),
                positions,
                self.written,
            ),
        }
    }
}
