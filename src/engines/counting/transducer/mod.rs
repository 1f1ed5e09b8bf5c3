//! What the search does to the transducer before it explores that, and how it moves through it.

mod constraints;
mod moves;
mod variables;

pub use moves::Moves;
pub use variables::bit_order;

use crate::base::bdd::{Bdd, Level};
use crate::base::budget::Stop;
use crate::model::logic::Words;
use crate::model::wda::{Place, Wda};
use crate::proof::counting::signature::{Signature, Signatures};
use crate::proof::counting::transducer::{Transducer, tightened};

/// Limits on the search for positions that lead nowhere. It only saves work later.
const MOST_ROUNDS: [usize; 2] = [200, 30];
const LARGEST_LIVE_SET: usize = 20_000;

impl Transducer {
    /// The transducer for just some items of its automaton. Diagrams keep their meaning.
    pub fn with_only(self, wda: &Wda, is_kept: impl Fn(usize) -> bool) -> Result<Self, Stop> {
        let mut transducer = Self::of_items(self.bdds, self.variables, wda, is_kept)?;
        transducer.prune(wda.words)?;
        Ok(transducer)
    }

    /// Drops positions that lead nowhere, and constraints that say nothing new. Returns the sets
    /// that the live positions were cut down to.
    pub fn prune(&mut self, words: Words) -> Result<Vec<Bdd>, Stop> {
        let cuts = self.leading_on(words)?;
        let live = cuts.last().copied().unwrap_or(self.live);
        self.live = tightened(&mut self.bdds, &self.constraints, live)?;
        let constraints = std::mem::take(&mut self.constraints);
        self.constraints = constraints::reduced(&mut self.bdds, constraints, self.live)?;
        Ok(cuts)
    }

    /// Ever smaller sets, each with all positions that can end a finite word or go on for ever.
    fn leading_on(&mut self, words: Words) -> Result<Vec<Bdd>, Stop> {
        let mut set = [Bdd::FALSE, self.live][words as usize];
        let mut sets = Vec::new();
        for _ in 0..MOST_ROUNDS[words as usize] {
            let updated = self.leading_to(set)?;
            if updated == set {
                return Ok(if words == Words::Finite {
                    vec![set]
                } else {
                    sets
                });
            }
            set = updated;
            // A least fixpoint that is cut short misses positions; a greatest one doesn't.
            sets.extend((words == Words::Infinite).then_some(set));
            if self.bdds.size(set)? > LARGEST_LIVE_SET {
                break;
            }
        }
        Ok(sets)
    }

    /// The positions whose signature is this one, or dominates it.
    pub fn fitting(&mut self, signature: &Signature, all: &Signatures) -> Result<Bdd, Stop> {
        let absent = |side| signature.has(side) == all.offers.has(side);
        let burdens: Vec<_> = self.burdens().filter(|&(side, _)| absent(side)).collect();
        (self.bdds).all(burdens.into_iter().map(|(_, burden)| !burden))
    }

    /// The live positions that can follow one of the set.
    pub fn after(&mut self, set: Bdd) -> Result<Bdd, Stop> {
        let next = self.forward.apply(&mut self.bdds, set)?;
        let next = self.bdds.shift(next, -1)?;
        self.bdds.and(next, self.live)
    }

    /// The positions of the set that can be followed by the one at which these levels are true.
    pub fn before(&mut self, set: Bdd, next: &[Level]) -> Result<Bdd, Stop> {
        let levels = self.variables.levels(Place::Here);
        let literals = levels.map(|level| (level + 1, next.binary_search(&level).is_ok()));
        let next = self.bdds.cube(literals)?;
        let pairs = self.bdds.and(set, next)?;
        self.backward.apply(&mut self.bdds, pairs)
    }
}
