//! The beginning of a run, in legs that each end at a goal.

use fixedbitset::FixedBitSet;

use super::Cube;
use super::oracle::Position;
use crate::base::budget::{Budget, Stop};

const BLOCK: usize = u64::BITS as usize;
/// A long path is searched for a loop only now and then, so that a leg costs constant time.
const BLOCKS_SEARCHED_PER_LEG: usize = 64;

pub struct Path {
    positions: Vec<Position>,
    leg_starts: Vec<usize>,
    /// By goal, the positions that meet it.
    visits: Vec<Vec<usize>>,
    /// For each block of positions and each obligation, a mask of those that meet it.
    meets: Vec<Vec<u64>>,
    legs_unsearched: usize,
}

impl Path {
    pub fn new(goal_count: usize) -> Self {
        Self {
            positions: Vec::new(),
            leg_starts: Vec::new(),
            visits: vec![Vec::new(); goal_count],
            meets: Vec::new(),
            legs_unsearched: 0,
        }
    }

    /// What the next position must meet, unless it is the first.
    pub fn owed(&self) -> Option<&Cube> {
        Some(&self.positions.last()?.owes)
    }

    pub fn extend(&mut self, leg: Vec<Position>) {
        self.leg_starts.push(self.positions.len());
        for position in leg {
            let index = self.positions.len();
            if self.meets.len() <= index / BLOCK {
                self.meets.push(vec![0; position.meets.len()]);
            }
            for obligation in position.meets.ones() {
                self.meets[index / BLOCK][obligation] |= 1 << (index % BLOCK);
            }
            for goal in position.goals.ones() {
                self.visits[goal].push(index);
            }
            self.positions.push(position);
        }
    }

    /// Takes back the last leg, if there is one.
    pub fn retreat(&mut self) -> bool {
        let Some(start) = self.leg_starts.pop() else {
            return false;
        };
        for (index, position) in (start..).zip(self.positions.drain(start..)) {
            for obligation in position.meets.ones() {
                self.meets[index / BLOCK][obligation] &= !(1 << (index % BLOCK));
            }
            for goal in position.goals.ones() {
                self.visits[goal].pop();
            }
        }
        true
    }

    pub fn most_overdue_goal(&self) -> usize {
        let goals = 0..self.visits.len();
        let overdue = goals.min_by_key(|&goal| self.visits[goal].last());
        overdue.expect("a system has a goal")
    }

    /// The latest position that can follow the last one, and from which on every goal is met.
    pub fn loop_start(&mut self, budget: &Budget) -> Result<Option<usize>, Stop> {
        self.legs_unsearched += 1;
        if self.legs_unsearched * BLOCKS_SEARCHED_PER_LEG < self.meets.len() {
            return Ok(None);
        }
        self.legs_unsearched = 0;
        let latest = self.visits[self.most_overdue_goal()].last();
        let (Some(owed), Some(&latest)) = (self.owed(), latest) else {
            return Ok(None);
        };
        budget.spend(self.meets.len() + self.visits.len())?;
        let mut candidates = u64::MAX >> (BLOCK - 1 - latest % BLOCK);
        for (block, meets) in self.meets[..=latest / BLOCK].iter().enumerate().rev() {
            let fitting = owed.iter().try_fold(candidates, |left, &obligation| {
                Some(left & meets[obligation]).filter(|&left| left != 0)
            });
            if let Some(fitting) = fitting {
                return Ok(Some(block * BLOCK + fitting.ilog2() as usize));
            }
            candidates = u64::MAX;
        }
        Ok(None)
    }

    pub fn take_bits(&mut self) -> Vec<FixedBitSet> {
        let positions = self.positions.drain(..);
        positions.map(|position| position.bits).collect()
    }
}
