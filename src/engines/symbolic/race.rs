//! Lets the methods take turns, measured in work, until one has the answer.

use super::fixpoint::Fixpoint;
use super::induction::{Backward, Forward, Induction, Progress};
use super::persistence::Persistence;
use super::prepare::Prepared;
use super::run::Run;
use super::simulation::Simulation;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::Circuit;
use crate::model::logic::Words;
use crate::model::wda::Wda;
use crate::model::word::Word;
use crate::proof::induction::Lemma;
use crate::proof::induction::System;

/// These end soon unless they are about to win.
const DISCOUNT_FOR_BRIEF_SEARCHES: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Learns with a SAT solver which positions have no future. For many bits.
    Forward,
    /// Learns in the same way which have no past. It may end without an answer.
    Backward,
    /// Computes fixpoints with decision diagrams. For long runs.
    Fixpoint,
    /// Follows one run, and may end without an answer. For systems with no choices.
    Simulation,
    /// Like `Forward`, once all has settled that must settle. It only refutes.
    Tail,
}

impl Method {
    pub const ALL: [Self; 5] = [
        Self::Forward,
        Self::Fixpoint,
        Self::Backward,
        Self::Simulation,
        Self::Tail,
    ];

    /// The work that the first method has had when this one begins. Most automata need less, and
    /// never pay for setting the others up.
    fn delay(self) -> u64 {
        match self {
            Self::Forward => 0,
            Self::Simulation | Self::Tail => 200_000,
            Self::Fixpoint => 300_000,
            Self::Backward => 2_000_000,
        }
    }

    /// The higher, the smaller its share of the work.
    fn price(self) -> u64 {
        match self {
            Self::Forward | Self::Fixpoint | Self::Simulation | Self::Tail => 1,
            Self::Backward => 2,
        }
    }
}

pub enum Outcome {
    Word(Word),
    Nothing,
    /// Lemmas that leave no first position, and the system as it was before any simplification.
    Lemmas(Box<(System, Vec<Lemma>, Method)>),
}

enum Search<'a> {
    Induction(Box<dyn Induction + 'a>),
    Simulation(Box<Simulation>),
    Persistence(Box<Persistence>),
    /// With the lemmas that lead to the late positions.
    Tail(Box<Forward<'a>>, Vec<Lemma>),
    Fixpoint(Box<Fixpoint<'a>>),
    /// The fixpoints leave a run, but another method may still find one sooner.
    Extraction(Box<Fixpoint<'a>>),
}

impl Search<'_> {
    fn discount(&self) -> u64 {
        match self {
            Self::Induction(_) | Self::Tail(..) => 1,
            Self::Simulation(_) | Self::Persistence(_) => DISCOUNT_FOR_BRIEF_SEARCHES,
            Self::Fixpoint(search) | Self::Extraction(search) => search.discount(),
        }
    }
}

enum Turn<'a> {
    Again(Search<'a>),
    Won(Outcome),
    Out,
}

struct Runner<'a> {
    method: Method,
    /// The runner with the least goes next.
    clock: u64,
    search: Option<Search<'a>>,
}

struct Race<'a> {
    wda: &'a Wda,
    budget: &'a Budget,
    prepared: Prepared,
}

pub fn race(methods: &[Method], wda: &Wda, budget: &Budget) -> Result<Outcome, Stop> {
    let race = Race {
        wda,
        budget,
        prepared: Prepared::new(wda, budget)?,
    };
    let runners = methods.iter().map(|&method| Runner {
        method,
        clock: method.delay(),
        search: None,
    });
    let mut runners: Vec<_> = runners.collect();
    while let Some(index) = (0..runners.len()).min_by_key(|&index| runners[index].clock) {
        let (mut runner, work_before) = (runners.remove(index), budget.work());
        let turn = match runner.search.take() {
            Some(search) => race.advance(search, runner.method),
            None => race.begin(runner.method),
        };
        match turn {
            Ok(Turn::Won(finding)) => return Ok(finding),
            Ok(Turn::Again(search)) => {
                let work = budget.work() - work_before;
                runner.clock += runner.method.price() * work / search.discount();
                runner.search = Some(search);
                runners.insert(index, runner);
            }
            Ok(Turn::Out) => {}
            Err(Stop::TooLarge(_) | Stop::Memory) if !runners.is_empty() => budget.check()?,
            Err(stop) => return Err(stop),
        }
    }
    Ok(Outcome::Nothing)
}

