//! The automaton over signatures of single positions.
//!
//! A state is the set of positions that can come next. That is exact on infinite words too:
//! fairness sets are part of the labels, so what is left of the transducer only has to be safe, and
//! by König's lemma an infinite path of sets contains an infinite run.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::bisimulation::blocks;
use crate::base::bdd::{Bdd, Collector};
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::transducer::Moves;
use crate::model::logic::Words;
use crate::proof::counting::graph::{END, Edge, Graph, Link, NodeId, START};
use crate::proof::counting::signature::Signatures;
use crate::proof::counting::transducer::Transducer;

pub struct Positions {
    /// By state, its positions.
    pub sets: Vec<Bdd>,
    pub graph: Graph<Link>,
}

/// The trimmed and minimised automaton, and the block of each node that trimming has left.
pub fn minimised(
    mut graph: Graph<Link>,
    signatures: &Signatures,
    words: Words,
    budget: &Budget,
) -> Result<(Graph<Link>, Vec<NodeId>), Stop> {
    graph.trim(words, signatures, budget)?;
    let blocks = blocks(&graph, budget)?;
    Ok((graph.merged(&blocks), blocks))
}

impl Graph<Link> {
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

pub fn explore(
    transducer: &mut Transducer,
    signatures: &mut Signatures,
    budget: &Budget,
) -> Result<Positions, Stop> {
    let mut moves = Moves::new(transducer, budget)?;
    let start = transducer.bdds.and(transducer.live, transducer.first)?;
    // No move leads to these two sets: every later position has `first` off.
    let mut states: IndexSet<Bdd, FxBuildHasher> = [start, Bdd::TRUE].into_iter().collect();
    let mut edges = Vec::new();
    let mut collector = Collector::new(&transducer.bdds);
    let mut from = START;
    while let Some(&set) = states.get_index(from) {
        if collector.tidy(&mut transducer.bdds, states.iter().copied())? {
            moves.forget();
        }
        let mut add = |signature, detail, to| {
            edges.push(Edge {
                from,
                to,
                signature: Some(signature),
                detail,
            });
            budget.spend(10)
        };
        for signature in moves.endings(transducer, signatures, set)? {
            add(signature, Link::Free, END)?;
        }
        for (signature, same, next) in moves.onward(transducer, signatures, set)? {
            let link = if same { Link::Same } else { Link::Different };
            add(signature, link, states.insert_full(next).0)?;
        }
        from = (from + 1).max(END + 1);
    }
    Ok(Positions {
        graph: Graph {
            nodes: states.len(),
            edges,
        },
        sets: states.into_iter().collect(),
    })
}
