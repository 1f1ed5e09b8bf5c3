//! The ways to attack an automaton. Each has its finding checked before anyone else sees it.

use super::{Engines, Options, Progress, refinement, slices};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::engines::bounded::{Bounded, Completion, Fixed, complete};
use crate::engines::counting::Counting;
use crate::engines::instantiation::Instantiation;
use crate::engines::order::Order;
use crate::engines::symbolic::Symbolic;
use crate::engines::{self, Attempt, Engine, Finding, Model};
use crate::model::logic::Problem;
use crate::model::wda::Wda;
use crate::model::word::{Evaluation, evaluate, tighten};

/// Beside a complete engine, the bounded search stops at so many gates in all. Comparing the values
/// of two positions counts as this many.
const MOST_UNROLLED_GATES: usize = 4_000_000;
const GATES_PER_PAIR: usize = 100;
const LEAST_BOUND: usize = 12;
/// With order inside classes no engine is complete, so the search must give up by itself.
const WORK_WITH_ORDER: u64 = 300_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Bounded,
    /// Counts with all items at once.
    Counting,
    /// Counts with as few items as will do.
    Refinement,
    Symbolic,
    Order,
    Instantiation,
    /// Decides as few statements as will do.
    Slices,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Problem,
    pub wda: &'a Wda,
    pub options: &'a Options,
    pub progress: &'a Progress,
}

impl Task<'_> {
    pub fn attempt(&self, strategy: Strategy, budget: &Budget) -> Attempt {
        let search = |engine: &dyn Engine| self.search(engine, self.wda, budget);
        let found = match strategy {
            Strategy::Bounded => search(&self.bounded()),
            Strategy::Counting => search(&Counting),
            Strategy::Symbolic => search(&Symbolic),
            Strategy::Order => search(&Order),
            Strategy::Instantiation => search(&Instantiation),
            Strategy::Refinement => refinement::refine(self, budget),
            Strategy::Slices => slices::grow(self, budget),
        };
        let attempt = match found {
            Ok(Some(Finding::Model(model)))
                if strategy == Strategy::Counting && self.wda.follows_classes() =>
            {
                self.salvaged(model, budget)
            }
            Ok(Some(Finding::Model(model))) => self.checked(model, budget),
            other => other,
        };
        log::debug!(
            "{strategy:?} on {} statements: {}",
            self.problem.statements.len(),
            match &attempt {
                Ok(Some(Finding::Model(_))) => "sat".to_owned(),
                Ok(Some(Finding::Empty(_))) => "unsat".to_owned(),
                Ok(None) => "gives up".to_owned(),
                Err(fault) => fault.to_string(),
            }
        );
        attempt
    }

    /// `wda` has some of the task's items.
    pub fn search(&self, engine: &dyn Engine, wda: &Wda, budget: &Budget) -> Attempt {
        engine.search(
            &engines::Task {
                problem: self.problem,
                wda,
                observer: self.progress,
            },
            budget,
        )
    }

    /// Evaluates a word that an engine claims to be a model.
    pub fn checked(&self, model: Model, budget: &Budget) -> Attempt {
        if self
            .options
            .max_length
            .is_some_and(|max| model.word.len() > max)
        {
            return Ok(None);
        }
        match evaluate(self.problem, &model.word, budget)? {
            Evaluation::Model => Ok(Some(Finding::Model(model))),
            _ => Err(Fault::SelfCheckFailed(format!(
                "the {} engine found a word that is not a model",
                model.engine.name()
            ))),
        }
    }

    /// Like [`Self::checked`], for a word that was found without looking at the order inside classes.
    fn salvaged(&self, mut model: Model, budget: &Budget) -> Attempt {
        if evaluate(self.problem, &model.word, budget)? != Evaluation::Model {
            let Completion::Run(run) = complete(self.wda, &model.word, Fixed::Values, &[], budget)?
            else {
                return Ok(None);
            };
            model.word = tighten(run.word);
        }
        self.checked(
            Model {
                shortest: false,
                ..model
            },
            budget,
        )
    }

    fn bounded(&self) -> Bounded {
        let (max_length, patience) = match self.options.max_length {
            Some(length) => (Some(length), u64::MAX),
            None if self.wda.follows_classes() => (None, WORK_WITH_ORDER),
            None if self.options.engines == Engines::Bounded => (None, u64::MAX),
            None => (Some(affordable_length(self.wda)), u64::MAX),
        };
        Bounded {
            max_length,
            patience,
        }
    }
}

fn affordable_length(wda: &Wda) -> usize {
    let by_gates = (MOST_UNROLLED_GATES / wda.circuit.len()).max(LEAST_BOUND);
    match wda.has_class_constraint() {
        true => by_gates.min((MOST_UNROLLED_GATES / GATES_PER_PAIR).isqrt()),
        false => by_gates,
    }
}
