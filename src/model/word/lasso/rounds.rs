//! Ultimately periodic sets of rounds.
//!
//! The natural numbers are cut into pieces, each periodic in its own way, so a change in round
//! 10¹⁸ costs no more than one in round 1. A piece that is empty or full says so, and so does a set.

use std::rc::Rc;

use super::integers::{INFINITY, Int, ceiling, product};
use super::periodic::Periodic;
use crate::base::budget::{Budget, Stop};
use crate::model::word::space::Operation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rounds {
    Constant(bool),
    /// The first piece starts at 0, and each ends where the next one starts.
    Mixed(Rc<[Piece]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    start: Int,
    members: Periodic,
}

impl Piece {
    fn constant(start: Int, value: bool) -> Self {
        let members = Periodic::constant(value);
        Self { start, members }
    }
}

/// Each piece with its end.
fn with_ends(pieces: &[Piece]) -> impl DoubleEndedIterator<Item = (&Piece, Int)> {
    let end = |index: usize| pieces.get(index + 1).map_or(INFINITY, |next| next.start);
    (0..pieces.len()).map(move |index| (&pieces[index], end(index)))
}

impl Rounds {
    pub const NONE: Self = Self::Constant(false);
    pub const ALL: Self = Self::Constant(true);

    /// The starts must begin at 0 and never fall.
    fn of_pieces(pieces: &[Piece]) -> Self {
        let mut merged: Vec<Piece> = Vec::with_capacity(pieces.len());
        for (piece, end) in with_ends(pieces).filter(|(piece, end)| piece.start < *end) {
            let value = piece.members.contains(piece.start);
            let piece = match piece.members.seek(piece.start, 1, !value) {
                Some(change) if change < end => piece.clone(),
                _ => Piece::constant(piece.start, value),
            };
            if (merged.last()).is_none_or(|last| last.members != piece.members) {
                merged.push(piece);
            }
        }
        match merged[0].members.as_constant() {
            Some(value) if merged.len() == 1 => Self::Constant(value),
            _ => Self::Mixed(merged.into()),
        }
    }

    fn pieces(&self) -> Rc<[Piece]> {
        match self {
            Self::Constant(value) => [Piece::constant(0, *value)].into(),
            Self::Mixed(pieces) => pieces.clone(),
        }
    }

    /// These rounds, which are given in increasing order.
    pub fn listed(rounds: impl IntoIterator<Item = Int>) -> Self {
        let mut pieces = vec![Piece::constant(0, false)];
        for round in rounds {
            pieces.push(Piece::constant(round, true));
            pieces.push(Piece::constant(round + 1, false));
        }
        Self::of_pieces(&pieces)
    }

    /// The rounds i with `offset + slope·i ≥ 0`.
    pub fn not_negative(offset: Int, slope: Int) -> Self {
        let at_first = offset >= 0;
        let change = match at_first {
            true if slope < 0 => offset / -slope + 1,
            false if slope > 0 => ceiling(-offset, slope),
            _ => return Self::Constant(at_first),
        };
        let pieces = [(0, at_first), (change, !at_first)];
        Self::Mixed((pieces.map(|(start, value)| Piece::constant(start, value))).into())
    }

    /// The rounds i with `offset + slope·i = 0`.
    pub fn zero(offset: Int, slope: Int) -> Self {
        match slope {
            0 => Self::Constant(offset == 0),
            _ if offset % slope == 0 && offset / slope <= 0 => Self::listed([-offset / slope]),
            _ => Self::NONE,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Constant(false))
    }

    pub fn contains(&self, round: Int) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Mixed(pieces) => {
                let next = pieces.partition_point(|piece| piece.start <= round);
                pieces[next - 1].members.contains(round)
            }
        }
    }

    /// The round from which the set is periodic, and its period.
    pub fn tail(&self) -> (Int, Int) {
        match self {
            Self::Constant(_) => (0, 1),
            Self::Mixed(pieces) => {
                let last = &pieces[pieces.len() - 1];
                (last.start, last.members.period())
            }
        }
    }

    pub fn least(&self) -> Option<Int> {
        match self {
            Self::Constant(value) => value.then_some(0),
            Self::Mixed(pieces) => {
                let least = |piece: &Piece| piece.members.seek(piece.start, 1, true);
                pieces.iter().find_map(least)
            }
        }
    }

    /// [`INFINITY`] for an infinite set.
    pub fn greatest(&self) -> Option<Int> {
        match self {
            Self::Constant(value) => value.then_some(INFINITY),
            Self::Mixed(pieces) => with_ends(pieces).rev().find_map(|(piece, end)| {
                let greatest = piece.members.seek(end - 1, -1, true)?;
                Some(if end == INFINITY { end } else { greatest })
            }),
        }
    }

    pub fn complement(&self) -> Self {
        let complement = |piece: &Piece| Piece {
            start: piece.start,
            members: piece.members.complement(),
        };
        match self {
            Self::Constant(value) => Self::Constant(!value),
            Self::Mixed(pieces) => Self::Mixed(pieces.iter().map(complement).collect()),
        }
    }

    #[inline]
    pub fn combine(
        &self,
        operation: Operation,
        other: &Self,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let follow = |set: &Self, outside: bool, inside: bool| match (outside, inside) {
            (false, true) => set.clone(),
            (true, false) => set.complement(),
            _ => Self::Constant(inside),
        };
        let apply = |a, b| operation.apply(a, b);
        Ok(match (self, other) {
            (&Self::Constant(a), &Self::Constant(b)) => Self::Constant(apply(a, b)),
            (&Self::Constant(a), _) => follow(other, apply(a, false), apply(a, true)),
            (_, &Self::Constant(b)) => follow(self, apply(false, b), apply(true, b)),
            (Self::Mixed(a), Self::Mixed(b)) => Self::overlay(a, operation, b, budget)?,
        })
    }

    fn overlay(
        a: &[Piece],
        operation: Operation,
        b: &[Piece],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.spend(8 * (a.len() + b.len()))?;
        let mut pieces = Vec::with_capacity(a.len() + b.len());
        let (mut a, mut b) = (with_ends(a).peekable(), with_ends(b).peekable());
        while let (Some(&(left, left_end)), Some(&(right, right_end))) = (a.peek(), b.peek()) {
            pieces.push(Piece {
                start: left.start.max(right.start),
                members: left.members.combine(operation, &right.members, budget)?,
            });
            a.next_if(|_| left_end <= right_end);
            b.next_if(|_| right_end <= left_end);
        }
        Ok(Self::of_pieces(&pieces))
    }

    /// Joins halves, so that many small sets don't each pay for one large one.
    pub fn union(sets: &[Self], budget: &Budget) -> Result<Self, Stop> {
        match sets {
            [] => Ok(Self::NONE),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = sets.split_at(sets.len() / 2);
                let left = Self::union(left, budget)?;
                left.combine(Operation::Or, &Self::union(right, budget)?, budget)
            }
        }
    }

    /// The k ≥ 0 for which `first + stride·k` is a member, where `first ≥ 0` and `stride > 0`.
    pub fn along(&self, first: Int, stride: Int, budget: &Budget) -> Result<Self, Stop> {
        let Self::Mixed(pieces) = self else {
            return Ok(self.clone());
        };
        let pieces = pieces.iter().map(|piece| {
            Ok(Piece {
                start: ceiling(piece.start - first, stride).max(0),
                members: piece.members.along(first, stride, budget)?,
            })
        });
        Ok(Self::of_pieces(&pieces.collect::<Result<Vec<_>, Stop>>()?))
    }

    /// The rounds `first + stride·k` for the members k, where `first ≥ 0` and `stride > 0`.
    pub fn spread(&self, first: Int, stride: Int, budget: &Budget) -> Result<Self, Stop> {
        if self.is_empty() || (first, stride) == (0, 1) {
            return Ok(self.clone());
        }
        let mut pieces = vec![Piece::constant(0, false)];
        for piece in self.pieces().iter() {
            pieces.push(Piece {
                // Starting at a multiple of the stride lets sets with one stride share their cuts.
                start: product(first / stride + piece.start, stride)?,
                members: piece.members.spread(first, stride, budget)?,
            });
        }
        Ok(Self::of_pieces(&pieces))
    }
}
