//! What the evaluator needs from a word: sets of its positions, and a few operations on them.
//!
//! Finite words and lassos differ only here.

use fixedbitset::FixedBitSet;

use crate::base::budget::Stop;
use crate::model::logic::{PredicateId, Scan};

/// The number of positions to the left. On a lasso it can lie far beyond the slots.
pub type Position = u128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    And,
    AndNot,
    Or,
    Xor,
}

impl Operation {
    /// The operation that keeps what is inside its second operand, or else what is outside.
    pub fn keeping(inside: bool) -> Self {
        if inside { Self::And } else { Self::AndNot }
    }

    #[inline]
    pub fn apply(self, a: bool, b: bool) -> bool {
        match self {
            Self::And => a & b,
            Self::AndNot => a & !b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
        }
    }

    pub fn apply_to_all(self, bits: &mut FixedBitSet, other: &FixedBitSet) {
        match self {
            Self::And => bits.intersect_with(other),
            Self::AndNot => bits.difference_with(other),
            Self::Or => bits.union_with(other),
            Self::Xor => bits.symmetric_difference_with(other),
        }
    }
}

/// Where a witness may lie, two or more steps from its subject.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub left: bool,
    pub right: bool,
    /// Whether its value must equal the subject's, must differ, or doesn't matter.
    pub same_value: Option<bool>,
    /// Whether a witness with the subject's value must lie beyond its neighbour in the class.
    pub skips_class_neighbour: bool,
}

pub trait Space {
    /// A set of positions that is quick to combine with others.
    type Column: Clone;
    /// A set of positions whose cost is in proportion to its members.
    type Group: Clone;

    /// Roughly how much memory a column takes.
    fn column_bytes(&self) -> usize;

    fn constant(&self, value: bool) -> Self::Column;
    fn singleton(&self, position: Position) -> Self::Column;
    fn predicate(&self, predicate: PredicateId) -> Self::Column;
    fn last(&self) -> Self::Column;
    /// The positions whose successor has the same value.
    fn same_as_next(&self) -> Result<Self::Column, Stop>;
    /// The positions whose successor is in the column.
    fn before(&self, column: &Self::Column) -> Result<Self::Column, Stop>;
    /// The positions whose predecessor is in the column.
    fn after(&self, column: &Self::Column) -> Result<Self::Column, Stop>;
    /// The positions whose next (side 1) or previous (side -1) position of the class is in the column.
    fn linked(&self, side: i8, column: &Self::Column) -> Result<Self::Column, Stop>;
    /// Where the scan holds, given where its parts do.
    fn scan(&self, scan: &Scan, parts: &[&Self::Column]) -> Result<Self::Column, Stop>;
    fn negate(&self, column: &mut Self::Column);
    fn combine(
        &self,
        column: &mut Self::Column,
        operation: Operation,
        other: &Self::Column,
    ) -> Result<(), Stop>;
    fn is_empty(&self, column: &Self::Column) -> bool;
    fn least(&self, column: &Self::Column) -> Result<Option<Position>, Stop>;

    /// The members of the column, if it has any.
    fn group(&self, column: &Self::Column) -> Result<Option<Self::Group>, Stop>;
    /// The members of the group that are `inside` the column or else outside it, if there are any.
    fn filter(
        &self,
        group: &Self::Group,
        column: &Self::Column,
        inside: bool,
    ) -> Result<Option<Self::Group>, Stop>;
    /// Whether the group lies inside the column or outside it, unless it lies across.
    fn side(&self, group: &Self::Group, column: &Self::Column) -> Result<Option<bool>, Stop>;

    /// Adds to `found` the subjects, whose witness lies at this offset; at ±2, next in the class.
    fn mark_neighboured(
        &self,
        subjects: &Self::Column,
        _offset: i8,
        found: &mut Self::Column,
    ) -> Result<(), Stop> {
        self.combine(found, Operation::Or, subjects)
    }

    /// Adds to `found` the subjects that have one of the witnesses within reach.
    fn mark_reached(
        &self,
        subjects: &Self::Group,
        witnesses: &Self::Group,
        reach: Reach,
        found: &mut Self::Column,
    ) -> Result<(), Stop>;
}
