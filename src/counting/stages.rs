//! What the counting procedure builds from an automaton before it counts.

use super::classes::Classes;
use super::graph::{Graph, Spelling, Spellings, position_graph, zone_graph};
use super::signature::{SignatureId, Signatures};
use super::transducer::Transducer;
use crate::budget::{Budget, Stop};
use crate::logic::Words;
use crate::wda::Wda;

pub struct Stages {
    pub words: Words,
    pub transducer: Transducer,
    pub signatures: Signatures,
    /// The states of the minimised automaton over positions.
    pub states: usize,
    /// False if the conditions on positions and neighbours are known to allow no word by themselves.
    pub has_run: bool,
    /// Every edge is on a path, and its role is in a legal class.
    pub zones: Graph<Spelling>,
    pub spellings: Spellings,
    pub classes: Classes,
}

pub fn distinct_signatures<T>(graph: &Graph<T>) -> Vec<SignatureId> {
    let mut ids: Vec<_> = graph.edges.iter().filter_map(|e| e.signature).collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

impl Stages {
    /// The result depends on the automaton alone, since certificates refer to it.
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        let words = wda.words;
        let mut transducer = Transducer::new(wda, budget)?;
        let mut signatures = transducer.signatures();
        let mut positions = position_graph(&mut transducer, &mut signatures, words, budget)?;
        if words == Words::Finite && transducer.constraints.is_empty() {
            positions.keep_shortest_path();
        }
        let (mut zones, spellings) = zone_graph(&positions, &mut signatures, words, budget)?;
        let classes = loop {
            zones.trim(words, &signatures, budget)?;
            let present = distinct_signatures(&zones);
            let classes = Classes::new(&present, &signatures, budget)?;
            let is_held = classes.roles_on(&classes.arcs);
            let sides = (present.iter()).fold(signatures.empty(), |s, &id| s.or(&signatures[id]));
            let hopeless = signatures.needs.without(&signatures.counterparts(&sides));
            let before = zones.edges.len();
            zones.edges.retain(|edge| {
                edge.signature.is_none_or(|id| {
                    !signatures[id].meets(&hopeless)
                        && classes.role_of(id).is_none_or(|role| is_held[role.0])
                })
            });
            if zones.edges.len() == before {
                break classes;
            }
        };
        Ok(Self {
            words,
            transducer,
            signatures,
            states: positions.nodes,
            has_run: !positions.edges.is_empty() || wda.conditions().any(|c| c.scope().is_some()),
            zones,
            spellings,
            classes,
        })
    }

    pub fn sizes(&self) -> [(&'static str, usize); 6] {
        [
            ("constraints", self.transducer.constraints.len()),
            ("states", self.states),
            ("zone nodes", self.zones.nodes),
            ("zone edges", self.zones.edges.len()),
            ("roles", self.classes.roles.len()),
            ("class arcs", self.classes.arcs.len()),
        ]
    }

    /// Whether a word that the procedure finds is a shortest one.
    pub fn finds_shortest(&self) -> bool {
        self.words == Words::Finite && self.transducer.constraints.is_empty()
    }
}
