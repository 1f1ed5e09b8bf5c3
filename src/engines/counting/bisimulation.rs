//! Merges the nodes that have the same future.
//!
//! A round looks only at the nodes whose successors changed block, and the largest part of a block
//! keeps its number. So a node changes block at most log n times, and a long chain costs linear time.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::budget::{Budget, Stop};
use crate::proof::counting::graph::{END, Graph, NodeId, grouped};

/// The nodes, arranged so that each block is a range.
struct Partition {
    nodes: Vec<NodeId>,
    place: Vec<usize>,
    block: Vec<usize>,
    ranges: Vec<Range<usize>>,
}

impl Partition {
    /// Splits a block into the given parts and the rest. Returns the nodes that changed block.
    fn split(&mut self, block: usize, parts: &[Vec<NodeId>]) -> Vec<NodeId> {
        let Range { start: mut at, end } = self.ranges[block];
        let mut ranges = Vec::new();
        for part in parts {
            ranges.push(at..at + part.len());
            for &node in part {
                let (place, displaced) = (self.place[node], self.nodes[at]);
                self.nodes.swap(at, place);
                self.place.swap(node, displaced);
                at += 1;
            }
        }
        ranges.extend((at < end).then_some(at..end));
        ranges.sort_by_key(|range| range.len());
        self.ranges[block] = ranges.pop().expect("a block is not empty");
        let mut moved = Vec::new();
        for range in ranges {
            for &node in &self.nodes[range.clone()] {
                self.block[node] = self.ranges.len();
                moved.push(node);
            }
            self.ranges.push(range);
        }
        moved
    }
}

/// By node, its block. Blocks are numbered as they first occur. The graph must be trimmed.
pub fn blocks<T: Copy + Ord>(graph: &Graph<T>, budget: &Budget) -> Result<Vec<NodeId>, Stop> {
    let outgoing = graph.outgoing();
    let predecessors = grouped(graph.nodes, graph.edges.iter().map(|e| (e.to, e.from)));
    let mut partition = Partition {
        nodes: (0..graph.nodes).collect(),
        place: (0..graph.nodes).collect(),
        block: vec![0; graph.nodes],
        ranges: Vec::from_iter(std::iter::once(0..graph.nodes)),
    };
    partition.split(0, &[vec![END]]);
    let mut affected: Vec<NodeId> = (0..graph.nodes).collect();
    while !affected.is_empty() {
        let mut futures = Vec::new();
        for node in affected.drain(..) {
            budget.spend(20 + 5 * outgoing[node].len())?;
            let edges = outgoing[node].iter();
            let mut future: Vec<_> = edges
                .map(|edge| (edge.signature, edge.detail, partition.block[edge.to]))
                .collect();
            future.sort_unstable();
            future.dedup();
            futures.push((partition.block[node], future, node));
        }
        futures.sort_unstable();
        for block in futures.chunk_by(|a, b| a.0 == b.0) {
            let parts = block.chunk_by(|a, b| a.1 == b.1);
            let parts: Vec<_> = parts.map(|p| p.iter().map(|f| f.2).collect()).collect();
            for node in partition.split(block[0].0, &parts) {
                affected.extend(&predecessors[node]);
            }
        }
        affected.sort_unstable();
        affected.dedup();
    }

    let mut numbers = IndexSet::<_, FxBuildHasher>::default();
    Ok(partition
        .block
        .into_iter()
        .map(|block| numbers.insert_full(block).0)
        .collect())
}
