//! Names and meanings for the variables of the counting system.

use super::Describer;
use super::zones::node_name;
use crate::arith::Variable;
use crate::budget::Stop;
use crate::counting::classes::{Arc, RoleId, SINK, SOURCE};
use crate::counting::system::{Equations, Flow, Part, Quantity, ZoneKind};

impl Describer<'_> {
    /// Its name, and what it counts.
    pub(super) fn variable(
        &mut self,
        all: &Equations,
        variable: Variable,
    ) -> Result<(String, String), Stop> {
        let of_role = |stem: &str, id: RoleId, meaning: &str| {
            (
                format!("{stem}[{}]", self.names.role(id)),
                meaning.to_owned(),
            )
        };
        Ok(match all.quantities[variable.index()] {
            Quantity::Route(Part::Path, index) => (
                format!("route{}", index + 1),
                "how often the word takes this route".to_owned(),
            ),
            Quantity::Route(Part::Loop, index) => (
                format!("loop{}", index + 1),
                format!("how often the loop takes route{}", index + 1),
            ),
            Quantity::Choice(part, label, kind) => self.pick(part, label, kind)?,
            Quantity::EndsAt(node) => (
                format!("enter[{}]", node_name(node)),
                "1 if the loop begins at this node".to_owned(),
            ),
            Quantity::Arc(flow, index) => self.arc(flow, index)?,
            Quantity::Zones(id, _) => of_role("zones", id, "the zones in this role"),
            Quantity::Surplus(id, _) => of_role("surplus", id, "those beyond one for each class"),
            Quantity::Borrowed(id, _) => of_role("borrowed", id, "those taken from the loop"),
            Quantity::Slack => {
                let earlier = all.quantities[..variable.index()].iter();
                let number = 1 + earlier.filter(|&&q| q == Quantity::Slack).count();
                (format!("slack{number}"), "turns ≤ into =".to_owned())
            }
        })
    }

    fn pick(&mut self, part: Part, label: usize, kind: ZoneKind) -> Result<(String, String), Stop> {
        let network = &self.flows.network;
        self.names.budget.spend(network.edges.len())?;
        let mut hops = network.routes.iter().flat_map(|route| &route.hops);
        let hop = hops.find(|hop| hop.label == label);
        let first_edge = hop.expect("a label with a variable is in use").first_edge;
        let rank = network.labels[label].iter().position(|&k| k == kind);
        let rank = rank.expect("a choice is among its label's kinds");
        let edge = &network.edges[first_edge + rank];
        let zone = self.names.zone(edge.signature, edge.detail.1)?;
        let (stem, who) = match part {
            Part::Path => ("pick", "word"),
            Part::Loop => ("loop_pick", "loop"),
        };
        let choice = self.choice(label, first_edge)?;
        Ok((
            format!("{stem}{}.{}", label + 1, rank + 1),
            format!("how often the {who} picks {zone} from {choice}"),
        ))
    }

    /// An arc that only one legal class takes is called after that class.
    fn arc(&self, flow: Flow, index: usize) -> Result<(String, String), Stop> {
        let (stem, kind, arcs) = match flow {
            Flow::Counted(tag) => (
                "classes",
                "classes",
                &self.flows.classes.counted[tag.0].arcs,
            ),
            Flow::Yellow => ("yellow", "yellow classes", &self.flows.classes.yellow.arcs),
        };
        let only = |fits: &dyn Fn(&Arc) -> bool| {
            let mut found = arcs.iter().map(|&(arc, _)| arc).filter(|arc| fits(arc));
            found.next().filter(|_| found.next().is_none())
        };
        let arc = arcs[index].0;
        let onwards = |last: &Arc| only(&|next| next.from == last.to);
        let path: Vec<_> = std::iter::successors(Some(arc), onwards).collect();
        self.names.budget.spend(path.len() * arcs.len())?;
        if arc.from == SOURCE && path.last().is_some_and(|last| last.to == SINK) {
            let roles = self.class(path.iter().filter_map(|arc| arc.role).collect())?;
            let meaning = format!("the {kind} with just these roles");
            return Ok((format!("{stem}[{roles}]"), meaning));
        }
        let meaning = match (arc.role.map(|role| self.names.role(role)), arc.from) {
            (Some(role), SOURCE) => format!("the {kind} whose first role is {role}"),
            (Some(role), node) => format!("the {kind} that add {role} at their node {}", node - 1),
            (None, node) => format!("the {kind} that add nothing at their node {}", node - 1),
        };
        Ok((format!("{stem}{}", index + 1), meaning))
    }
}
