//! The fixpoints that find views.

use crate::base::bdd::{Bdd, Collector};
use crate::base::budget::Stop;
use crate::model::logic::Words;
use crate::model::wda::Direction;
use crate::proof::order::{Graph, Inference, Knowledge, with_any_left_out};
use crate::translate::vass::Role::{NextState, Put, State, Take, Waiting};
use crate::translate::vass::System;

impl Knowledge {
    pub fn roots(&self) -> impl Iterator<Item = Bdd> + '_ {
        let inferred = self.inferences.iter().flat_map(Inference::sets);
        inferred.chain(self.views).chain([self.moves])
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
                        let roles = [(Waiting(place), Waiting(kept)), (Put, Waiting(place))];
                        reached.push((kept + 1, system.rename(joined, &roles)?));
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
