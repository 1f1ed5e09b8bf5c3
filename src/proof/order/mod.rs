//! That a vector addition system with states has no accepting run, for any number of classes.
//!
//! Views rule out moves. Either none is left at the start, or the rest form a net whose state
//! equation has no solution.

mod inferences;
mod knowledge;
mod listing;
mod liveness;
pub mod net;

pub use inferences::replay;
pub use knowledge::{Inference, Knowledge, MOST_CLASSES, with_any_left_out};
pub use listing::Listing;
pub use liveness::{Graph, Peeling};
use net::{Cut, END, Move, Net, START, Unfolding};
use serde::{Deserialize, Serialize};

use super::gates::ranked;
use super::{Checked, Reference, Sums, Table, ensure};
use crate::base::budget::Budget;
use crate::model::wda::MessageAutomaton;
use crate::translate::vass::{System, bit_order};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// The order of the bits, from which the levels follow that the gates read.
    pub order: Vec<u32>,
    pub gates: Table,
    pub inferences: Vec<Inference<Reference>>,
    pub net: Option<NetProof>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetProof {
    /// Each message as a text of 0 and 1. The start and the end, which come first, are left out.
    pub states: Vec<String>,
    pub counters: Vec<String>,
    pub moves: Vec<Move>,
    pub unfolding: Option<Unfolding>,
    pub cuts: Vec<Cut>,
    pub arithmetic: Sums,
}

impl Proof {
    /// Succeeds only if the automaton accepts no word.
    pub fn check(&self, automaton: &MessageAutomaton, budget: &Budget) -> Checked {
        let order = ranked(bit_order(automaton, budget)?.into_iter(), &self.order);
        let system = &mut System::new(automaton, &order, budget)?;
        let sets = self
            .gates
            .diagrams(&mut system.bdds, [system.layout.len, 1], budget)?;
        let inferences = self
            .inferences
            .iter()
            .map(|stored| Ok(stored.with_sets(sets.all(&stored.sets())?)));
        let knowledge = replay(system, &inferences.collect::<Checked<Vec<_>>>()?)?;
        let Some(proof) = &self.net else {
            return ensure(
                knowledge.rules_out_models(system)?,
                "a move leaves the start",
            );
        };
        let listing = proof.listing(system)?;
        let moves = listing.moves(system, proof.moves.clone());
        listing.check(system, knowledge.moves, &moves)?;
        let net = Net::of(moves, budget)?.unfolded(proof.unfolding.as_ref(), budget)?;
        proof
            .arithmetic
            .check(&net.system(&proof.cuts, budget)?, budget)
    }
}

impl NetProof {
    fn listing(&self, system: &System) -> Checked<Listing> {
        let mut listing = Listing::new(system);
        let lists = [
            (&self.states, &mut listing.states),
            (&self.counters, &mut listing.counters),
        ];
        for ((texts, messages), levels) in lists.into_iter().zip(&listing.levels) {
            for text in texts {
                let is_new = messages.insert(text.bytes().map(|digit| digit == b'1').collect());
                ensure(
                    is_new && text.starts_with('1') && text.len() == levels.len(),
                    "a message is none of the system's",
                )?;
            }
        }
        let is_fine = |step: &Move| {
            let mut counters = step.take.iter().chain(&step.put);
            (step.from.max(step.to) as usize) < listing.states.len()
                && step.from != END
                && step.to != START
                && counters.all(|&counter| (counter as usize) < listing.counters.len())
                && step
                    .fair
                    .iter()
                    .all(|&set| (set as usize) < system.fairness.len())
        };
        ensure(
            self.moves.iter().all(is_fine),
            "a move is none of the system's",
        )?;
        Ok(listing)
    }
}

impl Net {
    /// The net with the same runs that the graph gives, if there is a graph.
    pub fn unfolded(self, graph: Option<&Unfolding>, budget: &Budget) -> Checked<Self> {
        let Some(graph) = graph else { return Ok(self) };
        graph.check(&self, budget)?;
        Ok(graph.refined(&self, usize::MAX).expect("there is no limit"))
    }
}
