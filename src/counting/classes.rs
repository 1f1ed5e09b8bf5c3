//! The legal classes, as the paths of one zero-suppressed diagram.
//!
//! A zone's role is the part of its signature that matters to its class. A class that falls into
//! two legal parts can be split without harm to any word, so a path ends as soon as nothing later
//! could depend on it, and a zone that neither needs nor offers anything has no role at all.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{NodeId, grouped};
use super::signature::{Signature, SignatureId, Signatures};
use crate::budget::{Budget, Stop};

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
    mattering: Signature,
}

struct Builder<'a> {
    signatures: &'a Signatures,
    roles: &'a [Role],
    /// By index, the sides that matter to the roles from there on.
    relevant: Vec<Signature>,
    known: FxHashMap<(usize, Signature), Option<NodeId>>,
    nodes: FxHashMap<(usize, Option<NodeId>, NodeId), NodeId>,
    arcs: Vec<Arc>,
    budget: &'a Budget,
}

impl Builder<'_> {
    /// The node for the ways to complete a class with the roles from `index` on.
    fn completions(&mut self, index: usize, class: &Signature) -> Result<Option<NodeId>, Stop> {
        let all = self.signatures;
        self.budget.spend(5 * all.cost())?;
        let open = class.and(&self.relevant[index]);
        if !class.and(&all.needs).is_within(&open) {
            return Ok(None);
        }
        if !open.meets(&all.needs) && !open.meets(&all.offers) {
            return Ok(Some(SINK));
        }
        let key = (index, open);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let without = self.completions(index + 1, &key.1)?;
        let with = match all.join(&key.1, &self.roles[index].signature) {
            Some(joined) => self.completions(index + 1, &joined)?,
            None => None,
        };
        let node = with.map(|with| self.node(index, without, with)).or(without);
        self.known.insert(key, node);
        Ok(node)
    }

    fn node(&mut self, index: usize, without: Option<NodeId>, with: NodeId) -> NodeId {
        let from = self.nodes.len() + 2;
        *self.nodes.entry((index, without, with)).or_insert_with(|| {
            let arc = |to, role| Arc { from, to, role };
            self.arcs.push(arc(with, Some(RoleId(index))));
            self.arcs.extend(without.map(|to| arc(to, None)));
            from
        })
    }
}

/// Roles that share a rare inclusion come close together, which keeps the diagram narrow.
pub fn ordered(roles: &[Signature], all: &Signatures) -> Vec<usize> {
    let linking = all.needs.or(&all.offers);
    let inclusions: Vec<Vec<usize>> = (roles.iter())
        .map(|role| role.and(&linking).sides().map(|side| side / 2).collect())
        .collect();
    let count = inclusions.iter().flatten().max().map_or(0, |last| last + 1);
    let entries = inclusions.iter().enumerate();
    let mut users = grouped(
        count,
        entries.flat_map(|(role, mine)| mine.iter().map(move |&inclusion| (inclusion, role))),
    );
    let mut order: IndexSet<usize, FxBuildHasher> = IndexSet::default();
    let mut pending: Vec<usize> = (0..roles.len()).rev().collect();
    while let Some(role) = pending.pop() {
        if order.insert(role) {
            let mut mine = inclusions[role].clone();
            mine.sort_by_key(|&inclusion| std::cmp::Reverse(users[inclusion].len()));
            for inclusion in mine {
                pending.extend(std::mem::take(&mut users[inclusion]).into_iter().rev());
            }
        }
    }
    order.into_iter().collect()
}

impl Classes {
    /// The classes that zones with these signatures can form.
    pub fn new(zones: &[SignatureId], all: &Signatures, budget: &Budget) -> Result<Self, Stop> {
        budget.spend(10 * all.cost() * zones.len())?;
        let present = zones.iter().fold(all.empty(), |sum, &id| sum.or(&all[id]));
        let opposed = all.counterparts(&present);
        let mattering = opposed.or(&all.needs).and(&all.of_class);
        let mut found: IndexSet<Signature, FxBuildHasher> = IndexSet::default();
        let mut indices = Vec::new();
        for &id in zones {
            let role = all[id].and(&mattering);
            if role.meets(&all.needs) || role.meets(&all.offers) {
                indices.push((id, found.insert_full(role).0));
            }
        }
        let found: Vec<_> = found.into_iter().collect();
        let mut rank = vec![RoleId(0); found.len()];
        let mut roles = Vec::new();
        for index in ordered(&found, all) {
            rank[index] = RoleId(roles.len());
            roles.push(Role {
                signature: found[index].clone(),
                is_keyed: found[index].meets(&all.keys),
                is_content: !found[index].meets(&all.needs),
            });
        }

        let mut relevant = vec![all.empty(); roles.len() + 1];
        for (index, role) in roles.iter().enumerate().rev() {
            relevant[index] = relevant[index + 1].or(&all.counterparts(&role.signature));
        }
        let mut builder = Builder {
            signatures: all,
            roles: &roles,
            relevant,
            known: FxHashMap::default(),
            nodes: FxHashMap::default(),
            arcs: Vec::new(),
            budget,
        };
        let mut openings = Vec::new();
        for (index, role) in roles.iter().enumerate().rev() {
            let rest = builder.completions(index + 1, &role.signature)?;
            openings.extend(rest.map(|to| Arc {
                from: SOURCE,
                to,
                role: Some(RoleId(index)),
            }));
        }
        builder.arcs.extend(openings);
        Ok(Self {
            nodes: builder.nodes.len() + 2,
            arcs: builder.arcs,
            role_of: indices.into_iter().map(|(id, i)| (id, rank[i])).collect(),
            roles,
            mattering,
        })
    }

    pub fn role_of(&self, signature: SignatureId) -> Option<RoleId> {
        self.role_of.get(&signature).copied()
    }

    /// The role that a zone with this signature would have, if some zone has it.
    pub fn role_like(&self, signature: &Signature) -> Option<RoleId> {
        let wanted = signature.and(&self.mattering);
        let mut roles = self.roles.iter();
        roles.position(|role| role.signature == wanted).map(RoleId)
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
