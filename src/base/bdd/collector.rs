//! Collects the garbage of a long series of small operations, so that the tables stay in the
//! processor's caches.

use super::{Bdd, Bdds};
use crate::base::budget::Stop;

/// A collection is due at so many nodes more than twice those that the last one left.
const SPARE_NODES: usize = 20_000;

pub struct Collector {
    lasting: Vec<Bdd>,
    kept: usize,
}

impl Collector {
    /// Every diagram that exists now stays valid.
    pub fn new(bdds: &Bdds) -> Self {
        Self {
            lasting: bdds.everything(),
            kept: bdds.len(),
        }
    }

    /// If a collection is due, makes all later diagrams invalid but the roots, and returns true.
    pub fn tidy(
        &mut self,
        bdds: &mut Bdds,
        roots: impl Iterator<Item = Bdd>,
    ) -> Result<bool, Stop> {
        let is_due = bdds.len() > 2 * self.kept + SPARE_NODES;
        if is_due {
            bdds.collect(self.lasting.iter().copied().chain(roots))?;
            self.kept = bdds.len();
        }
        Ok(is_due)
    }
}
