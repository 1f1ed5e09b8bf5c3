//! Finite words: searches from the two ends take turns, until they meet or one is complete.

use fixedbitset::FixedBitSet;

use super::closure::{Closure, outermost};
use super::machine::{Machine, Spot};
use super::relation::Direction::{self, Backward, Forward};
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::engines::symbolic::run::Run;
use crate::proof::induction::Reason;

pub struct Search {
    /// By direction.
    closures: [Closure; 2],
    /// A run of one position, if there is one.
    alone: Option<FixedBitSet>,
    /// A state that both searches reach.
    meeting: Option<Bdd>,
    /// The search that had the last turn.
    latest: Direction,
}

impl Search {
    pub fn new(machine: &mut Machine) -> Result<Self, Stop> {
        let alone = machine.find_move(Spot::ALONE, Forward, [Bdd::TRUE; 2], Bdd::TRUE)?;
        let mut closure = |spot, way| -> Result<Closure, Stop> {
            let start = machine.image(spot, way, Bdd::TRUE, Bdd::TRUE)?;
            Ok(Closure::new(way, start, Bdd::TRUE))
        };
        Ok(Self {
            closures: [
                closure(Spot::START, Forward)?,
                closure(Spot::END, Backward)?,
            ],
            alone: alone.map(|only| only.bits),
            meeting: None,
            latest: Forward,
        })
    }

    /// Whether there is a run. If one search is complete, it has been compared with the other's start.
    pub fn advance(&mut self, machine: &mut Machine, way: Direction) -> Result<bool, Stop> {
        self.latest = way;
        let (closures, mine, other) = (&mut self.closures, way as usize, 1 - way as usize);
        while self.alone.is_none() {
            machine.tidy(closures.iter().flat_map(Closure::roots))?;
            self.meeting = machine.pick([closures[mine].frontier(), closures[other].reached])?;
            if self.meeting.is_some() || !closures[mine].grow(machine)? {
                return Ok(self.meeting.is_some());
            }
        }
        Ok(true)
    }

    /// The states of the search that is complete.
    pub fn invariant(&self) -> (Reason, Bdd) {
        let reason = [Reason::Unreachable, Reason::Misses(None)][self.latest as usize];
        (reason, self.closures[self.latest as usize].reached)
    }

    pub fn into_run(self, machine: &mut Machine) -> Result<Run, Stop> {
        let run = |positions| Run {
            positions,
            loop_start: None,
        };
        let Some(meeting) = self.meeting else {
            return Ok(run(self.alone.into_iter().collect()));
        };
        let [forward, backward] = self.closures;
        let kept: Vec<_> = backward.roots().chain([meeting]).collect();
        let (mut positions, state) = forward.retrace(machine, meeting, &kept)?;
        positions.push(outermost(machine, Spot::START, state)?);
        positions.reverse();
        let (rest, state) = backward.retrace(machine, meeting, &[])?;
        positions.extend(rest);
        positions.push(outermost(machine, Spot::END, state)?);
        Ok(run(positions))
    }
}
