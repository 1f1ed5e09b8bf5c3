//! A lasso through states that can all meet every goal for ever.
//!
//! It meets every goal, and tries to return. If it can't, it is in a later component, and tries there.

use fixedbitset::FixedBitSet;

use super::closure::{Closure, outermost};
use super::machine::{Machine, Spot};
use super::relation::Direction::Forward;
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::engines::symbolic::run::Run;

pub struct Walk {
    positions: Vec<FixedBitSet>,
    state: Bdd,
    alive: Bdd,
    /// The position and the state at which the loop is meant to begin.
    loop_start: usize,
    home: Bdd,
    /// The goals that the loop has yet to meet, the next one last.
    unmet: Vec<Bdd>,
    /// The search from `state`, and the states that it looks for.
    leg: Option<(Closure, Bdd)>,
}

impl Walk {
    pub fn new(machine: &mut Machine, state: Bdd, alive: Bdd) -> Result<Self, Stop> {
        Ok(Self {
            positions: vec![outermost(machine, Spot::START, state)?],
            state,
            alive,
            loop_start: 1,
            home: state,
            unmet: machine.goals.iter().copied().rev().collect(),
            leg: None,
        })
    }

    /// Takes a turn at the way to the next goal, or home.
    pub fn advance(&mut self, machine: &mut Machine) -> Result<Option<Run>, Stop> {
        let Some(arrival) = machine.take_turn(|machine| self.explore(machine))? else {
            return Ok(None);
        };
        let (search, _) = self.leg.take().expect("a leg was explored");
        let farthest = machine.pick([search.frontier(), Bdd::TRUE])?;
        self.state = arrival.or(farthest).expect("no ring is empty");
        let (mut leg, _) = search.retrace(machine, self.state, &[self.home, self.state])?;
        leg.reverse();
        if let Some(goal) = self.unmet.pop() {
            let found = machine.find_move(Spot::MIDDLE, Forward, [self.state, self.alive], goal)?;
            let found = found.expect("every living state can reach every goal");
            leg.push(found.bits);
            self.state = found.state;
            (self.unmet).retain(|&goal| !leg.iter().any(|position| machine.meets(position, goal)));
            self.positions.extend(leg);
            return Ok(None);
        }
        self.positions.extend(leg);
        if arrival.is_some() {
            return Ok(Some(Run {
                positions: std::mem::take(&mut self.positions),
                loop_start: Some(self.loop_start),
            }));
        }
        (self.loop_start, self.home) = (self.positions.len(), self.state);
        self.unmet = machine.goals.iter().copied().rev().collect();
        Ok(None)
    }

    /// The nearest target, if one can be reached.
    fn explore(&mut self, machine: &mut Machine) -> Result<Option<Bdd>, Stop> {
        let (search, targets) = match &mut self.leg {
            Some(leg) => leg,
            None => {
                let targets = match self.unmet.last() {
                    Some(&goal) => machine.before(goal, self.alive)?,
                    None => self.home,
                };
                let search = Closure::new(Forward, self.state, self.alive);
                self.leg.insert((search, targets))
            }
        };
        loop {
            machine.tidy(search.roots().chain([self.home, *targets]))?;
            let arrival = machine.pick([search.frontier(), *targets])?;
            if arrival.is_some() || !search.grow(machine)? {
                return Ok(arrival);
            }
        }
    }
}
