//! The looks and marks that a translation has made so far.

use rustc_hash::FxHashMap;

use crate::model::wda::Operator::Owed;
use crate::model::wda::{Direction, Gate, Look, Operator, Scope};

#[derive(Default)]
pub struct Looks {
    /// `None` if looks become conditions.
    pub kept: Option<Vec<Look>>,
    /// Whether to leave out what the looks imply.
    pub is_lean: bool,
    pub known: FxHashMap<(Scope, Operator), Gate>,
    pub marks: FxHashMap<(Direction, Gate), Gate>,
}

impl Looks {
    pub fn are_kept(&self) -> bool {
        self.kept.is_some()
    }

    /// A debt is no mere definition, so each statement must have its own.
    pub fn forget_debts(&mut self) {
        if !self.are_kept() && !self.known.is_empty() {
            self.known
                .retain(|(_, operator), _| !matches!(operator, Owed { .. }));
        }
    }
}
