//! The zone graph: an edge is a whole run of positions that must share their value.
//!
//! A zone that another with the same ends dominates is dropped. Where closing the zones would multiply
//! the edges, the nodes are pairs of a state and the signature so far instead.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::proof::counting::graph::{END, Edge, Graph, Link, NodeId, START, Spelling};
use crate::proof::counting::signature::{SignatureId, Signatures};
use crate::proof::counting::zones::{self, Cycles};

/// Closing zones may visit this many states for each edge between positions, and some more.
const VISITS_PER_EDGE: usize = 8;
const SPARE_VISITS: usize = 50_000;

/// A list of positions' signatures, in [`Spellings`].
type ListId = usize;

pub struct Zones {
    pub graph: Graph<Spelling>,
    pub spellings: Spellings,
    /// What shows that no zone is missing: the visits by node, and by head of a cycle.
    pub visits: Vec<Vec<zones::Visit>>,
    pub cycles: Vec<Vec<zones::Visit>>,
}

/// Lists that share their beginnings: each entry is a shorter list, one more position, and the length.
pub struct Spellings(Vec<(ListId, SignatureId, usize)>);

impl Spellings {
    const EMPTY: ListId = 0;

    fn extended(&mut self, list: ListId, position: SignatureId) -> ListId {
        self.0.push((list, position, self.length(list) + 1));
        self.0.len() - 1
    }

    fn spelling(&self, once: ListId, for_ever: ListId) -> Spelling {
        let length = self.length(once) + self.length(for_ever);
        Spelling {
            once,
            for_ever,
            length,
        }
    }

    pub fn length(&self, list: ListId) -> usize {
        self.0[list].2
    }

    pub fn positions(&self, mut list: ListId) -> Vec<SignatureId> {
        let mut positions = Vec::new();
        while list != Self::EMPTY {
            positions.push(self.0[list].1);
            list = self.0[list].0;
        }
        positions.reverse();
        positions
    }
}

/// A state, the signature collected on the way to it, and the positions passed.
type Visit = (NodeId, SignatureId, ListId);

type Claims = Vec<Vec<zones::Visit>>;

fn claimed(visits: &[Visit]) -> Vec<zones::Visit> {
    visits
        .iter()
        .map(|&(state, signature, _)| (state, signature))
        .collect()
}

/// By key, entries of which none dominates another.
struct Antichain<T>(FxHashMap<NodeId, Vec<(SignatureId, T)>>);

impl<T> Antichain<T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    /// Returns whether the entry was kept.
    fn offer(
        &mut self,
        builder: &Builder,
        key: NodeId,
        entry: (SignatureId, T),
    ) -> Result<bool, Stop> {
        let (rivals, all) = (self.0.entry(key).or_default(), &builder.signatures);
        builder.budget.spend(all.cost() * (4 + rivals.len() / 2))?;
        let is_kept = !rivals.iter().any(|rival| all.dominates(rival.0, entry.0));
        if is_kept {
            rivals.retain(|rival| !all.dominates(entry.0, rival.0));
            rivals.push(entry);
        }
        Ok(is_kept)
    }
}

struct Builder<'a> {
    outgoing: Vec<Vec<Edge<Link>>>,
    signatures: &'a mut Signatures,
    spellings: Spellings,
    /// By state, the cycles through it that an infinite zone can repeat.
    cycles: FxHashMap<NodeId, Vec<(SignatureId, ListId)>>,
    budget: &'a Budget,
}

/// How many states closing the zones may visit.
pub fn allowance(positions: &Graph<Link>) -> usize {
    SPARE_VISITS + VISITS_PER_EDGE * positions.edges.len()
}

pub fn zone_graph(
    positions: &Graph<Link>,
    signatures: &mut Signatures,
    words: Words,
    allowance: usize,
    budget: &Budget,
) -> Result<Zones, Stop> {
    let mut builder = Builder {
        outgoing: positions.outgoing(),
        signatures,
        spellings: Spellings(vec![(Spellings::EMPTY, Signatures::EMPTY, 0)]),
        cycles: FxHashMap::default(),
        budget,
    };
    let cycles = match words {
        Words::Finite => Vec::new(),
        Words::Infinite => builder.find_cycles(positions)?,
    };
    let (graph, visits) = match builder.graph(Some(allowance))? {
        Some(graph) => graph,
        None => builder.graph(None)?.expect("open zones have no limit"),
    };
    Ok(Zones {
        graph,
        spellings: builder.spellings,
        visits,
        cycles,
    })
}

