//! View abstraction (Abdulla, Haziza and Holík, *All for the price of few*).
//!
//! A *view* is a state with a few classes that wait at the same cut of a word. The views that the
//! start can lead to, and those that can lead to the end, both include all views of every model.

use super::liveness::Peeling;
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::model::wda::Direction;
use crate::translate::vass::Role::{self, NextState, State, Take, Waiting};
use crate::translate::vass::System;
use serde::{Deserialize, Serialize};

pub const MOST_CLASSES: usize = 3;

/// A reason to know more, in the form in which it is replayed.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Inference<Set = Bdd> {
    /// By number of classes, views that the moves don't leave, coming from the left or the right end.
    Inductive(Direction, Vec<Set>),
    /// No fair future starts outside what the peeling leaves.
    Unfair(Peeling<Set>),
}

impl<Set: Copy> Inference<Set> {
    pub fn sets(&self) -> Vec<Set> {
        match self {
            Self::Inductive(_, views) => views.clone(),
            Self::Unfair(peeling) => peeling.layers.iter().map(|layer| layer.1).collect(),
        }
    }

    /// The same with others in place of its [`Self::sets`].
    pub fn with_sets<Other>(&self, sets: Vec<Other>) -> Inference<Other> {
        match self {
            &Self::Inductive(from, _) => Inference::Inductive(from, sets),
            Self::Unfair(peeling) => Inference::Unfair(Peeling {
                follows_class: peeling.follows_class,
                layers: peeling
                    .layers
                    .iter()
                    .map(|layer| layer.0)
                    .zip(sets)
                    .collect(),
            }),
        }
    }
}

impl Inference {
    /// By number of classes, the views that are left.
    pub fn views(&self, system: &mut System) -> Result<Vec<Bdd>, Stop> {
        match self {
            Self::Inductive(_, views) => Ok(views.clone()),
            Self::Unfair(peeling) => peeling.views(system),
        }
    }
}

/// What holds in every model.
#[derive(Clone)]
pub struct Knowledge {
    /// It uses only these moves.
    pub moves: Bdd,
    /// By number of classes: it shows only these views.
    pub views: [Bdd; MOST_CLASSES + 1],
    pub inferences: Vec<Inference>,
}

impl Knowledge {
    pub fn new(system: &System) -> Self {
        Self {
            moves: system.moves,
            views: [Bdd::TRUE; MOST_CLASSES + 1],
            inferences: Vec::new(),
        }
    }

    pub fn rules_out_models(&self, system: &mut System) -> Result<bool, Stop> {
        let start = system.zero(State)?;
        Ok(system.bdds.and(self.moves, start)?.is_false())
    }

    /// Takes the inference on trust.
    pub fn learn(&mut self, system: &mut System, inference: Inference) -> Result<(), Stop> {
        let found = inference.views(system)?;
        let mut views = self.views;
        for (known, found) in views.iter_mut().zip(found) {
            *known = system.bdds.and(*known, found)?;
        }
        let (takes, with_taken) = (
            system.present(Take)?,
            system.rename(views[1], &[(Waiting(0), Take)])?,
        );
        let available = system.bdds.or(!takes, with_taken)?;
        let before = system.bdds.and(views[0], available)?;
        let after = system.mirrored(before)?;
        let moves = system.bdds.and(self.moves, before)?;
        (self.moves, self.views) = (system.bdds.and(moves, after)?, views);
        self.inferences.push(inference);
        Ok(())
    }

    /// The known views of up to so many classes. Leaving a class out of one gives another.
    pub fn allowed(&self, system: &mut System, classes: usize) -> Result<Vec<Bdd>, Stop> {
        let mut allowed = vec![self.views[0]];
        for last in 0..classes {
            let smaller = with_any_left_out(system, allowed[last], last, Waiting(last))?;
            allowed.push(system.bdds.and(smaller, self.views[last + 1])?);
        }
        Ok(allowed)
    }

    /// The moves as seen from this end, without those that reach the other.
    pub fn inner_moves(&self, system: &mut System, from: Direction) -> Result<Bdd, Stop> {
        let moves = match from {
            Direction::Left => self.moves,
            Direction::Right => system.mirrored(self.moves)?,
        };
        let goes_on = system.present(NextState)?;
        system.bdds.and(moves, goes_on)
    }
}

/// Of `size` waiting classes and one more: each `size` of them form one of the views.
pub fn with_any_left_out(
    system: &mut System,
    views: Bdd,
    size: usize,
    more: Role,
) -> Result<Bdd, Stop> {
    (0..size).try_fold(views, |all, left_out| {
        let others = system.rename(views, &[(Waiting(left_out), more)])?;
        system.bdds.and(all, others)
    })
}
