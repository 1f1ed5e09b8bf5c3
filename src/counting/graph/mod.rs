//! The graphs of positions and of zones. A word is a path from [`START`], to [`END`] or for ever.

mod bisimulation;
mod positions;
mod zones;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
pub use positions::position_graph;
pub use zones::{Spelling, Spellings, zone_graph};

use super::signature::{SignatureId, Signatures};
use crate::budget::{Budget, Stop};
use crate::logic::Words;

pub type NodeId = usize;

pub const START: NodeId = 0;
pub const END: NodeId = 1;

const WORK_PER_EDGE: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge<T> {
    pub from: NodeId,
    pub to: NodeId,
    /// `None` on an edge that leads into the middle of a zone.
    pub signature: Option<SignatureId>,
    pub detail: T,
}

#[derive(Clone, Debug)]
pub struct Graph<T> {
    pub nodes: usize,
    pub edges: Vec<Edge<T>>,
}

/// Which nodes can be reached from the roots.
pub fn reachable(
    nodes: usize,
    edges: impl Iterator<Item = (NodeId, NodeId)>,
    roots: impl IntoIterator<Item = NodeId>,
) -> Vec<bool> {
    let successors = grouped(nodes, edges);
    let mut seen = vec![false; nodes];
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(&successors[node]);
        }
    }
    seen
}

/// The values under each key, in order.
pub fn grouped<T>(keys: usize, entries: impl Iterator<Item = (usize, T)>) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = std::iter::repeat_with(Vec::new).take(keys).collect();
    for (key, value) in entries {
        groups[key].push(value);
    }
    groups
}

/// For each node, the index of its strongly connected component.
pub fn components(nodes: usize, edges: impl Iterator<Item = (NodeId, NodeId)>) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::with_capacity(nodes, 0);
    for _ in 0..nodes {
        graph.add_node(());
    }
    graph.extend_with_edges(edges);
    let mut component = vec![0; nodes];
    for (index, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in members {
            component[node.index()] = index;
        }
    }
    component
}

impl<T: Copy> Graph<T> {
    pub fn outgoing(&self) -> Vec<Vec<Edge<T>>> {
        grouped(self.nodes, self.edges.iter().map(|&edge| (edge.from, edge)))
    }

    /// Which edges can be on the loop of an infinite word. They have no word key, and lie in a
    /// component of such edges that meets every fairness set.
    pub fn looping(&self, signatures: &Signatures) -> Vec<bool> {
        let word_keys = signatures.word_keys();
        let is_keyless =
            |edge: &Edge<T>| (edge.signature).is_none_or(|id| !signatures[id].meets(&word_keys));
        let keyless = self.edges.iter().filter(|edge| is_keyless(edge));
        let component = components(self.nodes, keyless.map(|edge| (edge.from, edge.to)));
        let is_inner =
            |edge: &Edge<T>| is_keyless(edge) && component[edge.from] == component[edge.to];
        let mut unmet = vec![None; self.nodes];
        for edge in self.edges.iter().filter(|edge| is_inner(edge)) {
            if let Some(id) = edge.signature {
                let unmet = unmet[component[edge.from]].get_or_insert(signatures.fair.clone());
                *unmet = unmet.without(&signatures[id]);
            }
        }
        let is_fair = |node: NodeId| {
            unmet[component[node]]
                .as_ref()
                .is_some_and(|u| u.is_empty())
        };
        let edges = self.edges.iter();
        edges.map(|e| is_inner(e) && is_fair(e.from)).collect()
    }

    /// Drops the nodes and edges that no word can use, but for the start and the end.
    pub fn trim(
        &mut self,
        words: Words,
        signatures: &Signatures,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(WORK_PER_EDGE * self.edges.len())?;
        let mut goals = vec![END];
        if words == Words::Infinite {
            let edges = self.edges.iter().zip(self.looping(signatures));
            goals.extend(edges.filter(|(_, loops)| *loops).map(|(edge, _)| edge.from));
        }
        let ends = self.edges.iter().map(|edge| (edge.from, edge.to));
        let ahead = reachable(self.nodes, ends.clone(), [START]);
        let behind = reachable(self.nodes, ends.map(|(from, to)| (to, from)), goals);
        self.edges.retain(|e| ahead[e.from] && behind[e.to]);

        let mut renamed = vec![0; self.nodes];
        let kept = (0..self.nodes).filter(|&node| node <= END || ahead[node] && behind[node]);
        self.nodes = 0;
        for node in kept {
            renamed[node] = self.nodes;
            self.nodes += 1;
        }
        for edge in &mut self.edges {
            (edge.from, edge.to) = (renamed[edge.from], renamed[edge.to]);
        }
        Ok(())
    }

    /// Keeps only a path from the start to the end with the fewest edges, if there is one.
    pub fn keep_shortest_path(&mut self) {
        let outgoing = self.outgoing();
        let mut entered_by = vec![None; self.nodes];
        let mut queue = std::collections::VecDeque::from([START]);
        while let Some(node) = queue.pop_front() {
            for &edge in &outgoing[node] {
                if edge.to != START && entered_by[edge.to].is_none() {
                    entered_by[edge.to] = Some(edge);
                    queue.push_back(edge.to);
                }
            }
        }
        self.edges = std::iter::successors(entered_by[END], |e| entered_by[e.from]).collect();
    }
}
