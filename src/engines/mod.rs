//! The searches for a model or a refutation. None of them knows another.
//!
//! An engine has its refutation checked before it returns it. Its words are only claims.

pub mod bounded;
pub mod counting;
pub mod instantiation;
pub mod order;
pub mod symbolic;

use std::sync::{Arc, Mutex};

use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::model::logic::Problem;
use crate::model::wda::Wda;
use crate::model::word::Word;
use crate::proof;

pub trait Engine {
    fn search(&self, task: &Task, budget: &Budget) -> Attempt;
}

/// `None` if the engine can't settle the question, however long it runs.
pub type Attempt = Result<Option<Finding>, Fault>;

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub problem: &'a Problem,
    /// The problem's automaton, or some of its items.
    pub wda: &'a Wda,
    pub observer: &'a dyn Observer,
}

/// Keeps what the engines establish on the way, for each other and for the user.
pub trait Observer: Sync {
    /// No finite model has this many positions or fewer. On infinite words: the bounded search has
    /// tried its lassos of up to this many slots.
    fn refuted_length(&self) -> usize;
    fn refute_length(&self, length: usize);
    /// Named sizes. Each replaces an earlier one of its name.
    fn record(&self, figures: &[(&'static str, usize)]);
    fn give_up(&self, tried: order::Tried);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineName {
    Bounded,
    Counting,
    Symbolic,
    Order,
    Instantiation,
}

impl EngineName {
    pub fn name(self) -> &'static str {
        ["bounded", "counting", "symbolic", "order", "instantiation"][self as usize]
    }
}

pub enum Finding {
    Model(Model),
    Empty(Box<Empty>),
}

#[derive(Clone)]
pub struct Model {
    pub word: Word,
    pub engine: EngineName,
    /// No finite model is shorter.
    pub shortest: bool,
}

/// What an engine refuted, and how.
#[derive(Clone, Debug)]
pub struct Empty {
    /// These contradict each other.
    pub statements: Vec<usize>,
    /// The statements whose translation has the items; `None` for all.
    pub translated: Option<Vec<usize>>,
    /// These cannot hold together. Instantiation names conjuncts of the normal form instead, and the
    /// engine for order nothing.
    pub items: Vec<usize>,
    pub argument: Argument,
}

#[derive(Clone, Debug)]
pub enum Argument {
    /// No word has a beginning of this length, and none is shorter.
    Bounded {
        length: usize,
    },
    /// With what it is about, for whoever puts it into words.
    Counting(proof::counting::Proof, Arc<Mutex<Option<counting::Stages>>>),
    Induction(proof::induction::Proof),
    Order(order::Method),
    Instances(Vec<proof::instances::Term>),
}

impl Finding {
    fn model(word: Word, engine: EngineName, shortest: bool) -> Self {
        Self::Model(Model {
            word,
            engine,
            shortest,
        })
    }

    fn empty(wda: &Wda, items: Vec<usize>, argument: Argument) -> Self {
        let statements = wda.statements_of(items.iter().copied());
        Self::Empty(Box::new(Empty {
            statements,
            translated: None,
            items,
            argument,
        }))
    }
}

impl Empty {
    pub fn engine(&self) -> EngineName {
        match self.argument {
            Argument::Bounded { .. } => EngineName::Bounded,
            Argument::Counting(..) => EngineName::Counting,
            Argument::Induction(_) => EngineName::Symbolic,
            Argument::Order(_) => EngineName::Order,
            Argument::Instances(_) => EngineName::Instantiation,
        }
    }

    /// It was found for the statements at these indices, and now speaks of the whole problem.
    pub fn widen(&mut self, kept: &[usize]) {
        let translated = self
            .translated
            .get_or_insert_with(|| (0..kept.len()).collect());
        for index in self.statements.iter_mut().chain(translated) {
            *index = kept[*index];
        }
    }
}
