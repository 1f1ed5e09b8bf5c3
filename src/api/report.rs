//! What the results of all commands have in common.

use std::fmt::Display;

use serde::Serialize;

/// The result of a command.
///
/// It displays as the command's text, with colours under `{:#}`, and serialises as its JSON.
pub trait Report: Display + Serialize {
    /// How it ended.
    fn status(&self) -> Status;
}

/// How a command ended. Of several, the greatest stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// Decided as expected; a model; the property holds.
    Success,
    /// A contradicted `expect`; not a model; a counterexample; a bad certificate.
    Negative,
    /// The call or its input is wrong.
    BadInput,
    /// There is no answer.
    Unknown,
    /// A self-check failed.
    Bug,
}

impl Status {
    /// Within one file, what is known to be wrong outweighs what is unknown.
    pub(super) fn of_both(one: Option<bool>, other: Option<bool>) -> Self {
        match (one, other) {
            (Some(false), _) | (_, Some(false)) => Self::Negative,
            _ => Self::of(one.and(other)),
        }
    }

    pub(super) fn of(holds: Option<bool>) -> Self {
        holds.map_or(Self::Unknown, |holds| {
            if holds { Self::Success } else { Self::Negative }
        })
    }
}

/// An object with the key `file` in front.
#[derive(Serialize)]
pub(super) struct OfFile<'a, T> {
    file: &'a str,
    #[serde(flatten)]
    rest: T,
}

impl<'a, T> OfFile<'a, T> {
    pub fn new(file: &'a str, rest: T) -> Self {
        Self { file, rest }
    }
}

/// The text with its control characters escaped, so that it can't act on a terminal.
pub fn printable(text: &str) -> String {
    crate::present::report::printable(text)
}
