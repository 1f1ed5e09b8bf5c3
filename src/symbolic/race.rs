//! Lets the methods take turns, measured in work, until one has the answer.

use super::check::{accepted, remainder};
use super::fixpoint::Fixpoint;
use super::induction::{Backward, Forward, Induction, Progress};
use super::lemma::Lemma;
use super::prepare::Prepared;
use super::proof::Proof;
use super::run::Run;
use super::simplify::Constants;
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::wda::Wda;
use crate::word::Word;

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

pub enum Finding {
    Word(Word),
    Nothing,
    /// Lemmas that leave no first position, and the system as it was before any simplification.
    Lemmas(Box<(System, Vec<Lemma>)>),
    /// A proof that was found by running the checker on it.
    Checked(Proof),
}

enum Search<'a> {
    Induction(Box<dyn Induction + 'a>),
    Fixpoint(Box<Fixpoint<'a>>, Proof, Constants),
    /// The fixpoints leave a run, but another method may still find one sooner.
    Extraction(Box<Fixpoint<'a>>, Constants),
}

impl Search<'_> {
    fn discount(&self) -> u64 {
        match self {
            Self::Induction(_) => 1,
            Self::Fixpoint(search, ..) | Self::Extraction(search, _) => search.discount(),
        }
    }
}

enum Turn<'a> {
    Again(Search<'a>),
    Won(Finding),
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

pub fn race(methods: &[Method], wda: &Wda, budget: &Budget) -> Result<Finding, Stop> {
    let items = (0..wda.items.len()).collect();
    let race = Race {
        wda,
        budget,
        prepared: Prepared::new(wda, items, budget)?,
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
            Some(search) => race.advance(search),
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
    Ok(Finding::Nothing)
}

impl<'a> Race<'a> {
    fn begin(&self, method: Method) -> Result<Turn<'a>, Stop> {
        let (system, budget) = (&self.prepared.simplified, self.budget);
        Ok(Turn::Again(match method {
            Method::Forward => Search::Induction(Box::new(Forward::new(system, budget)?)),
            Method::Backward => Search::Induction(Box::new(Backward::new(system, budget)?)),
            Method::Fixpoint => {
                let proof = self.prepared.proof_by_fixpoint();
                let Some((system, constants)) = accepted(remainder(self.wda, &proof, budget))?
                else {
                    return Ok(Turn::Out);
                };
                Search::Fixpoint(Box::new(Fixpoint::new(system, budget)?), proof, constants)
            }
        }))
    }

    fn advance(&self, search: Search<'a>) -> Result<Turn<'a>, Stop> {
        Ok(match search {
            Search::Induction(mut search) => match search.advance()? {
                Progress::Busy => Turn::Again(Search::Induction(search)),
                Progress::Idle => Turn::Out,
                Progress::Found(_) if self.is_relaxed() => Turn::Won(Finding::Nothing),
                Progress::Found(run) => self.spell(run, &self.prepared.constants)?,
                Progress::Refuted => {
                    // Circuits only grow, so the later one holds the gates of both.
                    let mut system = self.prepared.original.clone();
                    let mut lemmas;
                    (system.circuit, lemmas) = search.into_lemmas();
                    lemmas.insert(0, self.prepared.lasting.clone());
                    Turn::Won(Finding::Lemmas(Box::new((system, lemmas))))
                }
            },
            Search::Fixpoint(mut search, proof, constants) => match search.advance()? {
                None => Turn::Again(Search::Fixpoint(search, proof, constants)),
                Some(false) => Turn::Won(Finding::Checked(proof)),
                Some(true) if self.is_relaxed() => Turn::Won(Finding::Nothing),
                Some(true) => Turn::Again(Search::Extraction(search, constants)),
            },
            Search::Extraction(mut search, constants) => match search.extract()? {
                None => Turn::Again(Search::Extraction(search, constants)),
                Some(run) => self.spell(run, &constants)?,
            },
        })
    }

    fn is_relaxed(&self) -> bool {
        self.wda.has_class_constraint() || self.wda.follows_classes()
    }

    fn spell(&self, run: Run, constants: &Constants) -> Result<Turn<'a>, Stop> {
        let word = run.spell(self.wda, constants, self.budget)?;
        Ok(Turn::Won(Finding::Word(word)))
    }
}
