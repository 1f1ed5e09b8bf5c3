//! Infinite words: the Emerson–Lei fixpoint of the states that can meet every goal for ever.
//!
//! It is far cheaper on the reachable states for some systems, and far cheaper than finding those
//! for others. So the two searches take turns.

use super::closure::Closure;
use super::lasso::Walk;
use super::machine::{Machine, Spot};
use super::relation::Direction::{self, Backward, Forward};
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::proof::induction::Reason;

pub struct Search {
    start: Bdd,
    /// The search for the reachable states, until it is complete.
    reachable: Option<Closure>,
    /// It holds every state of every run.
    alive: Bdd,
    /// The sets that it was cut down to.
    pub history: Vec<(Reason, Bdd)>,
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
            history: Vec::new(),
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

    pub fn walk(&self, machine: &mut Machine) -> Result<Walk, Stop> {
        let state = machine.pick([self.start, self.alive])?;
        Walk::new(machine, state.expect("a start is alive"), self.alive)
    }

    fn tidy(&self, machine: &mut Machine) -> Result<(), Stop> {
        let searches = self.reachable.iter().chain(&self.towards_goal);
        machine.tidy(
            searches
                .flat_map(Closure::roots)
                .chain([self.start, self.alive])
                .chain(self.history.iter().map(|entry| entry.1)),
        )
    }

    fn keep_reachable(&mut self, machine: &mut Machine) -> Result<(), Stop> {
        while let Some(reachable) = &mut self.reachable {
            reachable.forget_rings();
            if !reachable.grow(machine)? {
                self.alive = machine.bdds.and(self.alive, reachable.reached)?;
                self.history.push((Reason::Unreachable, reachable.reached));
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
                let going_on = machine.before(Bdd::TRUE, self.alive)?;
                if going_on == self.alive {
                    let at_goal = machine.before(machine.goals[self.goal], self.alive)?;
                    self.towards_goal = Some(Closure::new(Backward, at_goal, self.alive));
                } else {
                    (self.alive, self.unchanged) = (going_on, 0);
                    self.history.push((Reason::Misses(None), going_on));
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
                self.history.push((machine.missing(self.goal), self.alive));
            }
            (self.goal, self.towards_goal) = ((self.goal + 1) % machine.goals.len(), None);
        }
        Ok(())
    }
}
