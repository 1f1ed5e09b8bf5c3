//! The legal classes, as the paths of one zero-suppressed diagram.
//!
//! A zone's role is the part of its signature that matters to its class. A class that falls into
//! two legal parts can be split without harm to any word, so a path ends as soon as nothing later
//! could depend on it, and a zone that neither needs nor offers anything has no role at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, NodeId, Spelling};
use super::signature::{Signature, SignatureId, Signatures};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::proof::{Checked, ensure};

pub const SOURCE: NodeId = 0;
pub const SINK: NodeId = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoleId(pub usize);

#[derive(Clone, Debug)]
pub struct Role {
    pub signature: Signature,
    /// A class holds at most one zone in this role.
    pub is_keyed: bool,
    /// A zone in this role can be a class by itself.
    pub is_content: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub from: NodeId,
    pub to: NodeId,
    /// The role that the class takes on here.
    pub role: Option<RoleId>,
}

pub struct Classes {
    pub roles: Vec<Role>,
    pub nodes: usize,
    /// The arcs that leave a node come before those that enter it.
    pub arcs: Vec<Arc>,
    role_of: FxHashMap<SignatureId, RoleId>,
    /// The sides that roles are made of.
    pub mattering: Signature,
    /// By index, the sides that matter to the roles from there on.
    relevant: Vec<Signature>,
}

/// The sides that roles are made of, given the zones that occur.
fn mattering(zones: &[SignatureId], all: &Signatures) -> Signature {
    let present = zones.iter().fold(all.empty(), |sum, &id| sum.or(&all[id]));
    all.counterparts(&present).or(&all.needs).and(&all.of_class)
}

/// The zones that have a role, each with it.
pub fn roles_of(zones: &[SignatureId], all: &Signatures) -> Vec<(SignatureId, Signature)> {
    let mattering = mattering(zones, all);
    let roles = zones.iter().map(|&id| (id, all[id].and(&mattering)));
    roles
        .filter(|(_, role)| role.meets(&all.needs) || role.meets(&all.offers))
        .collect()
}

/// What the roles from some index on can still do for a class.
pub enum Outlook {
    Hopeless,
    Complete,
    /// With the sides of the class that matter to them.
    Open(Signature),
}

/// Drops the zones that no word can use, until all are left. `classes_of` is asked each round.
pub fn settle<E: From<Stop>>(
    zones: &mut Graph<Spelling>,
    (words, all): (Words, &Signatures),
    mut classes_of: impl FnMut(&[SignatureId]) -> Result<Classes, E>,
    budget: &Budget,
) -> Result<Classes, E> {
    loop {
        zones.trim(words, all, budget)?;
        let present = zones.signatures();
        budget.spend(10 * all.cost() * present.len())?;
        let classes = classes_of(&present)?;
        let is_held = classes.roles_on(&classes.arcs);
        let sides = present
            .iter()
            .fold(all.empty(), |sum, &id| sum.or(&all[id]));
        let (hopeless, before) = (
            all.needs.without(&all.counterparts(&sides)),
            zones.edges.len(),
        );
        zones.edges.retain(|edge| {
            edge.signature.is_none_or(|id| {
                !all[id].meets(&hopeless) && classes.role_of(id).is_none_or(|role| is_held[role.0])
            })
        });
        if zones.edges.len() == before {
            return Ok(classes);
        }
    }
}

impl Classes {
    /// With these roles in this order, and no arcs yet. `None` if a zone's role is not among them.
    pub fn with_roles(
        zones: &[SignatureId],
        roles: Vec<Signature>,
        all: &Signatures,
    ) -> Option<Self> {
        let index: FxHashMap<_, _> = roles.iter().zip((0..).map(RoleId)).collect();
        let role_of = roles_of(zones, all)
            .into_iter()
            .map(|(id, role)| Some((id, *index.get(&role)?)));
        let role_of = role_of.collect::<Option<_>>()?;
        let mut relevant = vec![all.empty(); roles.len() + 1];
        for (index, role) in roles.iter().enumerate().rev() {
            relevant[index] = relevant[index + 1].or(&all.counterparts(role));
        }
        let roles = roles.into_iter().map(|signature| Role {
            is_keyed: signature.meets(&all.keys),
            is_content: !signature.meets(&all.needs),
            signature,
        });
        Some(Self {
            roles: roles.collect(),
            nodes: SINK + 1,
            arcs: Vec::new(),
            role_of,
            relevant,
            mattering: mattering(zones, all),
        })
    }

