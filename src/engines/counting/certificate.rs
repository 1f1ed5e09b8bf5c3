//! Writes down the graphs that a proof by counting is about.

use std::collections::BTreeSet;

use super::positions::Positions;
use super::stages::{Stages, Witness};
use super::zones::{self, Zones};
use crate::base::bdd::Bdd;
use crate::base::budget::Budget;
use crate::model::wda::{BitId, Wda};
use crate::proof::counting::classes::Classes;
use crate::proof::counting::graph::{Graph, Link, NodeId};
use crate::proof::counting::signature::SignatureId;
use crate::proof::counting::zones::Visit;
use crate::proof::counting::{ClassDiagram, Cover, Proof, StoredConstraint};
use crate::proof::{Checked, Sums, Table};

/// Until the end, the cover has the solver's own numbers for signatures.
#[derive(Default)]
pub(super) struct Record {
    cover: Cover,
    live: Vec<Bdd>,
    states: Vec<Bdd>,
    /// In place of the usual one.
    pub allowance: Option<usize>,
}

fn number(id: SignatureId) -> usize {
    id.0 as usize
}

impl Witness for Record {
    fn pruned(&mut self, order: &[BitId], live: Vec<Bdd>) {
        (self.cover.order, self.live) = (order.iter().map(|bit| bit.0).collect(), live);
    }

    fn explored(&mut self, Positions { sets, graph }: &Positions) {
        let moves = graph
            .edges
            .iter()
            .filter_map(|edge| Some((edge.from, edge.to, number(edge.signature?), edge.detail)));
        (self.states, self.cover.moves) = (sets.clone(), moves.collect());
    }

    fn joined(&mut self, blocks: Vec<NodeId>, zones: &Zones) {
        let list = |visits: &Vec<Visit>| {
            visits
                .iter()
                .map(|&(state, id)| (state, number(id)))
                .collect()
        };
        let edges = zones.graph.edges.iter();
        self.cover.blocks = blocks;
        self.cover.zones = edges
            .map(|edge| (edge.from, edge.to, edge.signature.map(number)))
            .collect();
        self.cover.visits = zones.visits.iter().map(list).collect();
        self.cover.cycles = zones.cycles.iter().map(list).collect();
    }

    fn classified(&mut self, Classes { roles, arcs, .. }: &Classes) {
        self.cover.classes.push(ClassDiagram {
            roles: roles
                .iter()
                .map(|role| role.signature.sides().collect())
                .collect(),
            arcs: arcs
                .iter()
                .map(|arc| (arc.from, arc.to, arc.role.map(|role| role.0)))
                .collect(),
        });
    }

    fn allowance(&self, positions: &Graph<Link>) -> usize {
        self.allowance
            .unwrap_or_else(|| zones::allowance(positions))
    }
}

fn signatures_in(cover: &mut Cover) -> impl Iterator<Item = &mut usize> {
    let visits = cover.visits.iter_mut().chain(&mut cover.cycles).flatten();
    let zones = cover.zones.iter_mut().filter_map(|zone| zone.2.as_mut());
    (cover.moves.iter_mut().map(|step| &mut step.2))
        .chain(visits.map(|visit| &mut visit.1))
        .chain(zones)
}

impl Record {
    pub(super) fn finish(
        self,
        stages: &Stages,
        proof: &Proof,
        budget: &Budget,
    ) -> Checked<(Cover, Proof<Sums>)> {
        let (mut cover, transducer) = (self.cover, &stages.transducer);
        // The numbers keep their order, on which that of the unknowns depends.
        let used = Vec::from_iter(BTreeSet::from_iter(
            signatures_in(&mut cover).map(|number| *number),
        ));
        signatures_in(&mut cover)
            .for_each(|number| *number = used.partition_point(|other| other < number));
        let sides = |&number: &usize| {
            stages.signatures[SignatureId(number as u32)]
                .sides()
                .collect()
        };
        cover.signatures = used.iter().map(sides).collect();

        let sides = Vec::from_iter(
            transducer
                .constraints
                .iter()
                .flat_map(|constraint| constraint.sides),
        );
        let roots = [&sides[..], &self.live, &self.states].concat();
        let (gates, mut references) =
            Table::of_diagrams(&transducer.bdds, &roots, transducer.variables.block)?;
        cover.gates = gates;
        cover.states = references.split_off(sides.len() + self.live.len());
        cover.live = references.split_off(sides.len());
        let constraints = transducer.constraints.iter().zip(references.chunks(2));
        cover
            .constraints
            .extend(constraints.map(|(constraint, sides)| StoredConstraint {
                kind: constraint.kind,
                scope: constraint.scope,
                sides: [sides[0], sides[1]],
                items: constraint.items.clone(),
            }));
        let cases = proof.walk(
            stages.abstraction(),
            &[],
            &|system, sums| Ok(Sums::of(system, sums)),
            budget,
        )?;
        Ok((cover, cases))
    }
}

/// For a proof that was found for this automaton.
pub fn certificate(wda: &Wda, proof: &Proof, budget: &Budget) -> Checked<(Cover, Proof<Sums>)> {
    let mut record = Record::default();
    let stages = Stages::witnessed(wda, &mut record, budget)?;
    record.finish(&stages, proof, budget)
}
