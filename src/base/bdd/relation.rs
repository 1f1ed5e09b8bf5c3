//! A conjunction that is kept in pieces, with each variable quantified after its last use.

use rustc_hash::FxHashSet;

use super::{Bdd, Bdds, Level};
use crate::base::budget::Stop;

const LARGEST_PIECE: usize = 2000;

/// The same conjunction in fewer pieces. Neighbours are merged while they stay small.
pub fn clustered(bdds: &mut Bdds, parts: Vec<Bdd>) -> Result<Vec<Bdd>, Stop> {
    let mut open = parts;
    let mut closed = Vec::new();
    while open.len() > 1 {
        let mut merged = Vec::new();
        for pair in open.chunks(2) {
            let both = bdds.all(pair.iter().copied())?;
            if pair.len() == 1 || bdds.size(both)? <= LARGEST_PIECE {
                merged.push(both);
            } else {
                closed.push(pair[0]);
                merged.push(pair[1]);
            }
        }
        open = merged;
    }
    closed.extend(open);
    Ok(closed)
}

pub struct Relation {
    /// Each piece, with the levels that no later one reads.
    pieces: Vec<(Bdd, Bdd)>,
}

impl Relation {
    pub fn new(
        bdds: &mut Bdds,
        pieces: &[Bdd],
        quantified: impl Iterator<Item = Level>,
    ) -> Result<Self, Stop> {
        let mut unread: FxHashSet<Level> = quantified.collect();
        let mut scheduled = Vec::new();
        for &piece in pieces.iter().skip(1).rev() {
            let mut levels = bdds.support(piece)?;
            levels.retain(|level| unread.remove(level));
            scheduled.push((piece, bdds.levels(levels)?));
        }
        let first = pieces.first().copied().unwrap_or(Bdd::TRUE);
        scheduled.push((first, bdds.levels(unread)?));
        scheduled.reverse();
        Ok(Self { pieces: scheduled })
    }

    /// The diagrams that it needs.
    pub fn roots(&self) -> impl Iterator<Item = Bdd> {
        self.pieces
            .iter()
            .flat_map(|&(piece, levels)| [piece, levels])
    }

    /// `set`, and what [`Self::apply`] has made of it after each piece.
    pub fn products(&self, bdds: &mut Bdds, set: Bdd) -> Result<Vec<Bdd>, Stop> {
        let mut products = vec![set];
        for (index, &(piece, levels)) in self.pieces.iter().enumerate() {
            products.push(bdds.and_exists(products[index], piece, levels)?);
        }
        Ok(products)
    }

    /// `∃ quantified. set ∧ pieces`
    pub fn apply(&self, bdds: &mut Bdds, set: Bdd) -> Result<Bdd, Stop> {
        let mut pieces = self.pieces.iter();
        pieces.try_fold(set, |set, &(piece, levels)| {
            bdds.and_exists(set, piece, levels)
        })
    }
}
