//! Membership of finite words.
//!
//! For weak data automata and data automata the problem is NP-complete, so a SAT solver picks the
//! outputs. It only sees transitions that lie on some accepting run of the transducer.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::check::{check_data_run, check_register_run};
use super::{
    Constraint, DataAutomaton, Flaw, Machine, Move, Nfa, OutputId, Run, RunTable, StateId,
    Transducer, Transition, WeakAutomaton, check_weak_run,
};
use crate::budget::{Budget, Stop};
use crate::sat::{Clauses, Lit, Solver, Varisat};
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
    if !search.solver.solve(&[])? {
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
        let outputs = |step: usize| &search.outputs[class[step]];
        let fits = |step, output: &OutputId| outputs(step).contains_key(output);
        let Ok(paths) = Paths::new(
            &mut search.solver,
            &automaton.class,
            class.len(),
            fits,
            budget,
        )?
        else {
            return Ok(Err(Rejection::Classes));
        };
        for (step, choices) in paths.steps.iter().enumerate() {
            for (taken, transition) in choices {
                search
                    .solver
                    .add(&[!*taken, outputs(step)[&transition.label]]);
            }
        }
        class_paths.push((class, paths));
    }
    if !search.solver.solve(&[])? {
        return Ok(Err(Rejection::Classes));
    }
    let mut class_states = vec![automaton.class.initial; word.len()];
    for (class, paths) in class_paths {
        for (slot, transition) in class.into_iter().zip(paths.chosen(&search.solver)) {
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

/// Clauses that make the transitions with a true literal contain an accepting path.
struct Paths<'a, L> {
    initial: StateId,
    steps: Vec<Vec<(Lit, &'a Transition<L>)>>,
}

impl<'a, L: Clone + Ord + Hash> Paths<'a, L> {
    fn new(
        solver: &mut Varisat,
        nfa: &'a Nfa<L>,
        length: usize,
        fits: impl Fn(usize, &L) -> bool,
        budget: &Budget,
    ) -> Result<Result<Self, Rejection>, Stop> {
        let mut layers: Vec<Vec<&Transition<L>>> = Vec::new();
        let mut states = vec![nfa.initial];
        for step in 0..length {
            let leaving = states.iter().flat_map(|&state| nfa.leaving(state));
            budget.spend(10 + leaving.clone().count())?;
            let layer: Vec<_> = leaving.filter(|t| fits(step, &t.label)).collect();
            if layer.is_empty() {
                return Ok(Err(Rejection::Stuck(step)));
            }
            states = layer.iter().map(|t| t.to).collect();
            states.sort_unstable();
            states.dedup();
            layers.push(layer);
        }
        // For each useful state after the step at hand, a literal that implies a way on from it.
        let mut onward: Option<IndexMap<StateId, Lit, FxBuildHasher>> = None;
        let mut steps = Vec::new();
        for mut layer in layers.into_iter().rev() {
            budget.spend(50 * layer.len())?;
            layer.retain(|t| {
                onward
                    .as_ref()
                    .map_or(nfa.accepts_in(t.to), |o| o.contains_key(&t.to))
            });
            if layer.is_empty() {
                return Ok(Err(Rejection::NotAccepting));
            }
            let choices: Vec<_> = layer.into_iter().map(|t| (solver.fresh(), t)).collect();
            if let Some(onward) = &onward {
                choices
                    .iter()
                    .for_each(|(taken, t)| solver.add(&[!*taken, onward[&t.to]]));
            }
            let from_one_state = choices.chunk_by(|a, b| a.1.from == b.1.from);
            let some_way = |ways: &[(Lit, &Transition<L>)]| {
                (
                    ways[0].1.from,
                    some_of(solver, ways.iter().map(|way| way.0)),
                )
            };
            onward = Some(from_one_state.map(some_way).collect());
            steps.push(choices);
        }
        match onward {
            Some(onward) => solver.add(&[onward[&nfa.initial]]),
            None if nfa.accepts_in(nfa.initial) => {}
            None => return Ok(Err(Rejection::NotAccepting)),
        }
        steps.reverse();
        Ok(Ok(Self {
            initial: nfa.initial,
            steps,
        }))
    }

    fn chosen(&self, solver: &Varisat) -> impl Iterator<Item = &'a Transition<L>> {
        self.steps.iter().scan(self.initial, |state, choices| {
            let (_, transition) = choices
                .iter()
                .find(|(taken, t)| t.from == *state && solver.value(*taken))?;
            *state = transition.to;
            Some(*transition)
        })
    }
}

/// A literal that implies one of these.
fn some_of(solver: &mut Varisat, lits: impl IntoIterator<Item = Lit>) -> Lit {
    let some = solver.fresh();
    solver.add(&lits.into_iter().chain([!some]).collect::<Vec<_>>());
    some
}

fn at_most_one(solver: &mut Varisat, lits: impl IntoIterator<Item = Lit>) {
    let mut earlier: Option<Lit> = None;
    for lit in lits {
        let so_far = solver.fresh();
        solver.add(&[!lit, so_far]);
        if let Some(earlier) = earlier.replace(so_far) {
            solver.add(&[!earlier, !lit]);
            solver.add(&[!earlier, so_far]);
        }
    }
}

/// The accepting runs of a transducer on one word, as clauses.
struct Search<'a> {
    solver: Varisat,
    paths: Paths<'a, Move>,
    /// By slot, the possible outputs. Exactly one is true.
    outputs: Vec<IndexMap<OutputId, Lit, FxBuildHasher>>,
}

