//! From where a rule without variables looks at the word.

use crate::model::logic::{FormulaId, Scope, Var};

/// The current position.
#[derive(Clone, Copy)]
pub struct Present {
    pub var: Var,
    /// What operators move along.
    pub scope: Scope,
    /// It is known to be the first position of this scope, and so of `scope`.
    pub start: Option<Scope>,
    /// Whether an operator has moved it, here or further out.
    pub has_moved: bool,
}

impl Present {
    pub const FIRST: Self = Self {
        var: Var::X,
        scope: Scope::Word,
        start: Some(Scope::Word),
        has_moved: false,
    };

    pub fn moved_to(self, var: Var) -> Self {
        Self {
            var,
            start: None,
            has_moved: true,
            ..self
        }
    }
}

/// An `eventually`, an `always`, or one of their mirror images, but for its direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sweep {
    pub is_universal: bool,
    pub scope: Scope,
    pub var: Var,
    pub body: FormulaId,
}
