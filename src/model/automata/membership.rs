//! Membership of finite words.
//!
//! For weak data automata and data automata the problem is NP-complete, so a SAT solver picks the
//! outputs. It only sees transitions that lie on some accepting run of the transducer.

use smallvec::{SmallVec, smallvec};

use super::paths::{Encoder, Paths, literal_of};
use super::{
    Constraint, DataAutomaton, Flaw, Machine, Move, OutputId, Run, RunTable, StateId, Transducer,
    WeakAutomaton, check_weak_run,
};
use crate::base::budget::{Budget, Stop};
use crate::base::sat::Lit;
use crate::model::word::Word;

/// Displays as a sentence without its full stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error("No run gets past position {}", .0 + 1)]
    Stuck(usize),
    #[error("No run ends in an accepting state")]
    NotAccepting,
    #[error("The output of every accepting run breaks a constraint")]
    Constraints,
    #[error("The output of every accepting run has a class that the class automaton rejects")]
    Classes,
    #[error("No accepting run has an output that keeps the constraints")]
    Lasso,
}

/// Slots that no run gets past, with the constraint that they break if there is a single one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offence {
    pub constraint: Option<usize>,
    pub slots: SmallVec<[usize; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejected {
    pub why: Rejection,
    /// At least one, and each is enough. Those that take no search are all there, in order.
    pub offences: Vec<Offence>,
}

impl Rejected {
    /// Of a sequence of so many steps that has no accepting path.
    pub(super) fn without_path(why: Rejection, length: usize) -> Self {
        let step = match why {
            Rejection::Stuck(step) => Some(step),
            _ => length.checked_sub(1),
        };
        Self::at(why, step.into_iter().collect())
    }

    fn at(why: Rejection, slots: SmallVec<[usize; 2]>) -> Self {
        let constraint = None;
        Self::of(why, vec![Offence { constraint, slots }])
    }

    fn of(why: Rejection, mut offences: Vec<Offence>) -> Self {
        offences.sort_by_key(|offence| (offence.constraint, offence.slots.first().copied()));
        Self { why, offences }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MembershipError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The run that was found did not survive its check: our bug.
    #[error(transparent)]
    SelfCheckFailed(#[from] Flaw),
}

/// A checked accepting run of a machine on a finite word, or why there is none.
pub fn membership(
    machine: &Machine,
    word: &Word,
    budget: &Budget,
) -> Result<Result<RunTable, Rejected>, MembershipError> {
    Ok(match machine {
        Machine::Weak(weak) => {
            weak_run(weak, word, budget)?.map(|run| RunTable::of(&weak.transducer, &run))
        }
        Machine::Data(data) => match data_run(data, word, budget)? {
            Ok((run, states)) => Ok(RunTable::checked_data(data, word, &run, states)?),
            Err(rejection) => Err(rejection),
        },
        Machine::Register(automaton) => match automaton.run(word, budget)? {
            Ok(run) => Ok(RunTable::checked_registers(automaton, word, &run)?),
            Err(rejection) => Err(rejection),
        },
    })
}

/// A checked accepting run of a WDA on a finite word, or why there is none.
pub(super) fn weak_run(
    automaton: &WeakAutomaton,
    word: &Word,
    budget: &Budget,
) -> Result<Result<Run, Rejected>, MembershipError> {
    let mut search = match Search::new(&automaton.transducer, word, budget)? {
        Ok(search) => search,
        Err(rejection) => return Ok(Err(rejection)),
    };
    let mut offences = Vec::new();
    for class in classes(word, &by_value(word)) {
        for (index, constraint) in automaton.constraints.iter().enumerate() {
            budget.spend(10 * class.len())?;
            offences.extend(
                search
                    .require(constraint, class)
                    .into_iter()
                    .map(|slots| Offence {
                        constraint: Some(index),
                        slots,
                    }),
            );
        }
    }
    let run = match search.solve(Rejection::Constraints, offences, budget)? {
        Ok(run) => run,
        Err(rejected) => return Ok(Err(rejected)),
    };
    drop(search);
    match check_weak_run(automaton, word, &run, budget)? {
        None => Ok(Ok(run)),
        Some(flaw) => Err(flaw.into()),
    }
}

/// A run of the transducer, and the state of the class automaton after each position.
fn data_run(
    automaton: &DataAutomaton,
    word: &Word,
    budget: &Budget,
) -> Result<Result<(Run, Vec<StateId>), Rejected>, Stop> {
    let mut search = match Search::new(&automaton.transducer, word, budget)? {
        Ok(search) => search,
        Err(rejection) => return Ok(Err(rejection)),
    };
    let (slots, mut paths, mut offences) =
        (by_value(word), Paths::new(&automaton.class), Vec::new());
    for class in classes(word, &slots) {
        let written = |step: usize, output| literal_of(&search.outputs[class[step]], output);
        let fits = |step, &output: &OutputId| written(step, output).is_some();
        let steps = match paths.add(class.len(), fits, budget)? {
            Ok(steps) => steps,
            Err(why) => {
                let mut offence = Rejected::without_path(why, class.len()).offences.remove(0);
                offence
                    .slots
                    .iter_mut()
                    .for_each(|step| *step = class[*step]);
                offences.push(offence);
                continue;
            }
        };
        let encoder = &mut search.encoder;
        paths.encode(steps.clone(), |step| class[step], encoder, budget)?;
        for (index, step) in steps.enumerate() {
            encoder.solver.slot = Some(class[index] as u32);
            for choice in paths.choices(step) {
                let written = written(index, choice.transition.label).unwrap_or(!encoder.truth);
                encoder.implies(choice.taken.unwrap_or(encoder.truth), written);
            }
        }
    }
    let run = match search.solve(Rejection::Classes, offences, budget)? {
        Ok(run) => run,
        Err(rejected) => return Ok(Err(rejected)),
    };
    let (mut class_states, mut first) = (vec![automaton.class.initial; word.len()], 0);
    for class in classes(word, &slots) {
        let path = paths.path(first..first + class.len(), |lit| {
            search.encoder.solver.value(lit)
        });
        for (&slot, transition) in class.iter().zip(path) {
            class_states[slot] = transition.to;
        }
        first += class.len();
    }
    Ok(Ok((run, class_states)))
}

fn by_value(word: &Word) -> Vec<usize> {
    let mut slots = Vec::from_iter(0..word.len());
    slots.sort_by_cached_key(|&slot| word.data[slot]);
    slots
}

fn classes<'a>(word: &'a Word, by_value: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
    by_value.chunk_by(|&a, &b| word.data[a] == word.data[b])
}

/// The accepting runs of a transducer on one word, as clauses.
struct Search<'a> {
    encoder: Encoder,
    paths: Paths<'a, Move>,
    /// By slot, the possible outputs in order. Exactly one is true.
    outputs: Vec<SmallVec<[(OutputId, Lit); 2]>>,
}

impl<'a> Search<'a> {
    fn new(
        transducer: &'a Transducer,
        word: &Word,
        budget: &Budget,
    ) -> Result<Result<Self, Rejected>, Stop> {
        debug_assert!(!word.is_infinite());
        let (mut encoder, mut paths) = (Encoder::new(), Paths::new(&transducer.nfa));
        let fits = |slot: usize, label: &Move| {
            label.letter == word.letters[slot]
                && label.same == (word.data.get(slot + 1) == Some(&word.data[slot]))
        };
        match paths.add(word.len(), fits, budget)? {
            Ok(steps) => paths.encode(steps, |slot| slot, &mut encoder, budget)?,
            Err(why) => return Ok(Err(Rejected::without_path(why, word.len()))),
        }
        let mut outputs = Vec::with_capacity(word.len());
        for slot in 0..word.len() {
            let choices = paths.choices(slot);
            budget.spend(10 * choices.len())?;
            encoder.solver.slot = Some(slot as u32);
            let with_output = choices
                .iter()
                .map(|c| (c.transition.label.output, c.taken.unwrap_or(encoder.truth)));
            let mut possible = SmallVec::<[_; 2]>::from_iter(with_output);
            possible.sort_unstable();
            possible.dedup_by_key(|&mut (output, _)| output);
            // Where each choice has an output of its own, one literal stands for both.
            if possible.len() < choices.len() {
                let count = possible.len();
                possible
                    .iter_mut()
                    .for_each(|(_, written)| *written = encoder.alternative(count));
                for choice in choices {
                    let written = literal_of(&possible, choice.transition.label.output);
                    encoder.implies(
                        choice.taken.unwrap_or(encoder.truth),
                        written.unwrap_or(!encoder.truth),
                    );
                }
            }
            encoder.at_most_one(possible.iter().map(|&(_, written)| written));
            outputs.push(possible);
        }
        Ok(Ok(Self {
            encoder,
            paths,
            outputs,
        }))
    }

    /// Returns the slots whose forced outputs break the constraint, or else makes clauses of it.
    fn require(&mut self, constraint: &Constraint, class: &[usize]) -> Vec<SmallVec<[usize; 2]>> {
        let (encoder, outputs) = (&mut self.encoder, &self.outputs);
        let [left, right] = constraint.sides().map(|side| {
            let within = class.iter().flat_map(|&slot| {
                let within = outputs[slot]
                    .iter()
                    .filter(|(o, _)| side.binary_search(o).is_ok());
                within.map(move |&(_, written)| (slot, written))
            });
            SmallVec::<[_; 4]>::from_iter(within)
        });
        let truth = encoder.truth;
        let [mut forced_left, mut forced_right] = [&left, &right].map(|side| {
            side.iter()
                .filter(move |entry| entry.1 == truth)
                .map(|entry| entry.0)
        });
        let other = match constraint {
            Constraint::Key(_) => forced_left.next(),
            _ => forced_right.next(),
        };
        let offences = Vec::from_iter(forced_left.filter_map(|slot| match (constraint, other) {
            (Constraint::Inclusion(..), _) => right.is_empty().then(|| smallvec![slot]),
            (_, Some(other)) if other == slot => Some(smallvec![slot]),
            (_, other) => other.map(|other| smallvec![slot.min(other), slot.max(other)]),
        }));
        if left.is_empty() || !offences.is_empty() {
            return offences;
        }
        encoder.solver.slot = Some(left[0].0 as u32);
        let lits =
            |side: &[(usize, Lit)]| SmallVec::<[_; 4]>::from_iter(side.iter().map(|entry| entry.1));
        let conclusion = match constraint {
            Constraint::Key(_) => {
                encoder.at_most_one(lits(&left));
                truth
            }
            Constraint::Inclusion(..) => encoder.some_of(lits(&right)),
            Constraint::Denial(..) => encoder.none_of(&lits(&right)),
        };
        for &(slot, written) in &left {
            encoder.solver.slot = Some(slot as u32);
            encoder.implies(written, conclusion);
        }
        offences
    }

    fn solve(
        &mut self,
        why: Rejection,
        offences: Vec<Offence>,
        budget: &Budget,
    ) -> Result<Result<Run, Rejected>, Stop> {
        if !offences.is_empty() {
            return Ok(Err(Rejected::of(why, offences)));
        }
        if let Some(blame) = self.encoder.solver.refute(budget)? {
            return Ok(Err(Rejected::at(why, blame.slots.into())));
        }
        let path = self
            .paths
            .path(0..self.outputs.len(), |lit| self.encoder.solver.value(lit));
        let (states, outputs) = path.map(|t| (t.to, t.label.output)).unzip();
        Ok(Ok(Run { states, outputs }))
    }
}