impl Builder<'_> {
    /// The undominated ways to go on from a visit, along the `Same` edges that are `allowed`.
    fn continuations(
        &mut self,
        origin: Visit,
        allowed: impl Fn(&Signatures, &Edge<Link>) -> bool,
    ) -> Result<Vec<Visit>, Stop> {
        let mut best = Antichain::new();
        let mut visits = vec![origin];
        let mut next = 0;
        while let Some(&(state, so_far, list)) = visits.get(next) {
            next += 1;
            for index in 0..self.outgoing[state].len() {
                let edge = self.outgoing[state][index];
                if edge.detail == Link::Same
                    && allowed(self.signatures, &edge)
                    && let Some(position) = edge.signature
                    && let Some(joined) = self.signatures.join_ids(so_far, position)
                    && best.offer(self, edge.to, (joined, ()))?
                {
                    visits.push((edge.to, joined, self.spellings.extended(list, position)));
                }
            }
        }
        visits.remove(0);
        visits.retain(|(state, signature, _)| best.0[state].contains(&(*signature, ())));
        Ok(visits)
    }

    /// Finds each cycle at its least state. It has no key, and meets every fairness set.
    fn find_cycles(&mut self, positions: &Graph<Link>) -> Result<Claims, Stop> {
        let (cycles, mut claims) = (Cycles::new(positions, self.signatures), Vec::new());
        for &head in &cycles.heads {
            let origin = (head, Signatures::EMPTY, Spellings::EMPTY);
            let visits = self.continuations(origin, |all, edge| cycles.allow(head, all, edge))?;
            claims.push(claimed(&visits));
            let all = &self.signatures;
            let fair = visits
                .into_iter()
                .filter(|&(to, id, _)| to == head && all.fair.is_within(&all[id]));
            self.cycles
                .insert(head, fair.map(|(_, id, list)| (id, list)).collect());
        }
        Ok(claims)
    }

    /// With an allowance, zones are closed, and `None` says that it ran out.
    fn graph(
        &mut self,
        mut allowance: Option<usize>,
    ) -> Result<Option<(Graph<Spelling>, Claims)>, Stop> {
        let mut nodes: IndexSet<(NodeId, Option<SignatureId>), FxBuildHasher> =
            [(START, None), (END, None)].into_iter().collect();
        let (mut edges, mut claims) = (Vec::new(), Vec::new());
        let mut from = START;
        while let Some(&(state, so_far)) = nodes.get_index(from) {
            let origin = (state, so_far.unwrap_or(Signatures::EMPTY), Spellings::EMPTY);
            let mut visits = vec![origin];
            if let Some(left) = allowance {
                visits.extend(self.continuations(origin, |_, _| true)?);
                allowance = left.checked_sub(visits.len() - 1);
                if allowance.is_none() {
                    return Ok(None);
                }
            }
            let mut add = |to, signature, detail| {
                let to = nodes.insert_full(to).0;
                edges.push(Edge {
                    from,
                    to,
                    signature,
                    detail,
                });
            };
            for (to, signature, spelling) in self.zones(&visits)? {
                add((to, None), Some(signature), spelling);
            }
            for edge in self.outgoing[state].iter().filter(|_| allowance.is_none()) {
                if edge.detail == Link::Same
                    && let Some(position) = edge.signature
                    && let Some(joined) = self.signatures.join_ids(origin.1, position)
                {
                    let once = self.spellings.extended(Spellings::EMPTY, position);
                    let spelling = self.spellings.spelling(once, Spellings::EMPTY);
                    add((edge.to, Some(joined)), None, spelling);
                }
            }
            claims.push(claimed(&visits));
            from += 1;
        }
        let nodes = nodes.len();
        Ok(Some((Graph { nodes, edges }, claims)))
    }

    /// The undominated ways to end a zone right after one of the visits, with the states they lead to.
    fn zones(&mut self, visits: &[Visit]) -> Result<Vec<(NodeId, SignatureId, Spelling)>, Stop> {
        let mut best = Antichain::new();
        for &(state, so_far, once) in visits {
            for index in 0..self.outgoing[state].len() {
                let edge = self.outgoing[state][index];
                self.budget.spend(1)?;
                if edge.detail != Link::Same
                    && let Some(position) = edge.signature
                    && let Some(mut joined) = self.signatures.join_ids(so_far, position)
                {
                    if edge.detail == Link::Different {
                        joined = self.signatures.ending_apart(joined);
                    }
                    let ending = (once, Some(position), Spellings::EMPTY);
                    best.offer(self, edge.to, (joined, ending))?;
                }
            }
            for (cycle, list) in self.cycles.get(&state).cloned().unwrap_or_default() {
                if let Some(joined) = self.signatures.join_ids(so_far, cycle) {
                    best.offer(self, END, (joined, (once, None, list)))?;
                }
            }
        }
        let mut zones = Vec::new();
        let mut best: Vec<_> = best.0.into_iter().collect();
        best.sort_unstable_by_key(|&(to, _)| to);
        for (to, entries) in best {
            for (signature, (before, position, for_ever)) in entries {
                let once = position.map_or(before, |last| self.spellings.extended(before, last));
                zones.push((to, signature, self.spellings.spelling(once, for_ever)));
            }
        }
        Ok(zones)
    }
}
