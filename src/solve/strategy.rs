//! The ways to attack an automaton. Each checks its own finding before anyone else sees it.

use super::{Argument, Engine, Engines, Options, Progress, Verdict, ordered, refinement, slices};
use crate::budget::{Budget, Stop};
use crate::counting::{self, Counted, Stages};
use crate::logic::Problem;
use crate::search::{self, Completion, Fixed, Found};
use crate::symbolic::{self, Emptiness};
use crate::wda::Wda;
use crate::word::{Evaluation, Word, evaluate};

/// Beside a complete engine, the bounded search stops at so many gates in all. Comparing the values
/// of two positions counts as this many.
const MOST_UNROLLED_GATES: usize = 4_000_000;
const GATES_PER_PAIR: usize = 100;
const LEAST_BOUND: usize = 12;
/// With order inside classes no engine is complete, so the search must give up by itself.
const WORK_WITH_ORDER: u64 = 300_000_000;
/// Finding the items that a bounded refutation needs may cost this, and a multiple of the search.
const CORE_WORK: u64 = 5_000_000;
const CORE_FACTOR: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Bounded,
    /// Counts with all items at once.
    Counting,
    /// Counts with as few items as will do.
    Refinement,
    Symbolic,
    Order,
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

#[derive(Clone)]
pub struct Model {
    pub word: Word,
    pub engine: Engine,
    pub shortest: bool,
}

impl From<Model> for Verdict {
    fn from(model: Model) -> Self {
        Self::Sat {
            model: model.word,
            engine: model.engine,
            shortest: model.shortest,
        }
    }
}

pub struct Empty {
    /// These contradict each other.
    pub statements: Vec<usize>,
    /// The statements whose translation has the items; `None` for all.
    pub translated: Option<Vec<usize>>,
    pub items: Vec<usize>,
    pub argument: Argument,
    /// What a counting argument is about, kept for putting it into words.
    pub stages: Option<Stages>,
}

pub enum Finding {
    Model(Model),
    Empty(Box<Empty>),
    /// A claim failed its check.
    Fault(String),
}

/// `None` if the strategy can't settle the question, however long it runs.
pub type Attempt = Result<Option<Finding>, Stop>;

/// What counting says about some of the items.
pub enum Count {
    /// They accept this word, and if the flag is set, no shorter one.
    Accepts(Word, bool),
    Settled(Finding),
}

impl Task<'_> {
    pub fn attempt(&self, strategy: Strategy, budget: &Budget) -> Attempt {
        match strategy {
            Strategy::Bounded => self.search(budget),
            Strategy::Counting => self.count_all(budget),
            Strategy::Refinement => refinement::refine(self, budget),
            Strategy::Symbolic => self.explore(budget),
            Strategy::Order => ordered::climb(self, budget),
            Strategy::Slices => slices::grow(self, budget),
        }
    }

    fn empty(&self, items: Vec<usize>, argument: Argument, stages: Option<Stages>) -> Finding {
        Finding::Empty(Box::new(Empty {
            statements: self.wda.statements_of(items.iter().copied()),
            translated: None,
            items,
            argument,
            stages,
        }))
    }

    /// Evaluates a word that an engine claims to be a model.
    pub fn checked(&self, word: Word, engine: Engine, shortest: bool, budget: &Budget) -> Attempt {
        if self.options.max_length.is_some_and(|max| word.len() > max) {
            return Ok(None);
        }
        Ok(Some(match evaluate(self.problem, &word, budget)? {
            Evaluation::Model => Finding::Model(Model {
                word,
                engine,
                shortest,
            }),
            _ => Finding::Fault(format!(
                "the {} engine found a word that is not a model",
                engine.name()
            )),
        }))
    }

    /// Like [`Self::checked`], for a word that counting found without looking at the order inside classes.
    fn salvaged(&self, word: Word, budget: &Budget) -> Attempt {
        let word = match evaluate(self.problem, &word, budget)? {
            Evaluation::Model => word,
            _ => match search::complete(self.wda, &word, Fixed::Values, &[], budget)? {
                Completion::Run(run) => search::tighten(run.word),
                Completion::Conflict(_) => return Ok(None),
            },
        };
        self.checked(word, Engine::Counting, false, budget)
    }

    fn search(&self, budget: &Budget) -> Attempt {
        let (wda, progress) = (self.wda, self.progress);
        let (max_length, effort) = match self.options.max_length {
            Some(length) => (Some(length), budget.child()),
            None if wda.follows_classes() => (None, budget.with_work_limit(WORK_WITH_ORDER)),
            None if self.options.engines == Engines::Bounded => (None, budget.child()),
            None => (Some(affordable_length(wda)), budget.child()),
        };
        let on_refuted = |length| progress.refute_length(length);
        let from = progress.refuted_length();
        match search::run(wda, from, max_length, &effort, &on_refuted)? {
            Found::Model { word, shortest } => {
                self.checked(word, Engine::Bounded, shortest, budget)
            }
            Found::Nothing => Ok(None),
            Found::Impossible { length } => {
                let effort = budget.with_work_limit(CORE_WORK + CORE_FACTOR * effort.work());
                let items = match search::core_of_impossible(wda, length, &effort) {
                    Ok(Some(items)) => items,
                    Ok(None) => return Ok(Some(Finding::Fault("the SAT solvers disagree".into()))),
                    Err(_) => (0..wda.items.len()).collect(),
                };
                let argument = Argument::Bounded { length };
                Ok(Some(self.empty(items, argument, None)))
            }
        }
    }

    pub fn count(&self, items: &[usize], budget: &Budget) -> Result<Count, Stop> {
        let mut stages = Stages::new(&self.wda.with_items(items), budget)?;
        let counted = counting::decide(&mut stages, budget)?;
        self.progress.record(stages.sizes());
        let proof = match counted {
            Counted::Model(word) => return Ok(Count::Accepts(word, stages.finds_shortest())),
            Counted::Refuted(proof) => proof,
        };
        Ok(Count::Settled(match proof.check(&stages, budget) {
            Ok(()) => self.empty(items.to_vec(), Argument::Counting(proof), Some(stages)),
            Err(counting::Invalid::Stopped(stop)) => return Err(stop),
            Err(invalid) => Finding::Fault(format!("a counting proof is wrong: {invalid}")),
        }))
    }

    fn count_all(&self, budget: &Budget) -> Attempt {
        match self.count(&Vec::from_iter(0..self.wda.items.len()), budget)? {
            Count::Settled(finding) => Ok(Some(finding)),
            Count::Accepts(word, _) if self.wda.follows_classes() => self.salvaged(word, budget),
            Count::Accepts(word, shortest) => {
                self.checked(word, Engine::Counting, shortest, budget)
            }
        }
    }

    fn explore(&self, budget: &Budget) -> Attempt {
        match symbolic::decide(self.wda, budget)? {
            Emptiness::Accepts(word) => self.checked(word, Engine::Symbolic, false, budget),
            Emptiness::Inconclusive => Ok(None),
            Emptiness::Empty { proof, items } => {
                let argument = Argument::Symbolic(proof);
                Ok(Some(self.empty(items, argument, None)))
            }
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
