//! A finite automaton over any labels: the part that all the machines share.
//!
//! Unlike in the paper, a run may come back to the initial state. That adds no languages.

use std::hash::Hash;

use indexmap::IndexSet;
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::labels::Labels;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Transition<L> {
    pub from: StateId,
    pub to: StateId,
    pub label: L,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa<L> {
    /// The name of each state.
    pub states: Vec<String>,
    pub initial: StateId,
    /// By state.
    pub accepting: Vec<bool>,
    /// Sorted, and without repeats.
    pub transitions: Vec<Transition<L>>,
}

impl<L: Clone + Ord + Hash> Nfa<L> {
    /// An automaton whose states are called `prefix` and a number, and start with the initial one.
    pub fn numbered(prefix: &str, accepting: Vec<bool>, transitions: Vec<Transition<L>>) -> Self {
        let mut nfa = Self {
            states: (0..accepting.len())
                .map(|i| format!("{prefix}{i}"))
                .collect(),
            initial: StateId(0),
            accepting,
            transitions,
        };
        nfa.sort();
        nfa
    }

    /// Restores the order of the transitions after a change.
    pub fn sort(&mut self) {
        self.transitions.sort_unstable();
        self.transitions.dedup();
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<L> {
        (0..self.states.len() as u32).map(StateId)
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.states[state.index()]
    }

    pub fn names(&self, states: impl IntoIterator<Item = StateId>) -> Labels {
        Labels::from_iter(states.into_iter().map(|state| self.name(state).to_owned()))
    }

    pub fn accepts_in(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    pub fn leaving(&self, state: StateId) -> &[Transition<L>] {
        let start = self.transitions.partition_point(|t| t.from < state);
        let end = self.transitions.partition_point(|t| t.from <= state);
        &self.transitions[start..end]
    }

    pub fn has(&self, from: StateId, label: L, to: StateId) -> bool {
        let wanted = Transition { from, to, label };
        self.transitions.binary_search(&wanted).is_ok()
    }

    /// The transitions, grouped by their two ends.
    pub fn edges(&self) -> impl Iterator<Item = &[Transition<L>]> {
        let same_ends = |a: &Transition<L>, b: &Transition<L>| (a.from, a.to) == (b.from, b.to);
        self.transitions.chunk_by(same_ends)
    }

    /// Each transition once for each label that `map` makes of its own.
    pub fn map_labels<M: Clone + Ord + Hash, I: IntoIterator<Item = M>>(
        &self,
        map: impl Fn(&L) -> I,
    ) -> Nfa<M> {
        let transitions = self.transitions.iter().flat_map(|transition| {
            let (from, to) = (transition.from, transition.to);
            (map(&transition.label).into_iter()).map(move |label| Transition { from, to, label })
        });
        self.with_transitions(transitions.collect())
    }

    /// The same states, with other transitions.
    pub fn with_transitions<M: Clone + Ord + Hash>(
        &self,
        transitions: Vec<Transition<M>>,
    ) -> Nfa<M> {
        let mut nfa = Nfa {
            states: self.states.clone(),
            initial: self.initial,
            accepting: self.accepting.clone(),
            transitions,
        };
        nfa.sort();
        nfa
    }

    /// Replaces each state by its representative, and keeps what the initial state then reaches,
    /// in the order of a breadth-first search. Representatives keep their own transitions only.
    pub fn redirected(&self, prefix: &str, representative: impl Fn(StateId) -> StateId) -> Self {
        let mut found: IndexSet<StateId, FxBuildHasher> = IndexSet::default();
        found.insert(representative(self.initial));
        let (mut accepting, mut transitions) = (Vec::new(), Vec::new());
        while let Some(&state) = found.get_index(accepting.len()) {
            for transition in self.leaving(state) {
                transitions.push(Transition {
                    from: StateId(accepting.len() as u32),
                    to: StateId(found.insert_full(representative(transition.to)).0 as u32),
                    label: transition.label.clone(),
                });
            }
            accepting.push(self.accepts_in(state));
        }
        Self::numbered(prefix, accepting, transitions)
    }

    /// Drops the transitions after which no word of this kind is accepted.
    pub fn trim(&mut self, words: Words) {
        let candidates = match words {
            Words::Finite => self.state_ids().collect(),
            Words::Infinite => self.states_on_cycles(),
        };
        let useful = self.reaching(candidates.into_iter().filter(|&s| self.accepts_in(s)));
        self.transitions.retain(|t| useful[t.to.index()]);
    }

    fn states_on_cycles(&self) -> Vec<StateId> {
        let ends = self.edges().map(|edge| (edge[0].from.0, edge[0].to.0));
        let graph = DiGraph::<(), ()>::from_edges(ends);
        let components = kosaraju_scc(&graph).into_iter();
        let cyclic = components.filter(|c| c.len() > 1 || graph.contains_edge(c[0], c[0]));
        cyclic
            .flatten()
            .map(|node| StateId(node.index() as u32))
            .collect()
    }

    /// By state, whether it is one of the goals or has a path to one.
    fn reaching(&self, goals: impl IntoIterator<Item = StateId>) -> Vec<bool> {
        let predecessors = self.predecessors();
        let mut reaches = vec![false; self.states.len()];
        let mut pending: Vec<_> = goals.into_iter().collect();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reaches[state.index()], true) {
                pending.extend(&predecessors[state.index()]);
            }
        }
        reaches
    }

    fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for edge in self.edges() {
            predecessors[edge[0].to.index()].push(edge[0].from);
        }
        predecessors
    }

    /// One state for all that are bisimilar. That makes a trimmed deterministic automaton minimal.
    pub fn merged(&self, prefix: &str, budget: &Budget) -> Result<Self, Stop> {
        let bisimilar = self.bisimilar(budget)?;
        Ok(self.redirected(prefix, |state| bisimilar[state.index()]))
    }

    /// By state, the first state that is bisimilar to it.
    fn bisimilar(&self, budget: &Budget) -> Result<Vec<StateId>, Stop> {
        let predecessors = self.predecessors();
        let mut block_of: Vec<usize> = self.accepting.iter().map(|&a| usize::from(a)).collect();
        let mut blocks = vec![Vec::new(), Vec::new()];
        for state in self.state_ids() {
            blocks[block_of[state.index()]].push(state);
        }
        let mut unsettled: IndexSet<usize, FxBuildHasher> = [0, 1].into_iter().collect();
        while let Some(block) = unsettled.pop() {
            let mut parts: FxHashMap<Vec<(&L, usize)>, Vec<StateId>> = FxHashMap::default();
            for &state in &blocks[block] {
                let leaving = self.leaving(state).iter();
                let mut moves: Vec<_> = leaving
                    .map(|t| (&t.label, block_of[t.to.index()]))
                    .collect();
                budget.spend(10 + 2 * moves.len())?;
                moves.sort_unstable();
                moves.dedup();
                parts.entry(moves).or_default().push(state);
            }
            // The largest part keeps the block's number, so its predecessors stay settled.
            let mut parts: Vec<_> = parts.into_values().collect();
            parts.sort_unstable_by_key(|part| (part.len(), part[0]));
            blocks[block] = parts.pop().unwrap_or_default();
            for part in &parts {
                part.iter()
                    .for_each(|state| block_of[state.index()] = blocks.len());
                blocks.push(part.clone());
            }
            for state in parts.iter().flatten() {
                unsettled.extend(
                    predecessors[state.index()]
                        .iter()
                        .map(|p| block_of[p.index()]),
                );
            }
        }
        Ok(block_of.iter().map(|&block| blocks[block][0]).collect())
    }
}
