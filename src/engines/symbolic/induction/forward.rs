//! Grows a run from its first position, one goal at a time, until it ends or closes a loop.
//!
//! If the next goal cannot be reached, IC3 ends with an inductive set of dead positions, and the run
//! steps back. This is the rlive algorithm, with many fairness sets. The frames bound the distance
//! to a goal, wherever the search began, so they serve every later question about that goal.

use super::knowledge::Knowledge;
use super::path::Path;
use super::question::{Question, Reachability};
use super::{Induction, Progress};
use crate::base::budget::{Budget, Stop};
use crate::engines::symbolic::run::Run;
use crate::model::logic::Words;
use crate::model::wda::Circuit;
use crate::proof::induction::Lemma;
use crate::proof::induction::System;

pub struct Forward<'a> {
    words: Words,
    known: Knowledge<'a>,
    path: Path,
    question: Question,
}

impl<'a> Forward<'a> {
    pub fn new(system: &System, budget: &'a Budget) -> Result<Self, Stop> {
        let known = Knowledge::new(system.clone(), &[system.first], budget)?;
        Ok(Self {
            words: system.words,
            path: Path::new(system.goals.len()),
            question: Question::new(known.start(0)),
            known,
        })
    }
}

impl Induction for Forward<'_> {
    fn advance(&mut self) -> Result<Progress, Stop> {
        match self.question.advance(&mut self.known)? {
            None => return Ok(Progress::Busy),
            // The goal that failed is the likeliest to fail further back as well, so it stays.
            Some(Reachability::Dead) if self.path.retreat() => {}
            Some(Reachability::Dead) => return Ok(Progress::Refuted),
            Some(Reachability::Reaches(leg)) => {
                self.path.extend(leg);
                let loop_start = match self.words {
                    Words::Finite => None,
                    Words::Infinite => self.path.loop_start(self.known.budget)?,
                };
                if self.words == Words::Finite || loop_start.is_some() {
                    let positions = self.path.take_bits();
                    return Ok(Progress::Found(Run {
                        positions,
                        loop_start,
                    }));
                }
                self.known.goal = self.path.most_overdue_goal();
            }
        }
        let owed = self.path.owed().cloned();
        self.question = Question::new(owed.unwrap_or_else(|| self.known.start(0)));
        Ok(Progress::Busy)
    }

    fn into_lemmas(self: Box<Self>) -> (Circuit, Vec<Lemma>) {
        self.known.into_lemmas()
    }
}