    pub fn outlook(&self, index: usize, class: &Signature, all: &Signatures) -> Outlook {
        let open = class.and(&self.relevant[index]);
        if !class.and(&all.needs).is_within(&open) {
            Outlook::Hopeless
        } else if open.meets(&all.needs) || open.meets(&all.offers) {
            Outlook::Open(open)
        } else {
            Outlook::Complete
        }
    }

    /// Whether the arcs are in order, and each legal class that can't be split is one of their paths.
    pub fn check(&self, all: &Signatures, budget: &Budget) -> Checked {
        let rank = |node: NodeId| if node == SOURCE { self.nodes } else { node };
        let is_fine = |arc: &Arc| {
            arc.from < self.nodes
                && (SINK..rank(arc.from)).contains(&arc.to)
                && arc.role.is_none_or(|role| role.0 < self.roles.len())
        };
        let is_sorted = self.arcs.is_sorted_by_key(|arc| rank(arc.from));
        ensure(
            is_sorted && self.arcs.iter().all(is_fine),
            "the arcs of the classes are out of order",
        )?;
        let arcs: FxHashMap<_, _> = self
            .arcs
            .iter()
            .map(|arc| ((arc.from, arc.role), arc.to))
            .collect();
        let along = |node: Option<NodeId>, role: Option<usize>| {
            arcs.get(&(node?, role.map(RoleId))).copied()
        };
        // Where a class has got to, if it has a path, before it decides on the role with an index.
        let first = |(index, role): (usize, &Role)| {
            (
                along(Some(SOURCE), Some(index)),
                index + 1,
                role.signature.clone(),
            )
        };
        let (mut pending, mut seen) = (
            Vec::from_iter(self.roles.iter().enumerate().map(first)),
            FxHashSet::default(),
        );
        while let Some((node, index, class)) = pending.pop() {
            budget.spend(10 * all.cost())?;
            match self.outlook(index, &class, all) {
                Outlook::Complete => ensure(node == Some(SINK), "the diagram misses a class")?,
                Outlook::Open(open) if seen.insert((node, index, open.clone())) => {
                    let with = along(node, Some(index));
                    let joined = all.join(&open, &self.roles[index].signature);
                    pending.extend(joined.map(|joined| (with, index + 1, joined)));
                    pending.push((
                        if with.is_some() {
                            along(node, None)
                        } else {
                            node
                        },
                        index + 1,
                        open,
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn role_of(&self, signature: SignatureId) -> Option<RoleId> {
        self.role_of.get(&signature).copied()
    }

    /// The arcs of the classes that hold only `allowed` roles, and at least one `wanted` role.
    pub fn arcs_with(
        &self,
        allowed: impl Fn(RoleId) -> bool,
        wanted: impl Fn(RoleId) -> bool,
    ) -> Vec<Arc> {
        let arcs = self.arcs.iter().filter(|arc| arc.role.is_none_or(&allowed));
        // `None` where no path leads; otherwise, whether one has a wanted role.
        let (mut ahead, mut behind) = (vec![None; self.nodes], vec![None; self.nodes]);
        (ahead[SOURCE], behind[SINK]) = (Some(false), Some(false));
        let along = |arc: &Arc, found: Option<bool>| Some(found? || arc.role.is_some_and(&wanted));
        for arc in arcs.clone() {
            behind[arc.from] = behind[arc.from].max(along(arc, behind[arc.to]));
        }
        for arc in arcs.clone().rev() {
            ahead[arc.to] = ahead[arc.to].max(along(arc, ahead[arc.from]));
        }
        let is_used = |arc: &&Arc| {
            let halves = along(arc, ahead[arc.from]).zip(behind[arc.to]);
            halves.is_some_and(|(before, after)| before || after)
        };
        arcs.filter(is_used).copied().collect()
    }

    /// By role, whether one of the arcs takes it.
    pub fn roles_on(&self, arcs: &[Arc]) -> Vec<bool> {
        let mut taken = vec![false; self.roles.len()];
        for role in arcs.iter().filter_map(|arc| arc.role) {
            taken[role.0] = true;
        }
        taken
    }
}
