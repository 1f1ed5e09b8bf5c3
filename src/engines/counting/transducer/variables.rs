//! A good order for the bits of a position, and reading positions back from their levels.

use crate::base::bdd::Level;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::Proximity;
use crate::model::logic::PredicateId;
use crate::model::wda::{Bit, BitId, Condition, Place, Wda};
use crate::proof::counting::variables::{FRAME, Variables};

/// The bits that the items read. A new bit follows the last known bit of its item, which keeps
/// related bits together. Steps go first, since they decide the size of the relation.
pub fn bit_order(wda: &Wda, budget: &Budget) -> Result<Vec<BitId>, Stop> {
    let (steps, others): (Vec<_>, Vec<_>) = (wda.conditions())
        .filter(|condition| !condition.follows_class())
        .partition(|condition| matches!(condition, Condition::Step(_)));
    let mut proximity = Proximity::default();
    for condition in steps.into_iter().chain(others) {
        let support = wda.circuit.support(condition.gates());
        budget.spend(10 * support.len())?;
        let bits = support.iter().map(|&(bit, _)| bit);
        let bits: Vec<_> = bits.filter(|bit| !FRAME.contains(bit)).collect();
        proximity.place(&bits, |bit| {
            !matches!(wda.bits[bit.index()], Bit::Letter(_))
        });
    }
    Ok(proximity.order())
}

impl Variables {
    /// The bits that have a level, which letters don't, in their order.
    pub fn bits(&self) -> Vec<BitId> {
        let mut bits: Vec<_> = self.indices.keys().copied().collect();
        bits.sort_unstable();
        bits
    }

    /// The level for the side of this rank, whose last variable is at `deepest`.
    pub fn side_level(&self, rank: usize, deepest: Option<Level>) -> Level {
        // Below `same`, whose branches are then those of a diagram's root.
        deepest.unwrap_or(0) + 2 + rank as Level
    }

    pub fn stands_for_several(&self, letter: PredicateId) -> bool {
        self.has_shared_code && self.letters.last() == Some(&letter)
    }

    /// The letter of the position at which exactly these levels are true.
    pub fn letter_at(&self, levels: &[Level]) -> PredicateId {
        let digits = self.code_levels(Place::Here);
        let code = digits.fold(0, |code, level| {
            2 * code + usize::from(levels.binary_search(&level).is_ok())
        });
        self.letters[code]
    }
}
