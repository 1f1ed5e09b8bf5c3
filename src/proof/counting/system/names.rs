//! Named classes, and the zone graph with its edges copied for each name.
//!
//! A node remembers the name that the next zone must avoid, so no name stands at both ends of a
//! link between different values.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::base::budget::{Budget, Stop};
use crate::proof::counting::Abstraction;
use crate::proof::counting::classes::{Arc, RoleId};
use crate::proof::counting::graph::{END, Edge, Graph, START, Spelling};

/// A case split: more than `classes` anonymous classes hold one of the roles, which is a floor on
/// their number, or at most so many do, which can then be named.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Threshold {
    /// Indices of roles.
    pub roles: Vec<usize>,
    pub classes: u32,
}

impl Threshold {
    pub fn covers(&self, role: RoleId) -> bool {
        self.roles.contains(&role.0)
    }
}

/// Whose a zone is: a named class's, or some anonymous class's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tag(pub usize);

impl Tag {
    pub const ANONYMOUS: Self = Self(0);
}

/// The classes that a tag can stand for.
pub struct Candidates {
    pub arcs: Vec<Arc>,
    /// The index of the threshold that gave the name.
    pub batch: Option<usize>,
}

/// By tag. A role that has been named for is in no anonymous class, and in none named later.
pub fn candidates(
    abstraction: Abstraction,
    names: &[Threshold],
    budget: &Budget,
) -> Result<Vec<Candidates>, Stop> {
    let classes = abstraction.classes;
    let is_free = |earlier: &[Threshold], role| !earlier.iter().any(|name| name.covers(role));
    let mut tags = vec![Candidates {
        arcs: classes.arcs_with(|role| is_free(names, role), |_| true),
        batch: None,
    }];
    for (batch, name) in names.iter().enumerate() {
        let arcs = classes.arcs_with(|r| is_free(&names[..batch], r), |r| name.covers(r));
        for _ in 0..name.classes {
            budget.spend(10 + classes.arcs.len())?;
            tags.push(Candidates {
                arcs: arcs.clone(),
                batch: Some(batch),
            });
        }
    }
    Ok(tags)
}

pub type Tagged = Edge<(Tag, Spelling)>;

pub fn tagged_graph(
    abstraction: Abstraction,
    tags: &[Candidates],
    budget: &Budget,
) -> Result<Graph<(Tag, Spelling)>, Stop> {
    let (classes, signatures) = (abstraction.classes, abstraction.signatures);
    let mut tags_of_role = vec![Vec::new(); classes.roles.len()];
    for (tag, candidates) in tags.iter().enumerate() {
        budget.spend(classes.roles.len())?;
        let roles = tags_of_role
            .iter_mut()
            .zip(classes.roles_on(&candidates.arcs));
        roles.for_each(|(list, is_held)| list.extend(is_held.then_some(Tag(tag))));
    }
    let outgoing = abstraction.zones.outgoing();
    let mut nodes: IndexSet<_, FxBuildHasher> = IndexSet::default();
    nodes.extend([(START, Tag::ANONYMOUS), (END, Tag::ANONYMOUS)]);
    let mut edges = Vec::new();
    let mut from = START;
    while let Some(&(node, avoided)) = nodes.get_index(from) {
        for edge in &outgoing[node] {
            let role = edge.signature.and_then(|id| classes.role_of(id));
            let choices = role.map_or(&[Tag::ANONYMOUS][..], |role| &tags_of_role[role.0]);
            budget.spend(5 * choices.len())?;
            for &tag in choices {
                let next_avoids = match edge.signature {
                    _ if tag == avoided && tag != Tag::ANONYMOUS => continue,
                    None => avoided,
                    Some(id) if signatures.ends_apart(id) => tag,
                    Some(_) => Tag::ANONYMOUS,
                };
                edges.push(Edge {
                    from,
                    to: nodes.insert_full((edge.to, next_avoids)).0,
                    signature: edge.signature,
                    detail: (tag, edge.detail),
                });
            }
        }
        from += 1;
    }
    let nodes = nodes.len();
    let mut graph = Graph { nodes, edges };
    graph.trim(abstraction.words, signatures, budget)?;
    Ok(graph)
}
