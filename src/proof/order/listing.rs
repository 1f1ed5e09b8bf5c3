//! The moves of the system as a list.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::net::{END, Move, Moves};
use crate::base::bdd::{Bdd, Level};
use crate::proof::{Checked, ensure};
use crate::translate::vass::{Role, System};

const ROLES: [Role; 4] = [Role::State, Role::Take, Role::NextState, Role::Put];

pub type Messages = IndexSet<Vec<bool>, FxBuildHasher>;

/// The bits behind each state and each counter.
pub struct Listing {
    /// The start and the end are both all zero, and their entries are never read.
    pub states: Messages,
    pub counters: Messages,
    /// Those of the state, what is taken, the next state and what is put.
    pub levels: [Vec<Level>; 4],
}

impl Listing {
    /// With only the start and the end.
    pub fn new(system: &System) -> Self {
        Self {
            states: Messages::from_iter([vec![false], Vec::new()]),
            counters: Messages::default(),
            levels: ROLES.map(|role| system.layout.levels(role)),
        }
    }

    /// These moves, with all that the system says of them.
    pub fn moves(&self, system: &System, mut list: Vec<Move>) -> Moves {
        let value = |f: Bdd, role: usize, bits: &[bool]| {
            let place = |level| self.levels[role].iter().position(|&other| other == level);
            system.bdds.value(f, |level| {
                place(level).is_some_and(|place| bits.get(place) == Some(&true))
            })
        };
        for step in &mut list {
            step.stays = value(system.stays, 0, &self.states[step.from as usize]);
        }
        Moves {
            words: system.words,
            list,
            states: self.states.len(),
            is_lossy: self
                .counters
                .iter()
                .map(|bits| value(system.may_end, 3, bits))
                .collect(),
            fairness: system
                .fairness
                .iter()
                .map(|fairness| fairness.scope)
                .collect(),
            holds: system.layout.holds,
        }
    }

    pub fn literals<'a>(&'a self, step: &Move) -> impl Iterator<Item = (Level, bool)> + use<'a> {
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

    /// Whether the list stands for all of `moves`, and for all fairness sets that they can meet.
    pub fn check(&self, system: &mut System, moves: Bdd, listed: &Moves) -> Checked {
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
