//! A verdict with all that supports it: the model, the contradiction, or what was established.

use std::fmt::{self, Display};

use serde::Serialize;

use super::style::{BAD, DOUBTFUL, FAINT, GOOD, STRONG, paint};
use super::{Detail, RunJson, StatementJson, WordJson, model, printable, size, statements};
use crate::base::budget::Stop;
use crate::engines::EngineName;
use crate::model::automata::RunTable;
use crate::model::logic::{Expectation, Problem, Words};
use crate::solve::questions::Automaton;
use crate::solve::{Refutation, Undecided, Verdict};

#[derive(Clone, Copy, Debug)]
pub struct Answer<'a> {
    pub problem: &'a Problem,
    /// The automaton whose formula the problem is.
    pub automaton: Option<&'a Automaton>,
    /// Its run on the model.
    pub run: Option<&'a RunTable>,
    pub verdict: &'a Verdict,
    /// How far the bounded search got.
    pub searched_length: usize,
}

#[derive(Debug, Serialize)]
#[serde(tag = "verdict", rename_all = "lowercase")]
pub enum AnswerJson<'a> {
    Sat {
        #[serde(flatten)]
        model: WordJson<'a>,
        #[serde(flatten)]
        run: Option<RunJson<'a>>,
        shortest: bool,
        engine: &'static str,
    },
    Unsat {
        core: Vec<StatementJson<'a>>,
        core_minimal: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        accepts_empty_word: Option<bool>,
        why: &'a [String],
        engine: &'static str,
    },
    Unknown {
        reason: String,
        searched_length: usize,
    },
    Error {
        reason: String,
    },
}

/// Only Ctrl-C cancels a whole run.
pub fn stop_reason(stop: Stop) -> String {
    match stop {
        Stop::Cancelled => "interrupted".to_owned(),
        _ => stop.to_string(),
    }
}

pub fn undecided_reason(undecided: Undecided) -> String {
    match undecided {
        Undecided::Stopped(stop) => stop_reason(stop),
        _ => undecided.to_string(),
    }
}

impl<'a> Answer<'a> {
    /// The engine that decided.
    pub fn engine(&self) -> Option<EngineName> {
        match self.verdict {
            Verdict::Sat { engine, .. } | Verdict::Unsat(Refutation { engine, .. }) => {
                Some(*engine)
            }
            _ => None,
        }
    }

    /// `sat`, `unsat`, or `unknown` and its reason, without a newline.
    pub fn headline(&self) -> String {
        match self.verdict {
            Verdict::Sat { .. } => paint(GOOD, "sat"),
            Verdict::Unsat(_) => paint(BAD, "unsat"),
            Verdict::Unknown(undecided) => {
                let reason = undecided_reason(*undecided);
                format!("{}: {reason}", paint(DOUBTFUL, "unknown"))
            }
            Verdict::SelfCheckFailed(fault) => format!("internal error: {}", printable(fault)),
        }
    }

    /// `None` without a verdict.
    pub fn found(&self) -> Option<Expectation> {
        self.verdict.found()
    }

    /// A line that says so, if the verdict contradicts the file's `expect`.
    pub fn mismatch(&self) -> Option<String> {
        let expected = self
            .problem
            .expect
            .filter(|&expected| self.found().is_some_and(|found| found != expected))?;
        Some(format!(
            "{} {} says `expect {}`, but is {}\n",
            paint(BAD, "mismatch:"),
            printable(&self.problem.sources[0].name),
            expected.name(),
            self.headline(),
        ))
    }

    /// The lines below the headline.
    pub fn details(&self, detail: Detail) -> impl Display {
        fmt::from_fn(move |out| match self.verdict {
            Verdict::Sat {
                model: word,
                shortest,
                ..
            } => {
                let kind = match *shortest && !word.is_infinite() {
                    true => "A shortest model",
                    false => "A model",
                };
                let table = model(self.vocabulary(), word, detail).with_run(self.run);
                write!(out, "{kind} has {}:\n\n{table}", size(word))
            }
            Verdict::Unsat(refutation) => {
                if self.automaton.is_some_and(Automaton::accepts_empty_word) {
                    writeln!(
                        out,
                        "The automaton accepts only the empty word, which is not a model."
                    )?;
                }
                out.write_str(&self.contradiction(refutation, detail))
            }
            Verdict::Unknown(undecided) => {
                write!(out, "{}{}", self.established(), advice(*undecided))
            }
            Verdict::SelfCheckFailed(_) => Ok(()),
        })
    }

    /// The problem over which to show words.
    pub fn vocabulary(&self) -> &'a Problem {
        self.automaton
            .map_or(self.problem, |automaton| &automaton.vocabulary)
    }

    fn contradiction(&self, refutation: &Refutation, detail: Detail) -> String {
        let core = &refutation.core;
        let mut text = statements(self.problem, core, detail);
        if !text.is_empty() {
            let heading = match (core.len(), refutation.core_is_minimal) {
                (1, _) => "This statement has no model:".to_owned(),
                (count, true) => {
                    format!("These {count} statements contradict each other, and each is needed:")
                }
                (count, false) => format!("These {count} statements contradict each other:"),
            };
            text = format!("{heading}\n{text}");
            if core.len() > 1 && !refutation.core_is_minimal {
                let doubt = "Fewer may be enough: --core makes the set minimal, given the time.";
                text += &(paint(FAINT, doubt) + "\n");
            }
        }
        if !refutation.why.is_empty() {
            let why = Vec::from_iter(refutation.why.iter().map(|line| printable(line)));
            text += &format!("{} {}\n", paint(STRONG, "Why:"), why.join("\n     "));
        }
        text
    }

    fn established(&self) -> String {
        match (self.searched_length, self.problem.words) {
            (0, _) => String::new(),
            (length, Words::Finite) => format!("There is no model up to length {length}.\n"),
            (length, Words::Infinite) => {
                format!(
                    "No model is among the simple lassos of up to {length} positions, whose ids stay for ever or for one round.\n"
                )
            }
        }
    }

    pub fn json(&self) -> AnswerJson<'a> {
        match self.verdict {
            Verdict::Sat {
                model,
                engine,
                shortest,
            } => AnswerJson::Sat {
                model: WordJson::new(self.vocabulary(), model),
                run: self.run.map(RunJson::new),
                shortest: *shortest,
                engine: engine.name(),
            },
            Verdict::Unsat(refutation) => AnswerJson::Unsat {
                core: StatementJson::all(self.problem, &refutation.core),
                core_minimal: refutation.core_is_minimal,
                accepts_empty_word: self.automaton.map(Automaton::accepts_empty_word),
                why: &refutation.why,
                engine: refutation.engine.name(),
            },
            Verdict::Unknown(undecided) => AnswerJson::Unknown {
                reason: undecided_reason(*undecided),
                searched_length: self.searched_length,
            },
            Verdict::SelfCheckFailed(fault) => AnswerJson::Error {
                reason: format!("internal error: {fault}"),
            },
        }
    }
}

fn advice(undecided: Undecided) -> String {
    let advice = match undecided {
        Undecided::Stopped(Stop::Timeout) => "A longer --timeout may decide it.\n",
        Undecided::Stopped(Stop::Memory) => "A larger --memory may decide it.\n",
        Undecided::Stopped(_) => "",
        Undecided::MaxLength => "A longer model may exist.\n",
        Undecided::Exhausted(Some(tried)) => return tried.to_string(),
        Undecided::Exhausted(None) => {
            "This engine can't prove what needs the order inside an id: try --engine auto.\n"
        }
    };
    advice.to_owned()
}
