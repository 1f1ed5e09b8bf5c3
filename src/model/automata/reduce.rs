//! Makes a WDA or WBDA smaller, and keeps its language.
//!
//! An output is *lighter* than another if it lies in no more keys, denials and left sides of
//! inclusions, and in no fewer right sides. Writing a lighter output breaks no constraint, so a
//! transition can go if another writes a lighter output and leads to a state that simulates its own.

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{
    Constraint, ConstraintKind, Move, Nfa, OutputId, StateId, Transition, WeakAutomaton, side,
};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;

/// Simulation is quadratic, and only worth it on automata that someone may read.
const MOST_STATES_TO_SIMULATE: usize = 2_000;
const WORK_FOR_SIMULATION: u64 = 30_000_000;

impl WeakAutomaton {
    /// Trims the automaton and merges states and outputs. States are named afresh.
    pub fn reduce(&mut self, budget: &Budget) -> Result<(), Stop> {
        let simulation_budget = budget.with_work_limit(WORK_FOR_SIMULATION);
        loop {
            let before = self.size();
            budget.spend(50 * before.transitions)?;
            self.trim();
            self.tidy_constraints(budget)?;
            let burdens = self.merge_outputs(budget)?;
            let nfa = &mut self.transducer.nfa;
            *nfa = nfa.merged("q", budget)?;
            if nfa.states.len() <= MOST_STATES_TO_SIMULATE {
                match Simulation::of(nfa, &burdens, &simulation_budget) {
                    Ok(simulation) => *nfa = simulation.reduced(nfa, budget)?,
                    Err(_) => budget.check()?,
                }
            }
            if self.size() == before {
                return Ok(());
            }
        }
    }

    fn trim(&mut self) {
        let nfa = &mut self.transducer.nfa;
        nfa.trim(self.words);
        if self.words == Words::Finite {
            // The profile of the last position is never `same`.
            let goes_on: Vec<_> = nfa
                .state_ids()
                .map(|s| !nfa.leaving(s).is_empty())
                .collect();
            nfa.transitions
                .retain(|t| !t.label.same || goes_on[t.to.index()]);
        }
    }

    /// Drops the constraints that say nothing, and turns those that only ban outputs into the
    /// absence of their transitions.
    fn tidy_constraints(&mut self, budget: &Budget) -> Result<(), Stop> {
        let transitions = &mut self.transducer.nfa.transitions;
        let mut usable = vec![false; self.transducer.outputs.len()];
        transitions
            .iter()
            .for_each(|t| usable[t.label.output.index()] = true);
        let mut kept: IndexSet<Constraint, FxBuildHasher> = IndexSet::default();
        for constraint in &self.constraints {
            budget.spend(10 * constraint.sides().concat().len())?;
            let usable_of =
                |all: &[OutputId]| side(all.iter().copied().filter(|o| usable[o.index()]));
            let [left, right] = constraint.sides().map(usable_of);
            let (both, only_left): (Vec<_>, Vec<_>) = left
                .iter()
                .partition(|output| right.binary_search(output).is_ok());
            let (banned, says_more) = match constraint.kind() {
                ConstraintKind::Key => (Vec::new(), true),
                ConstraintKind::Inclusion if right.is_empty() => (left, false),
                ConstraintKind::Inclusion => (Vec::new(), true),
                ConstraintKind::Denial => (both, !right.is_empty()),
            };
            banned
                .iter()
                .for_each(|output| usable[output.index()] = false);
            if says_more && !only_left.is_empty() {
                kept.insert(Constraint::of(constraint.kind(), [only_left, right]));
            }
        }
        transitions.retain(|t| usable[t.label.output.index()]);
        self.constraints = kept.into_iter().collect();
        Ok(())
    }

