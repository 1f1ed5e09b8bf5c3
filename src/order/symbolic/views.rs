//! View abstraction (Abdulla, Haziza and Holík, *All for the price of few*).
//!
//! A *view* is a state with a few classes that wait at the same cut of a word. The views that the
//! start can lead to, and those that can lead to the end, both include all views of every model.

use super::layout::Role::{self, NextState, Put, State, Take, Waiting};
use super::liveness::{Graph, Peeling};
use super::system::System;
use crate::bdd::{Bdd, Collector};
use crate::budget::Stop;
use crate::logic::Words;
use crate::wda::Direction;

pub const MOST_CLASSES: usize = 3;

/// A reason to know more, in the form in which it is replayed.
#[derive(Clone)]
pub enum Inference {
    /// By number of classes, views that the moves don't leave, coming from the left or the right end.
    Inductive(Direction, Vec<Bdd>),
    /// No fair future starts outside what the peeling leaves.
    Unfair(Peeling),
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
    views: [Bdd; MOST_CLASSES + 1],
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

    pub fn roots(&self) -> impl Iterator<Item = Bdd> + '_ {
        let inferred = self
            .inferences
            .iter()
            .flat_map(|inference| match inference {
                Inference::Inductive(_, views) => views.clone(),
                Inference::Unfair(peeling) => peeling.layers.iter().map(|layer| layer.1).collect(),
            });
        inferred.chain(self.views).chain([self.moves])
    }

    pub fn rules_out_models(&self, system: &mut System) -> Result<bool, Stop> {
        let start = system.zero(State)?;
        Ok(system.bdds.and(self.moves, start)?.is_false())
    }

    /// Goes back and forth with views of so many classes, until nothing changes. With none, states
    /// and messages are each followed alone. What was learnt before a stop is kept.
    pub fn refine(&mut self, system: &mut System, classes: usize) -> Result<(), Stop> {
        self.alternate(system, |known, system, from| {
            known.pass(system, from, classes)
        })
    }

    /// Likewise, but any class can be taken at any time.
    pub fn refine_states(&mut self, system: &mut System) -> Result<(), Stop> {
        self.alternate(system, |known, system, from| match (from, system.words) {
            (Direction::Right, Words::Infinite) => known.pass(system, from, 0),
            _ => {
                let moves = known.inner_moves(system, from)?;
                let moves = system.hide(moves, &[Take, Put])?;
                Ok(Inference::Inductive(
                    from,
                    reachable_apart(system, moves)?[..1].to_vec(),
                ))
            }
        })
    }

    fn alternate(
        &mut self,
        system: &mut System,
        pass: impl Fn(&Self, &mut System, Direction) -> Result<Inference, Stop>,
    ) -> Result<(), Stop> {
        let mut unchanged = 0;
        for from in [Direction::Left, Direction::Right].into_iter().cycle() {
            if unchanged == 2 || self.rules_out_models(system)? {
                break;
            }
            let before = (self.moves, self.views);
            let inference = pass(self, system, from)?;
            self.learn(system, inference)?;
            unchanged = if before == (self.moves, self.views) {
                unchanged + 1
            } else {
                1
            };
        }
        Ok(())
    }

    /// What views of so many classes show from this end.
    pub fn pass(
        &self,
        system: &mut System,
        from: Direction,
        classes: usize,
    ) -> Result<Inference, Stop> {
        Ok(match (from, system.words) {
            (Direction::Right, Words::Infinite) => {
                Inference::Unfair(Graph::new(system, self, classes > 0)?.peel(system)?)
            }
            _ => Inference::Inductive(from, self.reachable(system, from, classes)?),
        })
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
    pub(super) fn inner_moves(&self, system: &mut System, from: Direction) -> Result<Bdd, Stop> {
        let moves = match from {
            Direction::Left => self.moves,
            Direction::Right => system.mirrored(self.moves)?,
        };
        let goes_on = system.present(NextState)?;
        system.bdds.and(moves, goes_on)
    }

    fn reachable(
        &self,
        system: &mut System,
        from: Direction,
        classes: usize,
    ) -> Result<Vec<Bdd>, Stop> {
        let moves = self.inner_moves(system, from)?;
        if classes == 0 {
            return reachable_apart(system, moves);
        }
        let allowed = self.allowed(system, classes)?;
        let (takes, puts) = (system.present(Take)?, system.present(Put)?);
        let (gone, put) = (
            system.letter_and(&[State, Take])?,
            system.letter_and(&[Put])?,
        );
        let mut views = vec![Bdd::FALSE; classes + 1];
        views[0] = system.zero(State)?;
        let mut tried = vec![Bdd::FALSE; classes + 1];
        let mut collector = Collector::new(&system.bdds);
        loop {
            let old = views.clone();
            for kept in 0..=classes {
                // A class outside the view may be taken if it forms a view with each few of the others.
                let with_taken = match views.get(kept + 1) {
                    Some(&larger) => system.rename(larger, &[(Waiting(kept), Take)])?,
                    None => with_any_left_out(system, views[kept], kept, Take)?,
                };
                let before = system.bdds.if_then_else(takes, with_taken, views[kept])?;
                let new = system.bdds.simplify(before, !tried[kept])?;
                tried[kept] = before;
                let after = system.bdds.and_exists(new, moves, gone)?;
                let after = system.rename(after, &[(NextState, State)])?;
                let mut reached = vec![(kept, system.bdds.exists(after, put)?)];
                if kept < classes {
                    let joined = system.bdds.and(after, puts)?;
                    for place in 0..=kept {
                        let seats = [(Waiting(place), Waiting(kept)), (Put, Waiting(place))];
                        reached.push((kept + 1, system.rename(joined, &seats)?));
                    }
                }
                for (size, found) in reached {
                    let found = system.bdds.and(found, allowed[size])?;
                    views[size] = system.bdds.or(views[size], found)?;
                }
            }
            if views == old {
                return Ok(views);
            }
            collector.tidy(&mut system.bdds, views.iter().chain(&tried).copied())?;
        }
    }
}

/// Of `size` waiting classes and one more: each `size` of them form one of the views.
pub(super) fn with_any_left_out(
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

/// The states that can be reached, and with each of them all messages that can be put anywhere.
fn reachable_apart(system: &mut System, moves: Bdd) -> Result<Vec<Bdd>, Stop> {
    let (mut states, mut messages) = (system.zero(State)?, system.zero(Take)?);
    let gone = system.letter_and(&[State, Take])?;
    let mut collector = Collector::new(&system.bdds);
    loop {
        let before = system.bdds.and(states, messages)?;
        let after = system.bdds.and_exists(before, moves, gone)?;
        let after = system.mirrored(after)?;
        let (entered, put) = (system.hide(after, &[Take])?, system.hide(after, &[State])?);
        let old = [states, messages];
        (states, messages) = (
            system.bdds.or(states, entered)?,
            system.bdds.or(messages, put)?,
        );
        if old == [states, messages] {
            let inside = [system.present(State)?, system.present(Take)?, before];
            let waiting = system.bdds.all(inside)?;
            return Ok(vec![states, system.rename(waiting, &[(Take, Waiting(0))])?]);
        }
        collector.tidy(&mut system.bdds, [states, messages].into_iter())?;
    }
}
