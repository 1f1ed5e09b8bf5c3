//! The search for a run by fixpoints over decision diagrams.
//!
//! A *state* lies between two positions, and says which obligations the second must meet. A
//! position is a move from one state to the next.

mod closure;
mod finite;
mod infinite;
mod lasso;
mod machine;
mod order;
mod relation;

use lasso::Walk;
use machine::{FIRST_TURN, Machine};
use relation::Direction;

use super::run::Run;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{Circuit, Gate};
use crate::model::logic::Words;
use crate::proof::induction::{Lemma, Reason, System};

pub struct Fixpoint<'a> {
    machine: Machine<'a>,
    /// `None` until the machine is built.
    search: Option<Search>,
    budget: &'a Budget,
    /// By direction, the work so far. The one with less goes next.
    clocks: [u64; 2],
    walk: Option<Walk>,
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
            budget,
            clocks: [0; 2],
            walk: None,
        })
    }

    /// Takes a turn, and tells whether there is a run once that is known.
    pub fn advance(&mut self) -> Result<Option<bool>, Stop> {
        let clock = |&way: &Direction| self.clocks[way as usize];
        let way = std::cmp::min_by_key(Direction::Backward, Direction::Forward, clock);
        let work_before = self.budget.work();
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
        let work = FIRST_TURN.max(self.budget.work() - work_before);
        self.clocks[way as usize] += work / self.discount();
        Ok(outcome.flatten())
    }

    /// How many times less the last turn's work should count, since it went so well.
    pub fn discount(&self) -> u64 {
        self.machine.discount
    }

    /// After [`Self::advance`] has found no run: lemmas that leave no first position, and the
    /// circuit of their gates.
    pub fn into_lemmas(self) -> Result<(Circuit, Vec<Lemma>), Stop> {
        match self.search.expect("a search has ended") {
            Search::Infinite(search) => self.machine.into_lemmas(&search.history),
            Search::Finite(search) => {
                let invariant = search.invariant();
                let (circuit, mut lemmas) = self.machine.into_lemmas(&[invariant])?;
                // No run ends within what can be reached.
                lemmas.extend((invariant.0 == Reason::Unreachable).then(|| Lemma {
                    reason: Reason::Misses(None),
                    excluded: vec![Gate::TRUE],
                }));
                Ok((circuit, lemmas))
            }
        }
    }

    /// Takes a turn at spelling out the run that [`Self::advance`] has announced.
    pub fn extract(&mut self) -> Result<Option<Run>, Stop> {
        let machine = &mut self.machine;
        match self.search.take() {
            Some(Search::Finite(search)) => return search.into_run(machine).map(Some),
            Some(Search::Infinite(search)) => self.walk = Some(search.walk(machine)?),
            None => {}
        }
        let walk = self.walk.as_mut().expect("a run was announced");
        walk.advance(machine)
    }
}
