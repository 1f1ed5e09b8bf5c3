//! Infinite words: the Emerson–Lei fixpoint of the states that can meet every goal for ever.
//!
//! It is far cheaper on the reachable states for some systems, and far cheaper than finding those
//! for others. So the two searches take turns.

use fixedbitset::FixedBitSet;

use super::closure::{Closure, outermost};
use super::machine::{Machine, Spot};
use super::relation::Direction::{self, Backward, Forward};
use crate::bdd::Bdd;
use crate::budget::Stop;
use crate::symbolic::run::Run;

pub struct Search {
    start: Bdd,
    /// The search for the reachable states, until it is complete.
    reachable: Option<Closure>,
    /// It holds every state of every run.
    alive: Bdd,
    goal: usize,
    towards_goal: Option<Closure>,
    /// How many goals in a row have removed nothing.
    unchanged: usize,
}

impl Search {
    pub fn new(machine: &mut Machine) -> Result<Self, Stop> {
        machine.prepare_goals()?;
        let start = machine.image(Spot::START, Forward, Bdd::TRUE, Bdd::TRUE)?;
        Ok(Self {
            start,
            reachable: Some(Closure::new(Forward, start, Bdd::TRUE)),
            alive: Bdd::TRUE,
            goal: 0,
            towards_goal: None,
            unchanged: 0,
        })
    }

    /// Whether there is a run. The search forward cannot tell.
    pub fn advance(&mut self, machine: &mut Machine, way: Direction) -> Result<Option<bool>, Stop> {
        if way == Forward {
            return self.keep_reachable(machine).map(|()| None);
        }
        self.keep_fair(machine)?;
        Ok(Some(!machine.bdds.implies(self.start, !self.alive)?))
    }

    pub fn into_run(self, machine: &mut Machine) -> Result<Run, Stop> {
        let state = machine.pick([self.start, self.alive])?;
        lasso(machine, state.expect("a start is alive"), self.alive)
    }

    fn tidy(&self, machine: &mut Machine) -> Result<(), Stop> {
        let searches = self.reachable.iter().chain(&self.towards_goal);
        machine.tidy(
            searches
                .flat_map(Closure::roots)
                .chain([self.start, self.alive]),
        )
    }

    fn keep_reachable(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        while let Some(reachable) = &mut self.reachable {
            reachable.forget_rings();
            if !reachable.grow(machine)? {
                self.alive = machine.bdds.and(self.alive, reachable.reached)?;
                (self.reachable, self.towards_goal, self.unchanged) = (None, None, 0);
            }
            self.tidy(machine)?;
        }
        Ok(())
    }

    /// Removes states that cannot reach some goal, until there are none or no start is left.
    fn keep_fair(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        while self.unchanged < machine.goals.len() {
            self.tidy(machine)?;
            let Some(search) = &mut self.towards_goal else {
                if machine.bdds.implies(self.start, !self.alive)? {
                    break;
                }
                // A long dead end goes in linear time like this, and in quadratic time by goals.
                let going_on = before(machine, Bdd::TRUE, self.alive)?;
                if going_on == self.alive {
                    let at_goal = before(machine, machine.goals[self.goal], self.alive)?;
                    self.towards_goal = Some(Closure::new(Backward, at_goal, self.alive));
                } else {
                    (self.alive, self.unchanged) = (going_on, 0);
                }
                continue;
            };
            search.forget_rings();
            if search.reached == self.alive {
                self.unchanged += 1;
            } else if search.grow(machine)? {
                continue;
            } else {
                (self.alive, self.unchanged) = (search.reached, 0);
            }
            (self.goal, self.towards_goal) = ((self.goal + 1) % machine.goals.len(), None);
        }
        Ok(())
    }
}

/// The living states from which one move meets the goal and stays alive.
fn before(machine: &mut Machine, goal: Bdd, alive: Bdd) -> Result<Bdd, Stop> {
    let image = machine.image(Spot::MIDDLE, Backward, alive, goal)?;
    machine.bdds.and(image, alive)
}

/// Meets every goal, and tries to return. If it can't, it is in a later component, and tries there.
fn lasso(machine: &mut Machine, state: Bdd, alive: Bdd) -> Result<Run, Stop> {
    let mut walk = Walk {
        positions: vec![outermost(machine, Spot::START, state)?],
        state,
        home: state,
        alive,
    };
    loop {
        let loop_start = walk.positions.len();
        walk.home = walk.state;
        for goal in machine.goals.clone() {
            let mut round = walk.positions[loop_start..].iter();
            if !round.any(|position| machine.meets(position, goal)) {
                let at_goal = before(machine, goal, alive)?;
                walk.head_for(machine, at_goal)?;
                let found = machine.find_move(Spot::MIDDLE, Forward, [walk.state, alive], goal)?;
                let found = found.expect("every living state can reach every goal");
                walk.positions.push(found.bits);
                walk.state = found.state;
            }
        }
        if walk.head_for(machine, walk.home)? {
            return Ok(Run {
                positions: walk.positions,
                loop_start: Some(loop_start),
            });
        }
    }
}

struct Walk {
    positions: Vec<FixedBitSet>,
    state: Bdd,
    /// The state at which the loop is meant to begin.
    home: Bdd,
    alive: Bdd,
}

impl Walk {
    /// Goes to the nearest target. If none can be reached, it goes as far away as it can.
    fn head_for(&mut self, machine: &mut Machine, targets: Bdd) -> Result<bool, Stop> {
        let mut search = Closure::new(Forward, self.state, self.alive);
        let mut arrival = machine.pick([self.state, targets])?;
        while arrival.is_none() && search.grow(machine)? {
            machine.tidy(search.roots().chain([self.home, targets]))?;
            arrival = machine.pick([search.frontier(), targets])?;
        }
        let farthest = machine.pick([search.frontier(), Bdd::TRUE])?;
        self.state = arrival.or(farthest).expect("no ring is empty");
        let (positions, _) = search.retrace(machine, self.state, &[self.home, self.state])?;
        self.positions.extend(positions.into_iter().rev());
        Ok(arrival.is_some())
    }
}
