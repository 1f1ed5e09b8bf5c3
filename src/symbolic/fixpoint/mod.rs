//! The search for a run by fixpoints over decision diagrams.
//!
//! A *state* lies between two positions, and says which obligations the second must meet. A
//! position is a move from one state to the next.

mod closure;
mod finite;
mod infinite;
mod latches;
mod machine;
mod order;
mod relation;

use machine::Machine;
use relation::Direction;

use super::run::Run;
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::logic::Words;

pub struct Fixpoint<'a> {
    machine: Machine<'a>,
    /// `None` until the machine is built.
    search: Option<Search>,
    /// The two directions alternate.
    turns: u32,
}

enum Search {
    Finite(finite::Search),
    Infinite(infinite::Search),
}

impl<'a> Fixpoint<'a> {
    pub fn new(system: System, budget: &'a Budget) -> Result<Self, Stop> {
        Ok(Self {
            machine: Machine::new(system, budget)?,
            search: None,
            turns: 0,
        })
    }

    /// Takes a turn, and tells whether there is a run once that is known.
    pub fn advance(&mut self) -> Result<Option<bool>, Stop> {
        let way = [Direction::Backward, Direction::Forward][self.turns as usize % 2];
        let search = &mut self.search;
        let outcome = self.machine.take_turn(|machine| {
            let search = match search {
                Some(search) => search,
                None => search.insert(match machine.words() {
                    Words::Finite => Search::Finite(finite::Search::new(machine)?),
                    Words::Infinite => Search::Infinite(infinite::Search::new(machine)?),
                }),
            };
            match search {
                Search::Finite(search) => search.advance(machine, way).map(Some),
                Search::Infinite(search) => search.advance(machine, way),
            }
        })?;
        self.turns += 1;
        Ok(outcome.flatten())
    }

    /// The run that [`Self::advance`] has announced.
    pub fn into_run(mut self) -> Result<Run, Stop> {
        match self.search.expect("a search has ended") {
            Search::Finite(search) => search.into_run(&mut self.machine),
            Search::Infinite(search) => search.into_run(&mut self.machine),
        }
    }
}
