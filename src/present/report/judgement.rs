//! Why a word is not a model of a formula, in a sentence.

use super::listed;
use super::model::MOST_POSITIONS;
use crate::model::logic::{Problem, Words};
use crate::model::word::{Flaw, Position};
use crate::solve::questions::Membership;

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
