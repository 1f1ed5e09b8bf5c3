//! Whether a graph of zones covers a graph of positions.
//!
//! A *visit* is a state of the positions, and the signature that the zone under way has collected.
//! Each node of the zone graph comes with its visits, or with ones that dominate them.

use rustc_hash::FxHashMap;

use super::graph::{END, Edge, Graph, Link, NodeId, START, Spelling, components};
use super::signature::{SignatureId, Signatures};
use crate::base::budget::Budget;
use crate::proof::{Checked, ensure};

pub type Visit = (NodeId, SignatureId);

/// Where a zone can go on for ever. Each cycle of such a zone is looked for at its least state.
pub struct Cycles {
    component: Vec<usize>,
    /// The states that can be the least of a cycle.
    pub heads: Vec<NodeId>,
}

fn can_repeat(all: &Signatures, edge: &Edge<Link>) -> bool {
    edge.detail == Link::Same && edge.signature.is_some_and(|id| !all[id].meets(&all.keys))
}

impl Cycles {
    pub fn new(positions: &Graph<Link>, all: &Signatures) -> Self {
        let edges = positions.edges.iter().filter(|edge| can_repeat(all, edge));
        let edges = edges.map(|edge| (edge.from, edge.to));
        let component = components(positions.nodes, edges.clone());
        let closing = edges.filter(|&(from, to)| from >= to && component[from] == component[to]);
        let mut heads = Vec::from_iter(closing.map(|(_, to)| to));
        heads.sort_unstable();
        heads.dedup();
        Self { component, heads }
    }

    /// Whether a cycle with this head can use the edge, once it has got there.
    pub fn allow(&self, head: NodeId, all: &Signatures, edge: &Edge<Link>) -> bool {
        edge.to >= head && self.component[edge.to] == self.component[head] && can_repeat(all, edge)
    }
}

/// Signatures by state.
#[derive(Default)]
struct Known(FxHashMap<NodeId, Vec<SignatureId>>);

impl Known {
    fn of(visits: impl IntoIterator<Item = Visit>) -> Self {
        let mut known = Self::default();
        for (state, signature) in visits {
            known.0.entry(state).or_default().push(signature);
        }
        known
    }

    fn at(&self, state: NodeId) -> &[SignatureId] {
        self.0.get(&state).map_or(&[], Vec::as_slice)
    }

    fn covers(
        &self,
        all: &Signatures,
        (state, signature): Visit,
        budget: &Budget,
    ) -> Checked<bool> {
        budget.spend(10 + all.cost() * self.at(state).len())?;
        Ok(self
            .at(state)
            .iter()
            .any(|&better| all.dominates(better, signature)))
    }
}

fn joined(all: &mut Signatures, so_far: SignatureId, edge: &Edge<Link>) -> Option<SignatureId> {
    all.join_ids(so_far, edge.signature?)
}

/// By head, the signatures of its fair cycles. `claims` has the visits on the way, for each head.
pub fn fair_cycles(
    positions: &Graph<Link>,
    claims: &[Vec<Visit>],
    all: &mut Signatures,
    budget: &Budget,
) -> Checked<Vec<Visit>> {
    let (cycles, outgoing, mut fair) = (
        Cycles::new(positions, all),
        positions.outgoing(),
        Vec::new(),
    );
    ensure(
        claims.len() == cycles.heads.len(),
        "a state of a cycle has no visits",
    )?;
    for (&head, visits) in cycles.heads.iter().zip(claims) {
        let known = Known::of(visits.iter().copied());
        for &(state, so_far) in visits.iter().chain([&(head, Signatures::EMPTY)]) {
            for edge in outgoing.get(state).into_iter().flatten() {
                if let Some(next) =
                    joined(all, so_far, edge).filter(|_| cycles.allow(head, all, edge))
                {
                    ensure(
                        known.covers(all, (edge.to, next), budget)?,
                        "a cycle leaves its visits",
                    )?;
                }
            }
        }
        let closed = known
            .at(head)
            .iter()
            .filter(|&&id| all.fair.is_within(&all[id]));
        fair.extend(closed.map(|&id| (head, id)));
    }
    Ok(fair)
}

/// `visits` are by node of `zones`. A zone or an edge that leads to a node leads to its first.
pub fn check(
    (positions, cycles): (&Graph<Link>, &[Visit]),
    (zones, visits): (&Graph<Spelling>, &[Vec<Visit>]),
    all: &mut Signatures,
    budget: &Budget,
) -> Checked {
    let entry = |node: NodeId| visits[node].first().copied();
    ensure(
        entry(START) == Some((START, Signatures::EMPTY)),
        "the zones begin elsewhere",
    )?;
    let (outgoing, cycles) = (positions.outgoing(), Known::of(cycles.iter().copied()));
    for (own, leaving) in visits.iter().zip(zones.outgoing()) {
        let open = leaving
            .iter()
            .filter(|edge| edge.signature.is_none() && edge.to != END);
        let inside = Known::of(
            own.iter()
                .copied()
                .chain(open.filter_map(|edge| entry(edge.to))),
        );
        let closing =
            Known::of(
                leaving
                    .iter()
                    .filter_map(|edge| match (edge.to, entry(edge.to)) {
                        (END, _) => Some((END, edge.signature?)),
                        (_, Some((state, Signatures::EMPTY))) if state != END => {
                            Some((state, edge.signature?))
                        }
                        _ => None,
                    }),
            );
        for &(state, so_far) in own {
            for edge in outgoing.get(state).into_iter().flatten() {
                let Some(next) = joined(all, so_far, edge) else {
                    continue;
                };
                let (known, next) = match edge.detail {
                    _ if edge.to == END => (&closing, next),
                    Link::Same => (&inside, next),
                    Link::Different => (&closing, all.ending_apart(next)),
                    Link::Free => (&closing, next),
                };
                ensure(
                    known.covers(all, (edge.to, next), budget)?,
                    "the graph misses a zone",
                )?;
            }
            for &cycle in cycles.at(state) {
                if let Some(endless) = all.join_ids(so_far, cycle) {
                    ensure(
                        closing.covers(all, (END, endless), budget)?,
                        "the graph misses an endless zone",
                    )?;
                }
            }
        }
    }
    Ok(())
}
