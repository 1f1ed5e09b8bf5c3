//! The automaton over signatures of single positions.
//!
//! A state is the set of positions that can come next. That is exact on infinite words too:
//! fairness sets are part of the labels, so what is left of the transducer only has to be safe, and
//! by König's lemma an infinite path of sets contains an infinite run.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::bisimulation::quotient;
use super::{END, Edge, Graph, START};
use crate::bdd::{Bdd, Collector};
use crate::budget::{Budget, Stop};
use crate::counting::signature::Signatures;
use crate::counting::transducer::{Moves, Transducer};
use crate::logic::Words;

/// What the value of the next position must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Link {
    Same,
    Different,
    Free,
}

/// The trimmed and minimised automaton.
pub fn position_graph(
    transducer: &mut Transducer,
    signatures: &mut Signatures,
    words: Words,
    budget: &Budget,
) -> Result<Graph<Link>, Stop> {
    let mut graph = explore(transducer, signatures, budget)?;
    graph.trim(words, signatures, budget)?;
    let mut graph = quotient(&graph, budget)?;
    graph.edges.dedup_by(|later, earlier| {
        let ends = |edge: &Edge<Link>| (edge.from, edge.to, edge.signature);
        let is_free = ends(later) == ends(earlier);
        if is_free {
            earlier.detail = Link::Free;
        }
        is_free
    });
    Ok(graph)
}

fn explore(
    transducer: &mut Transducer,
    signatures: &mut Signatures,
    budget: &Budget,
) -> Result<Graph<Link>, Stop> {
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
    Ok(Graph {
        nodes: states.len(),
        edges,
    })
}
