//! Whether a word, with its sets as given, is a model.

use super::Word;
use crate::budget::{Budget, Stop};
use crate::logic::Problem;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evaluation {
    Model,
}

pub fn evaluate(_: &Problem, _: &Word, _: &Budget) -> Result<Evaluation, Stop> {
    Err(Stop::Cancelled)
}
