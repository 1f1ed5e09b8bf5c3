//! Scans: facts about a position that take a pass along the word or along its class.
//!
//! Two variables cannot say them without sets. The evaluator makes the pass, and the engines get
//! [`without_scans`](super::without_scans) instead.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{FormulaId, Pattern, Var};

/// The positions that a constraint compares, or that an operator moves along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    /// Those with one value, for each value.
    Class,
    /// All of them.
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    Left,
    Right,
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ScanKind {
    /// From here on, in this direction, the first part holds until the second does.
    Until(Direction),
    /// The part holds at so many positions of the scope, at least 2: on one side, or else in all.
    AtLeast(u32, Option<Direction>),
    /// Here the scope stops being the beginning of a match, or ends without being a match. The parts
    /// are the pattern's conditions. A formula may only ask whether a scope has such a position.
    Mismatch(Arc<Pattern>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scan {
    pub kind: ScanKind,
    pub scope: Scope,
    /// The position in question, and the only variable that is free in the parts.
    pub var: Var,
    pub parts: Box<[FormulaId]>,
}

impl Scan {
    /// Whether it counts a whole scope, so that the order in it does not matter.
    pub fn is_total(&self) -> bool {
        matches!(self.kind, ScanKind::AtLeast(_, None))
    }
}