impl<'a> Search<'a> {
    fn new(
        transducer: &'a Transducer,
        word: &Word,
        budget: &Budget,
    ) -> Result<Result<Self, Rejection>, Stop> {
        debug_assert!(!word.is_infinite());
        let mut solver = Varisat::new(budget);
        let fits = |slot: usize, label: &Move| {
            label.letter == word.letters[slot]
                && label.same == (word.data.get(slot + 1) == Some(&word.data[slot]))
        };
        let paths = match Paths::new(&mut solver, &transducer.nfa, word.len(), fits, budget)? {
            Ok(paths) => paths,
            Err(rejection) => return Ok(Err(rejection)),
        };
        let mut outputs = Vec::new();
        for choices in &paths.steps {
            budget.spend(50 * choices.len())?;
            let mut possible: IndexMap<_, _, FxBuildHasher> = IndexMap::default();
            for (taken, transition) in choices {
                let written = *possible
                    .entry(transition.label.output)
                    .or_insert_with(|| solver.fresh());
                solver.add(&[!*taken, written]);
            }
            if possible.len() > 1 {
                at_most_one(&mut solver, possible.values().copied());
            }
            outputs.push(possible);
        }
        Ok(Ok(Self {
            solver,
            paths,
            outputs,
        }))
    }

    fn require(&mut self, constraint: &Constraint, class: &[usize]) {
        let Self {
            solver, outputs, ..
        } = self;
        let occurrences = |side: &[OutputId]| -> Vec<Lit> {
            let possible = class.iter().flat_map(|&slot| &outputs[slot]);
            let within = possible.filter(|(output, _)| side.binary_search(output).is_ok());
            within.map(|(_, &lit)| lit).collect()
        };
        let (premises, conclusion) = match constraint {
            Constraint::Key(side) => return at_most_one(solver, occurrences(side)),
            Constraint::Inclusion(needs, offers) => {
                (occurrences(needs), some_of(solver, occurrences(offers)))
            }
            Constraint::Denial(one, other) => {
                let absent = solver.fresh();
                occurrences(other)
                    .into_iter()
                    .for_each(|lit| solver.add(&[!absent, !lit]));
                (occurrences(one), absent)
            }
        };
        premises
            .into_iter()
            .for_each(|lit| solver.add(&[!lit, conclusion]));
    }

    fn run(&self) -> Run {
        let (states, outputs) = self
            .paths
            .chosen(&self.solver)
            .map(|t| (t.to, t.label.output))
            .unzip();
        Run { states, outputs }
    }
}
