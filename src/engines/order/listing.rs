//! From the diagram of the moves to a list of them, and from a listed move back to a position.

use rustc_hash::FxHashMap;

use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::model::wda::BitId;
use crate::proof::order::Listing;
use crate::proof::order::net::{END, Move, Moves, START};
use crate::translate::vass::{System, read_number};

/// What a move reads.
pub struct Position {
    /// Its index among the letters.
    pub letter: usize,
    pub bits: Vec<BitId>,
}

impl Listing {
    /// `None` if there are more moves than `limit`.
    pub fn of_moves(
        system: &mut System,
        moves: Bdd,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<(Self, Moves)>, Stop> {
        let mut listing = Self::new(system);
        let Self {
            states,
            counters,
            levels,
        } = &mut listing;
        let mut all = levels.concat();
        all.sort_unstable();
        let moves = system.hide(moves, &[])?;
        let count = system.bdds.count(moves, &all)?;
        if count > limit {
            return Ok(None);
        }
        budget.spend(count * (40 + all.len()))?;
        let mut list = Vec::new();
        let mut values = vec![false; system.layout.len as usize];
        system
            .bdds
            .for_each_solution(moves, &all, &mut values, &mut |values| {
                let [from, take, to, put] = levels.each_ref().map(|levels| {
                    Vec::from_iter(levels.iter().map(|&level| values[level as usize]))
                });
                let mut state = |bits: Vec<bool>, edge| {
                    if bits[0] {
                        states.insert_full(bits).0 as u32
                    } else {
                        edge
                    }
                };
                let mut counter =
                    |bits: Vec<bool>| bits[0].then(|| counters.insert_full(bits).0 as u32);
                list.push(Move {
                    from: state(from, START),
                    to: state(to, END),
                    take: counter(take),
                    put: counter(put),
                    stays: false,
                    fair: Vec::new(),
                });
            })?;
        if !system.fairness.is_empty() {
            let variants = list.iter().map(|step| listing.with_fairness(system, step));
            list = variants.collect::<Result<Vec<_>, _>>()?.concat();
        }
        let mut moves = listing.moves(system, list);
        moves.list = without_twins(moves.list, &moves.is_lossy);
        Ok(Some((listing, moves)))
    }

    /// The letters, sets and class messages with which a position can make the move.
    fn positions(&self, system: &mut System, step: &Move) -> Result<Bdd, Stop> {
        let cube = system.bdds.cube(self.literals(step))?;
        let mut positions = system.bdds.and(system.positions, cube)?;
        for &set in &step.fair {
            positions = system
                .bdds
                .and(positions, system.fairness[set as usize].condition)?;
        }
        Ok(positions)
    }

    /// The move once for each way to meet many fairness sets, until all that it can meet are met. A run
    /// that makes the move infinitely often can take these in turns.
    fn with_fairness(&self, system: &mut System, step: &Move) -> Result<Vec<Move>, Stop> {
        let (positions, sets) = (self.positions(system, step)?, system.fairness.len() as u32);
        let mut variants: Vec<Move> = Vec::new();
        for seed in 0..sets {
            if variants.iter().any(|variant| variant.fair.contains(&seed)) {
                continue;
            }
            let mut left = system
                .bdds
                .and(positions, system.fairness[seed as usize].condition)?;
            if left.is_false() {
                continue;
            }
            let mut fair = Vec::new();
            for set in 0..sets {
                let meeting = system
                    .bdds
                    .and(left, system.fairness[set as usize].condition)?;
                if !meeting.is_false() {
                    left = meeting;
                    fair.push(set);
                }
            }
            variants.push(Move {
                fair,
                ..step.clone()
            });
        }
        if variants.is_empty() {
            variants.push(step.clone());
        }
        Ok(variants)
    }

    pub fn position(&self, system: &mut System, step: &Move) -> Result<Position, Stop> {
        let positions = self.positions(system, step)?;
        let ones = system
            .bdds
            .least(positions)
            .expect("a listed move has a position");
        let holds = |level| ones.binary_search(&level).is_ok();
        let locals = system.layout.locals.iter();
        Ok(Position {
            letter: read_number(&system.layout.letter, holds),
            bits: locals
                .filter(|local| holds(*local.1))
                .map(|local| *local.0)
                .collect(),
        })
    }
}

/// Leaves out a move that ends a class, if another is the same but for leaving it on a lossy counter.
fn without_twins(list: Vec<Move>, is_lossy: &[bool]) -> Vec<Move> {
    let mut keeping: FxHashMap<_, Vec<Vec<u32>>> = FxHashMap::default();
    for step in list
        .iter()
        .filter(|step| step.put.is_some_and(|counter| is_lossy[counter as usize]))
    {
        keeping
            .entry((step.from, step.take, step.to))
            .or_default()
            .push(step.fair.clone());
    }
    let has_twin = |step: &Move| {
        let mut twins = keeping
            .get(&(step.from, step.take, step.to))
            .into_iter()
            .flatten();
        step.put.is_none() && twins.any(|fair| step.fair.iter().all(|set| fair.contains(set)))
    };
    list.into_iter().filter(|step| !has_twin(step)).collect()
}
