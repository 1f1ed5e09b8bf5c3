//! The roles, the legal classes, and the routes of the word through its zones.

use super::{Describer, Excerpt, joined};
use crate::base::budget::Stop;
use crate::proof::counting::classes::{Arc, RoleId, SINK, SOURCE};
use crate::proof::counting::graph::{END, NodeId, START, grouped};
use crate::proof::counting::signature::Kind;

const MOST_HOPS: usize = 12;
const MOST_CHOICES: usize = 5;
const MOST_ROLES_IN_A_CLASS: usize = 8;

/// What a side of a constraint means for a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    Key,
    Need,
    Offer,
    /// It is the first side of a denial, and so rules out the second.
    DeniesSecond,
    DeniesFirst,
}

pub struct RoleView {
    pub name: String,
    /// The shortest zone in this role.
    pub sample: Option<String>,
    /// Each with the automaton's items that the constraint stands for. If there are several, they
    /// agree in their key or second side.
    pub duties: Vec<(Duty, Vec<usize>)>,
}

pub struct RouteView {
    pub name: String,
    pub from: String,
    pub to: String,
    pub zones: String,
}

pub struct ZonesView {
    pub roles: Excerpt<RoleView>,
    /// Each is a list of roles. The total saturates.
    pub classes: Excerpt<String>,
    pub routes: Excerpt<RouteView>,
}

pub fn node_name(node: NodeId) -> String {
    match node {
        START => "start".to_owned(),
        END => "end".to_owned(),
        _ => format!("n{}", node - END),
    }
}

impl Describer<'_> {
    pub fn zones(&mut self) -> Result<ZonesView, Stop> {
        let (roles, routes) = (
            0..self.names.stages.classes.roles.len(),
            0..self.flows.network.routes.len(),
        );
        Ok(ZonesView {
            roles: Excerpt::of(roles, self.most, |role| self.role(RoleId(role)))?,
            classes: self.classes()?,
            routes: Excerpt::of(routes, self.most, |route| self.route(route))?,
        })
    }

    fn role(&mut self, role: RoleId) -> Result<RoleView, Stop> {
        let stages = &*self.names.stages;
        let duty = |side: usize| {
            let constraint = &stages.transducer.constraints[side / 2];
            let duty = match (constraint.kind, side % 2) {
                (Kind::Key, _) => Duty::Key,
                (Kind::Inclusion, 0) => Duty::Need,
                (Kind::Inclusion | Kind::Fair, _) => Duty::Offer,
                (Kind::Denial, 0) => Duty::DeniesSecond,
                (Kind::Denial, _) => Duty::DeniesFirst,
            };
            (duty, constraint.items.clone())
        };
        let sides = stages.classes.roles[role.0].signature.sides();
        Ok(RoleView {
            duties: sides.map(duty).collect(),
            name: self.names.role(role),
            sample: self.names.sample(role)?,
        })
    }

    fn classes(&self) -> Result<Excerpt<String>, Stop> {
        let classes = &self.names.stages.classes;
        let leaving = grouped(classes.nodes, classes.arcs.iter().map(|a| (a.from, a)));
        let mut shown = Vec::new();
        let mut pending = vec![(SOURCE, Vec::new())];
        while shown.len() < self.most
            && let Some((node, roles)) = pending.pop()
        {
            self.names.budget.spend(10 + roles.len())?;
            if node == SINK {
                shown.push(self.class(roles)?);
                continue;
            }
            let extended = |arc: &&Arc| (arc.to, [&roles[..], arc.role.as_slice()].concat());
            pending.extend(leaving[node].iter().map(extended));
        }
        let total = paths_to_sink(&classes.arcs, classes.nodes)[SOURCE];
        Ok(Excerpt { shown, total })
    }

    pub(super) fn class(&self, roles: Vec<RoleId>) -> Result<String, Stop> {
        joined(roles.into_iter(), MOST_ROLES_IN_A_CLASS, " ", |role| {
            Ok(self.names.role(role))
        })
    }

    fn route(&mut self, index: usize) -> Result<RouteView, Stop> {
        let route = self.flows.network.routes[index].clone();
        let repeats = route.hops.chunk_by(|a, b| a.label == b.label);
        let zones = joined(repeats, MOST_HOPS, " ", |hops| {
            let choice = self.choice(hops[0].label, hops[0].first_edge)?;
            Ok(match hops.len() {
                1 => choice,
                times => format!("{choice}×{times}"),
            })
        })?;
        Ok(RouteView {
            name: format!("route{}", index + 1),
            from: node_name(route.from),
            to: node_name(route.to),
            zones,
        })
    }

    /// The zones that a label stands for, given its first edge.
    fn choice(&mut self, label: usize, first_edge: usize) -> Result<String, Stop> {
        let network = &self.flows.network;
        let edges = &network.edges[first_edge..][..network.labels[label].len()];
        let zones = joined(edges.iter(), MOST_CHOICES, ", ", |edge| {
            self.names.zone(edge.signature, edge.detail.1)
        })?;
        Ok(match edges.len() {
            1 => zones,
            _ => format!("[{zones}]"),
        })
    }
}

/// By node, the number of its paths to the sink. It saturates.
fn paths_to_sink(arcs: &[Arc], nodes: usize) -> Vec<usize> {
    let mut paths = vec![0_usize; nodes];
    paths[SINK] = 1;
    for arc in arcs {
        paths[arc.from] = paths[arc.from].saturating_add(paths[arc.to]);
    }
    paths
}
