//! The models after the first.

use std::fmt::{self, Display};

use super::{Detail, model, size, undecided_reason};
use crate::model::logic::Problem;
use crate::model::word::Word;
use crate::solve::Undecided;
use crate::solve::questions::Remainder;

pub fn numbered(problem: &Problem, word: &Word, number: usize, detail: Detail) -> impl Display {
    fmt::from_fn(move |out| {
        write!(
            out,
            "\nModel {number} has {}:\n\n{}",
            size(word),
            model(problem, word, detail)
        )
    })
}

/// What to say after the last model.
pub fn closing(remainder: Remainder) -> String {
    match remainder {
        Remainder::Unexplored => String::new(),
        Remainder::Empty => "\nThere are no other models.\n".to_owned(),
        Remainder::NoLassoWithin(length) => {
            format!("\nThe search for lassos found no other model up to length {length}.\n")
        }
        Remainder::Unknown(Undecided::MaxLength) => {
            "\nThere are no other models within the maximum length.\n".to_owned()
        }
        Remainder::Unknown(undecided) => format!(
            "\nNo other model was found: {}.\n",
            undecided_reason(undecided)
        ),
    }
}
