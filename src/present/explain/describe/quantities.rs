//! Names and meanings for the variables of the counting system.

use std::iter::successors;

use super::Describer;
use super::zones::node_name;
use crate::base::arith::Variable;
use crate::base::budget::Stop;
use crate::proof::counting::classes::{Arc, RoleId, SINK, SOURCE};
use crate::proof::counting::system::{Equations, Flow, Part, Quantity, ZoneKind};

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
        let mut routes = network.routes.iter().enumerate();
        let found = routes.find_map(|(index, route)| {
            let hop = route.hops.iter().find(|hop| hop.label == label)?;
            Some((index + 1, hop.first_edge))
        });
        let (route, first_edge) = found.expect("a label with a variable is in use");
        let rank = network.labels[label].iter().position(|&k| k == kind);
        let rank = rank.expect("a choice is among its label's kinds");
        let edge = &network.edges[first_edge + rank];
        let zone = self.names.zone(edge.signature, edge.detail.1)?;
        let (stem, who) = match part {
            Part::Path => ("pick", "word"),
            Part::Loop => ("loop_pick", "loop"),
        };
        Ok((
            format!("{stem}{}.{}", label + 1, rank + 1),
            format!("how often the {who} picks {zone} in a choice like that of route{route}"),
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
        let backwards = |first: &Arc| only(&|before| before.to == first.from);
        let onwards = |last: &Arc| only(&|next| next.from == last.to);
        let mut path: Vec<_> = successors(Some(arc), backwards).collect();
        path.reverse();
        path.extend(successors(onwards(&arc), onwards));
        self.names.budget.spend(path.len() * arcs.len())?;
        let role = arc.role.map(|role| self.names.role(role));
        if path[0].from == SOURCE && path[path.len() - 1].to == SINK {
            let roles = self.class(path.iter().filter_map(|arc| arc.role).collect())?;
            let is_forced = arc.from != SOURCE && only(&|other| other.from == arc.from).is_some();
            return Ok(match role.filter(|_| is_forced) {
                None => (
                    format!("{stem}[{roles}]"),
                    format!("the {kind} with just these roles"),
                ),
                Some(role) => (
                    format!("{stem}[{roles}]@{role}"),
                    format!("{stem}[{roles}] again, counted at their {role}"),
                ),
            });
        }
        let (numbered, node) = (
            format!("{stem}{}", index + 1),
            arc.from.saturating_sub(SINK),
        );
        Ok(match role {
            Some(role) if arc.from == SOURCE => (
                format!("{stem}[{role} …]"),
                format!("the {kind} whose first role is this"),
            ),
            Some(role) => (
                numbered,
                format!("the {kind} that add {role} at node {node} of their diagram"),
            ),
            None => (
                numbered,
                format!("the {kind} that add nothing at node {node} of their diagram"),
            ),
        })
    }
}
