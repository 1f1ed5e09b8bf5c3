//! Membership of finite words.
//!
//! For weak data automata and data automata the problem is NP-complete, so a SAT solver picks the
//! outputs. It only sees transitions that lie on some accepting run of the transducer.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::check::{check_data_run, check_register_run};
use super::paths::{Encoder, Paths, literal_of};
use super::{
    Constraint, DataAutomaton, Flaw, Machine, Move, OutputId, Run, RunTable, StateId, Transducer,
    WeakAutomaton, check_weak_run, side,
};
use crate::budget::{Budget, Stop};
use crate::sat::{Lit, Solver};
use crate::word::Word;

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
) -> Result<Result<RunTable, Rejection>, MembershipError> {
    Ok(match machine {
        Machine::Weak(weak) => {
            weak_run(weak, word, budget)?.map(|run| RunTable::of(&weak.transducer, &run))
        }
        Machine::Data(data) => match data_run(data, word, budget)? {
            Ok((run, class_states)) => {
                check_data_run(data, word, &run, &class_states)?;
                Ok(RunTable {
                    class_states: data.class.names(class_states),
                    ..RunTable::of(&data.transducer, &run)
                })
            }
            Err(rejection) => Err(rejection),
        },
        Machine::Register(automaton) => match automaton.run(word, budget)? {
            Ok(run) => {
                check_register_run(automaton, word, &run)?;
                let (nfa, registers) = (&automaton.nfa, &automaton.registers);
                let stores = run
                    .iter()
                    .map(|t| Some(registers[t.label.store?.index()].clone()));
                Ok(RunTable {
                    initial: nfa.name(nfa.initial).to_owned(),
                    states: nfa.names(run.iter().map(|t| t.to)),
                    stores: stores.collect(),
                    ..RunTable::default()
                })
            }
            Err(rejection) => Err(rejection),
        },
    })
}

/// A checked accepting run of a WDA on a finite word, or why there is none.
pub(super) fn weak_run(
    automaton: &WeakAutomaton,
    word: &Word,
    budget: &Budget,
) -> Result<Result<Run, Rejection>, MembershipError> {
    let mut search = match Search::new(&automaton.transducer, word, budget)? {
        Ok(search) => search,
        Err(rejection) => return Ok(Err(rejection)),
    };
    for class in classes(word) {
        for constraint in &automaton.constraints {
            budget.spend(10 * class.len())?;
            search.require(constraint, &class);
        }
    }
    if !search.encoder.solver.solve(&[])? {
        return Ok(Err(Rejection::Constraints));
    }
    let run = search.run();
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
) -> Result<Result<(Run, Vec<StateId>), Rejection>, Stop> {
    let mut search = match Search::new(&automaton.transducer, word, budget)? {
        Ok(search) => search,
        Err(rejection) => return Ok(Err(rejection)),
    };
    let mut class_paths = Vec::new();
    for class in classes(word) {
        let written = |step: usize, output| literal_of(&search.outputs[class[step]], output);
        let fits = |step, &output: &OutputId| written(step, output).is_some();
        let encoder = &mut search.encoder;
        let Ok(paths) = Paths::new(encoder, &automaton.class, class.len(), fits, budget)? else {
            return Ok(Err(Rejection::Classes));
        };
        for (step, choices) in paths.steps.iter().enumerate() {
            for (taken, transition) in choices {
                encoder.implies(
                    *taken,
                    written(step, transition.label).unwrap_or(!encoder.truth),
                );
            }
        }
        class_paths.push((class, paths));
    }
    if !search.encoder.solver.solve(&[])? {
        return Ok(Err(Rejection::Classes));
    }
    let mut class_states = vec![automaton.class.initial; word.len()];
    for (class, paths) in class_paths {
        for (slot, transition) in class.into_iter().zip(paths.chosen(&search.encoder)) {
            class_states[slot] = transition.to;
        }
    }
    Ok(Ok((search.run(), class_states)))
}

fn classes(word: &Word) -> impl Iterator<Item = Vec<usize>> {
    let mut classes: IndexMap<u64, Vec<usize>, FxBuildHasher> = IndexMap::default();
    for (slot, &value) in word.data.iter().enumerate() {
        classes.entry(value).or_default().push(slot);
    }
    classes.into_values()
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
    ) -> Result<Result<Self, Rejection>, Stop> {
        debug_assert!(!word.is_infinite());
        let mut encoder = Encoder::new(budget);
        let fits = |slot: usize, label: &Move| {
            label.letter == word.letters[slot]
                && label.same == (word.data.get(slot + 1) == Some(&word.data[slot]))
        };
        let paths = match Paths::new(&mut encoder, &transducer.nfa, word.len(), fits, budget)? {
            Ok(paths) => paths,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let mut outputs = Vec::new();
        for choices in &paths.steps {
            budget.spend(50 * choices.len())?;
            let possible = side(choices.iter().map(|(_, t)| t.label.output));
            let with_literal = |&output| (output, encoder.alternative(possible.len()));
            let possible: SmallVec<_> = possible.iter().map(with_literal).collect();
            for (taken, transition) in choices {
                let written = literal_of(&possible, transition.label.output);
                encoder.implies(*taken, written.unwrap_or(!encoder.truth));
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

    fn require(&mut self, constraint: &Constraint, class: &[usize]) {
        let Self {
            encoder, outputs, ..
        } = self;
        let [left, right] = constraint.sides().map(|side| {
            let possible = class.iter().flat_map(|&slot| &outputs[slot]);
            let within = possible.filter(|(output, _)| side.binary_search(output).is_ok());
            Vec::from_iter(within.map(|&(_, written)| written))
        });
        let conclusion = match constraint {
            _ if left.is_empty() => return,
            Constraint::Key(_) => return encoder.at_most_one(left),
            Constraint::Inclusion(..) => encoder.some_of(right),
            Constraint::Denial(..) => encoder.none_of(&right),
        };
        left.into_iter()
            .for_each(|written| encoder.implies(written, conclusion));
    }

    fn run(&self) -> Run {
        let chosen = self.paths.chosen(&self.encoder);
        let (states, outputs) = chosen.map(|t| (t.to, t.label.output)).unzip();
        Run { states, outputs }
    }
}
