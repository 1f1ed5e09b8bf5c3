//! Breadth-first search over sets of states. A stop leaves a search as it was, ready to go on.

use fixedbitset::FixedBitSet;

use super::machine::{Machine, Spot};
use super::relation::Direction;
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;

pub struct Closure {
    way: Direction,
    within: Bdd,
    pub reached: Bdd,
    /// Each state of a ring is one move from a state of the ring before.
    rings: Vec<Bdd>,
}

impl Closure {
    /// A search from `start` that never leaves `within`.
    pub fn new(way: Direction, start: Bdd, within: Bdd) -> Self {
        Self {
            way,
            within,
            reached: start,
            rings: vec![start],
        }
    }

    pub fn frontier(&self) -> Bdd {
        self.rings[self.rings.len() - 1]
    }

    pub fn roots(&self) -> impl Iterator<Item = Bdd> {
        (self.rings.iter().copied()).chain([self.within, self.reached])
    }

    /// Adds a ring, unless nothing new is left.
    pub fn grow(&mut self, machine: &mut Machine) -> Result<bool, Stop> {
        let image = machine.image(Spot::MIDDLE, self.way, self.frontier(), Bdd::TRUE)?;
        let bdds = &mut machine.bdds;
        let image = bdds.and(image, self.within)?;
        let new = bdds.and(image, !self.reached)?;
        if new.is_false() {
            return Ok(false);
        }
        let exact = new == image || bdds.size(new)? <= bdds.size(image)?;
        self.reached = bdds.or(self.reached, image)?;
        self.rings.push(if exact { new } else { image });
        Ok(true)
    }

    /// Saves memory in a search that will not be retraced.
    pub fn forget_rings(&mut self) {
        self.rings.drain(..self.rings.len() - 1);
    }

    /// The positions on a way from a reached state back to the start, in that order, and the state
    /// in which the way ends. The caller's diagrams in `kept` stay valid.
    pub fn retrace(
        &self,
        machine: &mut Machine,
        mut state: Bdd,
        kept: &[Bdd],
    ) -> Result<(Vec<FixedBitSet>, Bdd), Stop> {
        let mut distance = self.rings.len() - 1;
        while machine.pick([self.rings[distance], state])?.is_none() {
            distance -= 1;
        }
        let back = match self.way {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
        let mut positions = Vec::new();
        for &ring in self.rings[..distance].iter().rev() {
            machine.tidy(self.roots().chain([state]).chain(kept.iter().copied()))?;
            let found = machine.find_move(Spot::MIDDLE, back, [state, ring], Bdd::TRUE)?;
            let found = found.expect("each ring lies next to the one before");
            positions.push(found.bits);
            state = found.state;
        }
        Ok((positions, state))
    }
}

/// The position at an end of the word that lies next to `state`, which must have one.
pub fn outermost(machine: &mut Machine, spot: Spot, state: Bdd) -> Result<FixedBitSet, Stop> {
    let way = match spot.first {
        true => Direction::Backward,
        false => Direction::Forward,
    };
    let found = machine.find_move(spot, way, [state, Bdd::TRUE], Bdd::TRUE)?;
    Ok(found.expect("the search began at this state").bits)
}
