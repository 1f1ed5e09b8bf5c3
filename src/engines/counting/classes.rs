//! Builds the diagram of the legal classes.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::{Budget, Stop};
use crate::proof::counting::classes::{Arc, Classes, Outlook, RoleId, SINK, SOURCE, roles_of};
use crate::proof::counting::graph::{NodeId, grouped};
use crate::proof::counting::signature::{Signature, SignatureId, Signatures};

struct Builder<'a> {
    signatures: &'a Signatures,
    classes: &'a Classes,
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
        let key = match self.classes.outlook(index, class, all) {
            Outlook::Hopeless => return Ok(None),
            Outlook::Complete => return Ok(Some(SINK)),
            Outlook::Open(open) => (index, open),
        };
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let without = self.completions(index + 1, &key.1)?;
        let with = match all.join(&key.1, &self.classes.roles[index].signature) {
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
        let found: IndexSet<_, FxBuildHasher> = roles_of(zones, all)
            .into_iter()
            .map(|(_, role)| role)
            .collect();
        let found = Vec::from_iter(found);
        let roles = ordered(&found, all)
            .into_iter()
            .map(|index| found[index].clone());
        let mut classes =
            Self::with_roles(zones, roles.collect(), all).expect("each role has a rank");
        let mut builder = Builder {
            signatures: all,
            classes: &classes,
            known: FxHashMap::default(),
            nodes: FxHashMap::default(),
            arcs: Vec::new(),
            budget,
        };
        let mut openings = Vec::new();
        for (index, role) in classes.roles.iter().enumerate().rev() {
            let (from, rest) = (SOURCE, builder.completions(index + 1, &role.signature)?);
            openings.extend(rest.map(|to| Arc {
                from,
                to,
                role: Some(RoleId(index)),
            }));
        }
        (classes.nodes, classes.arcs) =
            (builder.nodes.len() + 2, [builder.arcs, openings].concat());
        Ok(classes)
    }

    /// The role that a zone with this signature would have, if some zone has it.
    pub fn role_like(&self, signature: &Signature) -> Option<RoleId> {
        let wanted = signature.and(&self.mattering);
        let mut roles = self.roles.iter();
        roles.position(|role| role.signature == wanted).map(RoleId)
    }
}
