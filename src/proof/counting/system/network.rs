//! The tagged zone graph, with few enough edges to give each a variable.
//!
//! Parallel edges become one hop, whose label lists the kinds of zone to choose from. Only the
//! total for each label and kind is counted. A chain of hops becomes one route.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::names::{Tag, Tagged};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::proof::counting::Abstraction;
use crate::proof::counting::graph::{END, Graph, NodeId, Spelling, grouped};
use crate::proof::counting::signature::SignatureId;

/// All that the counts need to know of an edge.
pub type ZoneKind = (Option<SignatureId>, Tag);

#[derive(Clone, Copy, Debug)]
pub struct Hop {
    pub label: usize,
    /// The index of the edge for the label's first kind; those for the others follow it.
    pub first_edge: usize,
}

#[derive(Clone, Debug)]
pub struct Route {
    pub from: NodeId,
    pub to: NodeId,
    pub hops: Vec<Hop>,
    /// The fewest positions that it takes.
    pub length: usize,
    pub can_loop: bool,
}

pub struct Network {
    pub nodes: usize,
    pub edges: Vec<Tagged>,
    pub labels: Vec<Vec<ZoneKind>>,
    pub routes: Vec<Route>,
}

impl Network {
    pub fn new(
        abstraction: Abstraction,
        mut graph: Graph<(Tag, Spelling)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.spend(20 * graph.edges.len())?;
        graph.edges.sort_unstable();
        let looping = match abstraction.words {
            Words::Finite => vec![false; graph.edges.len()],
            Words::Infinite => graph.looping(abstraction.signatures),
        };
        let length = |edge: &Tagged| edge.detail.1.length;
        let mut labels: IndexSet<Vec<ZoneKind>, FxBuildHasher> = IndexSet::default();
        let mut steps = Vec::new();
        let mut first_edge = 0;
        for edges in (graph.edges).chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            let kinds = edges.iter().map(|edge| (edge.signature, edge.detail.0));
            let label = labels.insert_full(kinds.collect()).0;
            steps.push(Route {
                from: edges[0].from,
                to: edges[0].to,
                hops: vec![Hop { label, first_edge }],
                length: edges.iter().map(length).min().unwrap_or(0),
                can_loop: looping[first_edge..][..edges.len()].contains(&true),
            });
            first_edge += edges.len();
        }

        let leaving = grouped(graph.nodes, steps.iter().map(|step| (step.from, step)));
        let mut entering = vec![0; graph.nodes];
        for step in &steps {
            entering[step.to] += 1;
        }
        let is_passed =
            |node: NodeId| node > END && entering[node] == 1 && leaving[node].len() == 1;
        let mut junctions: IndexSet<NodeId, FxBuildHasher> = (0..=END).collect();
        let mut routes = Vec::new();
        for step in steps.iter().filter(|step| !is_passed(step.from)) {
            let mut route = step.clone();
            while is_passed(route.to) {
                let next = leaving[route.to][0];
                route.to = next.to;
                route.hops.extend(&next.hops);
                route.length += next.length;
                route.can_loop &= next.can_loop;
            }
            route.from = junctions.insert_full(route.from).0;
            route.to = junctions.insert_full(route.to).0;
            routes.push(route);
        }
        Ok(Self {
            nodes: junctions.len(),
            edges: graph.edges,
            labels: labels.into_iter().collect(),
            routes,
        })
    }
}
