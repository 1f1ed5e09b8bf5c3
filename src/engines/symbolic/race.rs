//! Lets the methods take turns, measured in work, until one has the answer.

use super::fixpoint::Fixpoint;
use super::induction::{Backward, Forward, Induction, Progress};
use super::prepare::Prepared;
use super::run::Run;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::Circuit;
use crate::model::wda::Wda;
use crate::model::word::Word;
use crate::proof::induction::Lemma;
use crate::proof::induction::System;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Learns with a SAT solver which positions have no future. For many bits.
    Forward,
    /// Learns in the same way which have no past. It may end without an answer.
    Backward,
    /// Computes fixpoints with decision diagrams. For long runs.
    Fixpoint,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Forward, Self::Fixpoint, Self::Backward];

    /// The work that the first method has had when this one begins. Most automata need less, and
    /// never pay for setting the others up.
    fn delay(self) -> u64 {
        match self {
            Self::Forward => 0,
            Self::Fixpoint => 300_000,
            Self::Backward => 2_000_000,
        }
    }

    /// The higher, the smaller its share of the work.
    fn price(self) -> u64 {
        match self {
            Self::Forward | Self::Fixpoint => 1,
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
    Fixpoint(Box<Fixpoint<'a>>),
    /// The fixpoints leave a run, but another method may still find one sooner.
    Extraction(Box<Fixpoint<'a>>),
}

impl Search<'_> {
    fn discount(&self) -> u64 {
        match self {
            Self::Induction(_) => 1,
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
            Method::Fixpoint => Search::Fixpoint(Box::new(Fixpoint::new(system.clone(), budget)?)),
        }))
    }

    fn advance(&self, search: Search<'a>, method: Method) -> Result<Turn<'a>, Stop> {
        Ok(match search {
            Search::Induction(mut search) => match search.advance()? {
                Progress::Busy => Turn::Again(Search::Induction(search)),
                Progress::Idle => Turn::Out,
                Progress::Found(_) if self.is_relaxed() => Turn::Won(Outcome::Nothing),
                Progress::Found(run) => self.spell(run)?,
                Progress::Refuted => self.refuted(search.into_lemmas(), method),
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
        let word = run.spell(self.wda, &self.prepared.constants, self.budget)?;
        Ok(Turn::Won(Outcome::Word(word)))
    }
}
