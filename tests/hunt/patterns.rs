//! Statements of the common shapes.

use crate::formula::Formula::{self, Const, Equal, Letters, Precedes, SameValue};
use crate::formula::Var::{X, Y};
use crate::formula::{Mask, exists, forall};

/// How the values of two positions must compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Same,
    Different,
    Free,
}

impl Link {
    pub const ALL: [Self; 3] = [Self::Same, Self::Different, Self::Free];

    /// As it follows a letter in an automaton's file.
    pub fn profile(self) -> &'static str {
        match self {
            Self::Same => " same",
            Self::Different => " different",
            Self::Free => "",
        }
    }

    pub fn formula(self) -> Formula {
        match self {
            Self::Same => SameValue,
            Self::Different => !SameValue,
            Self::Free => Const(true),
        }
    }
}

pub fn no_pair(pair: Formula) -> Formula {
    forall(X, forall(Y, !pair))
}

pub fn each_has(needy: Formula, witness: Formula) -> Formula {
    forall(X, needy.implies(exists(Y, witness)))
}

pub fn followed_by(letters: Mask, choices: &[(Mask, Link)]) -> Formula {
    let choices = choices
        .iter()
        .map(|&(next, link)| Letters(next, Y) & link.formula());
    let allowed = choices.fold(Const(false), |all, choice| all | choice);
    forall(
        X,
        forall(Y, (Precedes(X) & Letters(letters, X)).implies(allowed)),
    )
}

pub fn key(a: Mask) -> Formula {
    no_pair(Letters(a, X) & Letters(a, Y) & SameValue & !Equal)
}

pub fn inclusion(a: Mask, b: Mask) -> Formula {
    each_has(Letters(a, X), SameValue & Letters(b, Y))
}

pub fn denial(a: Mask, b: Mask) -> Formula {
    no_pair(Letters(a, X) & Letters(b, Y) & SameValue)
}

pub fn one_value(a: Mask) -> Formula {
    no_pair(Letters(a, X) & Letters(a, Y) & !SameValue)
}

pub fn at_most_one(a: Mask) -> Formula {
    no_pair(Letters(a, X) & Letters(a, Y) & !Equal)
}

pub fn occurs(a: Mask) -> Formula {
    exists(X, Letters(a, X))
}
