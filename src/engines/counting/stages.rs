//! What the counting procedure builds from an automaton before it counts.

use super::positions::{self, Positions};
use super::transducer::bit_order;
use super::zones::{self, Spellings, Zones};
use crate::base::bdd::{Bdd, Bdds};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::model::wda::{BitId, Wda};
use crate::proof::counting::Abstraction;
use crate::proof::counting::classes::{Classes, settle};
use crate::proof::counting::graph::{Graph, Link, NodeId, Spelling};
use crate::proof::counting::signature::Signatures;
use crate::proof::counting::transducer::Transducer;
use crate::proof::counting::variables::Variables;

/// Hears of each step of the construction that a certificate must justify.
pub trait Witness {
    fn pruned(&mut self, _order: &[BitId], _live: Vec<Bdd>) {}
    fn explored(&mut self, _: &Positions) {}
    fn joined(&mut self, _blocks: Vec<NodeId>, _: &Zones) {}
    fn classified(&mut self, _: &Classes) {}

    fn allowance(&self, positions: &Graph<Link>) -> usize {
        zones::allowance(positions)
    }
}

impl Witness for () {}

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

impl Stages {
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        Self::witnessed(wda, &mut (), budget)
    }

    /// The result depends on the automaton alone, so a proof holds of stages that are built again.
    pub(super) fn witnessed(
        wda: &Wda,
        witness: &mut impl Witness,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (words, order) = (wda.words, bit_order(wda, budget)?);
        let mut transducer =
            Transducer::of_items(Bdds::new(budget), Variables::new(wda, &order)?, wda, |_| {
                true
            })?;
        witness.pruned(&order, transducer.prune(words)?);
        let mut signatures = transducer.signatures();
        let explored = positions::explore(&mut transducer, &mut signatures, budget)?;
        witness.explored(&explored);
        let (mut positions, blocks) =
            positions::minimised(explored.graph, &signatures, words, budget)?;
        if words == Words::Finite && transducer.constraints.is_empty() {
            positions.keep_shortest_path();
        }
        let allowance = witness.allowance(&positions);
        let joined = zones::zone_graph(&positions, &mut signatures, words, allowance, budget)?;
        witness.joined(blocks, &joined);
        let Zones {
            graph: mut zones,
            spellings,
            ..
        } = joined;
        let classes_of = |present: &[_]| {
            Classes::new(present, &signatures, budget)
                .inspect(|classes| witness.classified(classes))
        };
        let classes = settle(&mut zones, (words, &signatures), classes_of, budget)?;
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

    pub fn abstraction(&self) -> Abstraction<'_> {
        Abstraction {
            words: self.words,
            signatures: &self.signatures,
            zones: &self.zones,
            classes: &self.classes,
        }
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

impl std::fmt::Debug for Stages {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_map().entries(self.sizes()).finish()
    }
}
