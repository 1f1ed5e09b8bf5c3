//! From the diagram of the moves to a list of them, and from a listed move back to a position.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::invalid::{Invalid, ensure};
use super::net::{END, Move, Moves, START};
use super::symbolic::{Role, System, read_number};
use crate::bdd::{Bdd, Level};
use crate::budget::{Budget, Stop};
use crate::wda::BitId;

const ROLES: [Role; 4] = [Role::State, Role::Take, Role::NextState, Role::Put];

type Messages = IndexSet<Vec<bool>, FxBuildHasher>;

/// The bits behind each state and each counter.
pub struct Listing {
    /// The start and the end are both all zero, and only the start has its real entry.
    states: Messages,
    counters: Messages,
    /// By entry of [`ROLES`].
    levels: [Vec<Level>; 4],
}

/// What a move reads.
pub struct Position {
    /// Its index among the letters.
    pub letter: usize,
    pub bits: Vec<BitId>,
}

impl Listing {
    /// `None` if there are more moves than `limit`.
    pub fn new(
        system: &mut System,
        moves: Bdd,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<(Self, Moves)>, Stop> {
        let levels = ROLES.map(|role| system.layout.levels(role));
        let mut all = levels.concat();
        all.sort_unstable();
        let moves = system.hide(moves, &[])?;
        let count = system.bdds.count(moves, &all)?;
        if count > limit {
            return Ok(None);
        }
        budget.spend(count * (40 + all.len()))?;
        let mut states = Messages::from_iter([vec![false; levels[0].len()], Vec::new()]);
        let (mut counters, mut list) = (Messages::default(), Vec::new());
        let mut is_lossy = Vec::new();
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
                    stays: system
                        .bdds
                        .value(system.stays, |level| values[level as usize]),
                    fair: Vec::new(),
                });
            })?;
        for bits in &counters {
            levels[3]
                .iter()
                .zip(bits)
                .for_each(|(&level, &bit)| values[level as usize] = bit);
            is_lossy.push(
                system
                    .bdds
                    .value(system.may_end, |level| values[level as usize]),
            );
        }
        let listing = Self {
            states,
            counters,
            levels,
        };
        if !system.fairness.is_empty() {
            let variants = list.iter().map(|step| listing.with_fairness(system, step));
            list = variants.collect::<Result<Vec<_>, _>>()?.concat();
        }
        let moves = Moves {
            words: system.words,
            list: without_twins(list, &is_lossy),
            states: listing.states.len(),
            is_lossy,
            fairness: system
                .fairness
                .iter()
                .map(|fairness| fairness.scope)
                .collect(),
            holds: system.layout.holds,
        };
        Ok(Some((listing, moves)))
    }

    fn literals<'a>(&'a self, step: &Move) -> impl Iterator<Item = (Level, bool)> + use<'a> {
        let state = |state| (state > END).then(|| &self.states[state as usize]);
        let counter =
            |counter: Option<u32>| counter.map(|counter| &self.counters[counter as usize]);
        let messages = [
            state(step.from),
            counter(step.take),
            state(step.to),
            counter(step.put),
        ];
        self.levels.iter().zip(messages).flat_map(|(levels, bits)| {
            (levels.iter().enumerate())
                .map(move |(index, &level)| (level, bits.is_some_and(|bits| bits[index])))
        })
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

    /// Whether the list stands for all of `moves`, and for all fairness sets that they can meet.
    pub fn check(&self, system: &mut System, moves: Bdd, listed: &Moves) -> Result<(), Invalid> {
        let mut cubes = Vec::new();
        for step in &listed.list {
            let mut cube = system.bdds.cube(self.literals(step))?;
            if step
                .put
                .is_some_and(|counter| listed.is_lossy[counter as usize])
            {
                let twin = system.bdds.cube(self.literals(&Move {
                    put: None,
                    ..step.clone()
                }))?;
                cube = system.bdds.or(cube, twin)?;
            }
            cubes.push(cube);
        }
        let sets = (0..system.fairness.len() as u32).map(Some);
        for set in [None].into_iter().chain(sets) {
            let steps = listed.list.iter().zip(&cubes);
            let meeting = steps.filter(|(step, _)| set.is_none_or(|set| step.fair.contains(&set)));
            let covered = system.bdds.any(meeting.map(|(_, &cube)| cube))?;
            let wanted = set.map_or(Bdd::TRUE, |set| system.fairness[set as usize].moves);
            let wanted = system.bdds.and(moves, wanted)?;
            ensure(
                system.bdds.implies(wanted, covered)?,
                "the list misses a move",
            )?;
        }
        Ok(())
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
