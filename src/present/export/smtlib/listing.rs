//! The counting system with names that people can read.

use crate::base::arith::System;
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::Stages;
use crate::proof::counting::Proof;
use crate::proof::counting::classes::RoleId;
use crate::proof::counting::system::{Flow, Flows, Law, Part, Quantity};

/// Every model gives a solution. A solution gives a model only if its cycles are connected to the
/// word's path, and its zones can be dealt to its classes.
pub struct Listing {
    pub system: System,
    /// By variable. They differ, and consist of letters, digits and `_`.
    pub variables: Vec<String>,
    /// By row, what it says.
    pub rows: Vec<String>,
}

impl Listing {
    /// The system with no floors and no names. It has the cuts of the proof, if one is given.
    pub fn new(stages: &Stages, proof: Option<&Proof>, budget: &Budget) -> Result<Self, Stop> {
        let flows = Flows::new(stages.abstraction(), &[], budget)?;
        let mut equations = flows.equations(&[], budget)?;
        let cuts = proof.iter().flat_map(|proof| &proof.cuts);
        let cuts = cuts.filter_map(|cut| cut.clause(&flows.network, &flows.word));
        equations.system.clauses.extend(cuts);
        let quantities = equations.quantities.iter().enumerate();
        Ok(Self {
            variables: quantities.map(|(index, &q)| name(index, q)).collect(),
            rows: equations.laws.iter().map(|&law| meaning(law)).collect(),
            system: equations.system,
        })
    }
}

fn part_name(part: Part) -> &'static str {
    match part {
        Part::Path => "path",
        Part::Loop => "loop",
    }
}

fn flow_name(flow: Flow) -> &'static str {
    match flow {
        Flow::Counted(_) => "classes",
        Flow::Yellow => "yellow",
    }
}

fn name(index: usize, quantity: Quantity) -> String {
    match quantity {
        Quantity::Route(part, route) => format!("{}_route{route}", part_name(part)),
        Quantity::Choice(part, label, (signature, _)) => {
            let kind = signature.map_or("inner".to_owned(), |id| format!("sig{}", id.0));
            format!("{}_label{label}_{kind}", part_name(part))
        }
        Quantity::EndsAt(node) => format!("loop_begins_at{node}"),
        Quantity::Arc(flow, arc) => format!("{}_arc{arc}", flow_name(flow)),
        Quantity::Zones(RoleId(role), _) => format!("zones_role{role}"),
        Quantity::Surplus(RoleId(role), _) => format!("surplus_role{role}"),
        Quantity::Borrowed(RoleId(role), _) => format!("borrowed_role{role}"),
        Quantity::Slack => format!("slack{index}"),
    }
}

fn meaning(law: Law) -> String {
    match law {
        Law::Passage(part, node) => format!("the {} passes node {node}", part_name(part)),
        Law::Label(part, label) => {
            format!(
                "on the {}, each use of label {label} is one zone",
                part_name(part)
            )
        }
        Law::ClassPassage(Flow::Yellow, node) => format!("yellow classes pass node {node}"),
        Law::ClassPassage(_, node) => format!("classes pass node {node} of their diagram"),
        Law::Total(RoleId(role), _) => format!("the number of zones in role {role}"),
        Law::Balance(RoleId(role), _) => format!("every zone in role {role} has its class"),
        Law::WordKey(index) => format!("constraint {index} is a key of the whole word"),
        Law::Name(_) => "a name stands for at most one class".to_owned(),
        Law::Floor(index) => format!("floor {index}"),
    }
}
