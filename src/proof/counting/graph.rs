//! The graphs of positions and of zones. A word is a path from [`START`], to [`END`] or for ever.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use serde::{Deserialize, Serialize};

use super::signature::{SignatureId, Signatures};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;

pub type NodeId = usize;

pub const START: NodeId = 0;
pub const END: NodeId = 1;

const WORK_PER_EDGE: usize = 10;

/// What the value of the next position must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Link {
    Same,
    Different,
    Free,
}

/// How the solver would spell a zone out, in lists of its own. No equation depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling {
    pub once: usize,
    /// What an infinite last zone repeats after that; empty for any other zone.
    pub for_ever: usize,
    /// Of both together.
    pub length: usize,
}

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

    /// Those that occur, in order.
    pub fn signatures(&self) -> Vec<SignatureId> {
        let mut ids = Vec::from_iter(self.edges.iter().filter_map(|edge| edge.signature));
        ids.sort_unstable();
        ids.dedup();
        ids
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

    /// Drops the nodes and edges that no word can use, but for the start and the end. Returns each
    /// old node's new number, or that of the start if it is gone.
    pub fn trim(
        &mut self,
        words: Words,
        signatures: &Signatures,
        budget: &Budget,
    ) -> Result<Vec<NodeId>, Stop> {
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
        Ok(renamed)
    }
}

impl Graph<Link> {
    /// The graph in which each node is replaced by its block, with its edges sorted. An edge that
    /// comes with both links becomes a free one.
    pub fn merged(&self, blocks: &[NodeId]) -> Self {
        let image = |&edge: &Edge<Link>| Edge {
            from: blocks[edge.from],
            to: blocks[edge.to],
            ..edge
        };
        let mut edges = Vec::from_iter(self.edges.iter().map(image));
        edges.sort_unstable();
        edges.dedup_by(|later, earlier| {
            let is_parallel = (later.from, later.to, later.signature)
                == (earlier.from, earlier.to, earlier.signature);
            if is_parallel && later.detail != earlier.detail {
                earlier.detail = Link::Free;
            }
            is_parallel
        });
        let nodes = 1 + blocks.iter().fold(END, |most, &block| most.max(block));
        Self { nodes, edges }
    }
}
