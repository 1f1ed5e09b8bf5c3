//! Looks for a way from each goal back to a first position, in the system read from right to left.
//!
//! On finite words such a way is a run. On infinite words it proves nothing, but a goal that has
//! none cannot be met even once.

use super::knowledge::Knowledge;
use super::question::{Question, Reachability};
use super::{Induction, Progress};
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::{as_literal, substituted};
use crate::engines::symbolic::run::Run;
use crate::model::logic::Words;
use crate::model::wda::{Circuit, Gate, Place};
use crate::proof::induction::Lemma;
use crate::proof::induction::Reason;
use crate::proof::induction::{Demand, System, gates_of};

pub struct Backward<'a> {
    words: Words,
    known: Knowledge<'a>,
    goals: Vec<Demand>,
    goal: usize,
    question: Question,
}

/// The system whose runs are the beginnings of this one's, reversed.
fn mirror(system: &System, budget: &Budget) -> Result<System, Stop> {
    let mut circuit = system.circuit.clone();
    let steps = [gates_of(&system.steps), vec![!system.last]].concat();
    let steps = substituted(&mut circuit, &steps, budget, |circuit, gate| {
        as_literal(circuit, gate).map(|(bit, place, _)| match place {
            Place::Here => circuit.input(bit, Place::There),
            Place::There => circuit.input(bit, Place::Here),
        })
    })?;
    Ok(System {
        words: Words::Finite,
        circuit,
        width: system.width,
        first: system.last,
        last: system.first,
        always: system.always.clone(),
        steps: steps.into_iter().map(Demand::fact).collect(),
        goals: vec![Demand::fact(system.first)],
    })
}

impl<'a> Backward<'a> {
    pub fn new(system: &System, budget: &'a Budget) -> Result<Self, Stop> {
        let known = Knowledge::new(mirror(system, budget)?, &gates_of(&system.goals), budget)?;
        Ok(Self {
            words: system.words,
            goals: system.goals.clone(),
            goal: 0,
            question: Question::new(known.start(0)),
            known,
        })
    }
}

impl Induction for Backward<'_> {
    fn advance(&mut self) -> Result<Progress, Stop> {
        Ok(match self.question.advance(&mut self.known)? {
            None => Progress::Busy,
            Some(Reachability::Dead) => Progress::Refuted,
            Some(Reachability::Reaches(way)) if self.words == Words::Finite => {
                Progress::Found(Run {
                    positions: way
                        .into_iter()
                        .rev()
                        .map(|position| position.bits)
                        .collect(),
                    loop_start: None,
                })
            }
            Some(Reachability::Reaches(_)) if self.goal + 1 == self.goals.len() => Progress::Idle,
            Some(Reachability::Reaches(_)) => {
                self.goal += 1;
                self.question = Question::new(self.known.start(self.goal));
                Progress::Busy
            }
        })
    }

    /// What is dead in the mirror is unreachable. Without it, every position misses the goal.
    fn into_lemmas(self: Box<Self>) -> (Circuit, Vec<Lemma>) {
        let (circuit, mut lemmas) = self.known.into_lemmas();
        for lemma in &mut lemmas {
            lemma.reason = Reason::Unreachable;
        }
        lemmas.push(Lemma {
            reason: Reason::Misses(self.goals[self.goal].item),
            excluded: vec![Gate::TRUE],
        });
        (circuit, lemmas)
    }
}