    /// Keeps one output of those that are written and that no constraint tells apart. Returns the
    /// burdens of each: a lighter output has a subset.
    fn merge_outputs(&mut self, budget: &Budget) -> Result<Vec<FixedBitSet>, Stop> {
        let transducer = &mut self.transducer;
        let mut merged: IndexMap<FixedBitSet, String, FxBuildHasher> = IndexMap::default();
        let mut renamed = vec![None; transducer.outputs.len()];
        for Transition { label, .. } in &mut transducer.nfa.transitions {
            let old = label.output;
            if renamed[old.index()].is_none() {
                budget.spend(4 * self.constraints.len())?;
                let entry = merged.entry(burdens(&self.constraints, old));
                renamed[old.index()] = Some(OutputId(entry.index() as u32));
                entry.or_insert_with(|| transducer.outputs[old.index()].clone());
            }
            label.output = renamed[old.index()].unwrap_or(old);
        }
        transducer.nfa.sort();
        for constraint in &mut self.constraints {
            let rename = |old: &[OutputId]| side(old.iter().filter_map(|o| renamed[o.index()]));
            *constraint = Constraint::of(constraint.kind(), constraint.sides().map(rename));
        }
        let burdens;
        (burdens, transducer.outputs) = merged.into_iter().unzip();
        Ok(burdens)
    }
}

fn burdens(constraints: &[Constraint], output: OutputId) -> FixedBitSet {
    let mut burdens = FixedBitSet::with_capacity(2 * constraints.len());
    for (index, constraint) in constraints.iter().enumerate() {
        let [left, right] = constraint.holds_output(output);
        burdens.set(2 * index, left);
        burdens.set(
            2 * index + 1,
            right != (constraint.kind() == ConstraintKind::Inclusion),
        );
    }
    burdens
}

/// Direct simulation, which is sound for finite and for Büchi acceptance.
struct Simulation<'a> {
    burdens: &'a [FixedBitSet],
    /// By state, the states that can answer each of its runs with lighter outputs.
    stronger: Vec<FixedBitSet>,
}

impl<'a> Simulation<'a> {
    fn of(nfa: &Nfa<Move>, burdens: &'a [FixedBitSet], budget: &Budget) -> Result<Self, Stop> {
        budget.check()?;
        let candidates = |weak| {
            let fit = nfa
                .state_ids()
                .filter(|&s| nfa.accepts_in(s) || !nfa.accepts_in(weak));
            fit.map(StateId::index).collect()
        };
        let stronger = nfa.state_ids().map(candidates).collect();
        let mut simulation = Self { burdens, stronger };
        let leaving: Vec<_> = nfa.state_ids().map(|state| nfa.leaving(state)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (weak, challenges) in leaving.iter().enumerate().rev() {
                for strong in simulation.stronger[weak].clone().ones() {
                    let answers = leaving[strong];
                    budget.spend(1 + challenges.len() * answers.len() / 4)?;
                    let is_answered = |t| answers.iter().any(|answer| simulation.covers(answer, t));
                    if !challenges.iter().all(is_answered) {
                        simulation.stronger[weak].remove(strong);
                        changed = true;
                    }
                }
            }
        }
        Ok(simulation)
    }

    fn simulates(&self, strong: StateId, weak: StateId) -> bool {
        self.stronger[weak.index()].contains(strong.index())
    }

    fn covers(&self, strong: &Transition<Move>, weak: &Transition<Move>) -> bool {
        let burdens = |t: &Transition<Move>| &self.burdens[t.label.output.index()];
        (strong.label.letter, strong.label.same) == (weak.label.letter, weak.label.same)
            && self.simulates(strong.to, weak.to)
            && burdens(strong).is_subset(burdens(weak))
    }

    fn reduced(&self, nfa: &Nfa<Move>, budget: &Budget) -> Result<Nfa<Move>, Stop> {
        let mut transitions = Vec::new();
        for transition in &nfa.transitions {
            let rivals = nfa.leaving(transition.from);
            budget.spend(rivals.len())?;
            let beats = |rival| self.covers(rival, transition) && !self.covers(transition, rival);
            if !rivals.iter().any(beats) {
                transitions.push(transition.clone());
            }
        }
        let first_equivalent = |state: StateId| {
            let mut stronger = self.stronger[state.index()]
                .ones()
                .map(|s| StateId(s as u32));
            stronger
                .find(|&other| self.simulates(state, other))
                .unwrap_or(state)
        };
        let representatives: Vec<_> = nfa.state_ids().map(first_equivalent).collect();
        let pruned = Nfa {
            transitions,
            ..nfa.clone()
        };
        Ok(pruned.redirected("q", |state| representatives[state.index()]))
    }
}