impl<'a> Race<'a> {
    fn begin(&self, method: Method) -> Result<Turn<'a>, Stop> {
        let (system, budget) = (&self.prepared.simplified, self.budget);
        Ok(Turn::Again(match method {
            Method::Forward => Search::Induction(Box::new(Forward::new(system, budget)?)),
            Method::Backward => Search::Induction(Box::new(Backward::new(system, budget)?)),
            Method::Simulation => {
                Search::Simulation(Box::new(Simulation::new(system.clone(), budget)?))
            }
            Method::Tail if system.words == Words::Finite => return Ok(Turn::Out),
            Method::Tail => {
                Search::Persistence(Box::new(Persistence::new(system.clone(), budget)?))
            }
            Method::Fixpoint => Search::Fixpoint(Box::new(Fixpoint::new(system.clone(), budget)?)),
        }))
    }

    fn advance(&self, search: Search<'a>, method: Method) -> Result<Turn<'a>, Stop> {
        Ok(match search {
            Search::Induction(mut search) => match search.advance()? {
                Progress::Busy => Turn::Again(Search::Induction(search)),
                Progress::Idle => Turn::Out,
                Progress::Found(run) => self.spell(run)?,
                Progress::Refuted => self.refuted(search.into_lemmas(), method),
            },
            Search::Simulation(mut search) => match search.advance(self.budget)? {
                Progress::Busy => Turn::Again(Search::Simulation(search)),
                Progress::Found(run) => self.spell(run)?,
                Progress::Idle | Progress::Refuted => Turn::Out,
            },
            Search::Persistence(mut search) => match search.advance(self.budget)? {
                true => Turn::Again(Search::Persistence(search)),
                false => match search.into_tail() {
                    Some((tail, lemmas)) => {
                        let search = Box::new(Forward::new(&tail, self.budget)?);
                        Turn::Again(Search::Tail(search, lemmas))
                    }
                    None => Turn::Out,
                },
            },
            Search::Tail(mut search, earlier) => match search.advance()? {
                Progress::Busy => Turn::Again(Search::Tail(search, earlier)),
                Progress::Found(_) | Progress::Idle => Turn::Out,
                Progress::Refuted => {
                    let (circuit, lemmas) = search.into_lemmas();
                    self.refuted((circuit, [earlier, lemmas].concat()), method)
                }
            },
            Search::Fixpoint(mut search) => match search.advance()? {
                None => Turn::Again(Search::Fixpoint(search)),
                Some(false) => self.refuted(search.into_lemmas()?, method),
                Some(true) if self.is_relaxed() => Turn::Won(Outcome::Nothing),
                Some(true) => Turn::Again(Search::Extraction(search)),
            },
            Search::Extraction(mut search) => match search.extract()? {
                None => Turn::Again(Search::Extraction(search)),
                Some(run) => self.spell(run)?,
            },
        })
    }

    fn refuted(&self, (circuit, mut lemmas): (Circuit, Vec<Lemma>), method: Method) -> Turn<'a> {
        // Circuits only grow, so the later one holds the gates of both.
        let system = System {
            circuit,
            ..self.prepared.original.clone()
        };
        lemmas.insert(0, self.prepared.stuck_at.clone());
        Turn::Won(Outcome::Lemmas(Box::new((system, lemmas, method))))
    }

    fn is_relaxed(&self) -> bool {
        self.wda.has_class_constraint() || self.wda.follows_classes()
    }

    fn spell(&self, run: Run) -> Result<Turn<'a>, Stop> {
        if self.is_relaxed() {
            return Ok(Turn::Won(Outcome::Nothing));
        }
        let word = run.spell(self.wda, &self.prepared.constants, self.budget)?;
        Ok(Turn::Won(Outcome::Word(word)))
    }
}
