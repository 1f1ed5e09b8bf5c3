//! The graphs that a refutation argues about, and the check that they cover the automaton.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::classes::{Arc, Classes, RoleId, settle};
use super::graph::{END, Edge, Graph, Link, NodeId, START, Spelling};
use super::signature::{Kind, SignatureId, Signatures};
use super::transducer::{Constraint, Transducer, tightened};
use super::variables::{FRAME, Variables};
use super::{Abstraction, Proof, zones};
use crate::base::bdd::{Bdd, Bdds};
use crate::base::budget::Budget;
use crate::model::logic::Words;
use crate::model::wda::{Condition, Scope, Wda};
use crate::proof::gates::{Entries, ranked};
use crate::proof::{Checked, Reference, Sums, Table, ensure, invalid};

/// A state, and an index into the signatures.
pub type Visit = (NodeId, usize);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cover {
    /// The order of the bits. The gates read the frame, the letter in binary, and then these.
    pub order: Vec<u32>,
    pub gates: Table,
    /// Sets that each hold all positions of all accepted words.
    pub live: Vec<Reference>,
    pub constraints: Vec<StoredConstraint>,
    /// Each is a list of sides.
    pub signatures: Vec<Vec<usize>>,
    /// By state, the positions that can come next.
    pub states: Vec<Reference>,
    pub moves: Vec<(NodeId, NodeId, usize, Link)>,
    /// By state that a word can use, the one that it is merged into.
    pub blocks: Vec<NodeId>,
    pub cycles: Vec<Vec<Visit>>,
    /// By node of the zone graph.
    pub visits: Vec<Vec<Visit>>,
    pub zones: Vec<(NodeId, NodeId, Option<usize>)>,
    /// One for each round of dropping the zones that no class can hold.
    pub classes: Vec<ClassDiagram>,
}

/// It follows from these items.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredConstraint {
    pub kind: Kind,
    pub scope: Scope,
    pub sides: [Reference; 2],
    pub items: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClassDiagram {
    pub roles: Vec<Vec<usize>>,
    pub arcs: Vec<(NodeId, NodeId, Option<usize>)>,
}

fn entry<T: Copy>(list: &[T], index: usize) -> Checked<T> {
    list.get(index)
        .copied()
        .ok_or_else(|| invalid("an index of the graph is too large"))
}

fn graph<T>(nodes: usize, edges: Checked<Vec<Edge<T>>>) -> Checked<Graph<T>> {
    let edges = edges?;
    let is_inside = edges.iter().all(|edge| edge.from.max(edge.to) < nodes);
    ensure(nodes > END && is_inside, "an edge leads out of its graph")?;
    Ok(Graph { nodes, edges })
}

impl Cover {
    /// Succeeds only if the automaton accepts no word.
    pub fn check(&self, wda: &Wda, proof: &Proof<Sums>, budget: &Budget) -> Checked {
        let words = wda.words;
        let (mut transducer, sets) = self.transducer(wda, budget)?;
        let mut all = transducer.signatures();
        let read = |all: &Signatures, sides: &[usize]| {
            all.with_sides(sides)
                .ok_or_else(|| invalid("a signature has a side too many"))
        };
        let ids = self
            .signatures
            .iter()
            .map(|sides| Ok(all.intern(read(&all, sides)?)));
        let ids = ids.collect::<Checked<Vec<_>>>()?;

        let moves = self.moves.iter().map(|&(from, to, index, detail)| {
            Ok(Edge {
                from,
                to,
                signature: Some(entry(&ids, index)?),
                detail,
            })
        });
        let mut positions = graph(self.states.len(), moves.collect())?;
        check_positions(&mut transducer, &all, &positions, &sets.all(&self.states)?)?;
        positions.trim(words, &all, budget)?;
        let is_fine =
            |(node, &block): (NodeId, &NodeId)| block <= node && (node == END) == (block == END);
        let are_fine =
            self.blocks.len() == positions.nodes && self.blocks.iter().enumerate().all(is_fine);
        ensure(are_fine, "the blocks don't fit the states")?;
        let positions = positions.merged(&self.blocks);

        let visits = |lists: &[Vec<Visit>]| -> Checked<Vec<Vec<_>>> {
            let visit = |&(state, index): &Visit| Ok((state, entry(&ids, index)?));
            lists
                .iter()
                .map(|list| list.iter().map(visit).collect())
                .collect()
        };
        let cycles = match words {
            Words::Finite => Vec::new(),
            Words::Infinite => {
                zones::fair_cycles(&positions, &visits(&self.cycles)?, &mut all, budget)?
            }
        };
        let edges = self.zones.iter().map(|&(from, to, index)| {
            let signature = index.map(|index| entry(&ids, index)).transpose()?;
            Ok(Edge {
                from,
                to,
                signature,
                detail: Spelling::default(),
            })
        });
        let mut zones = graph(self.visits.len(), edges.collect())?;
        zones::check(
            (&positions, &cycles),
            (&zones, &visits(&self.visits)?),
            &mut all,
            budget,
        )?;

        let mut diagrams = self.classes.iter();
        let classes_of = |present: &[SignatureId]| -> Checked<Classes> {
            let ClassDiagram { roles, arcs } = diagrams
                .next()
                .ok_or_else(|| invalid("a diagram of classes is missing"))?;
            let roles = roles
                .iter()
                .map(|sides| read(&all, sides))
                .collect::<Checked<_>>()?;
            let mut classes = Classes::with_roles(present, roles, &all)
                .ok_or_else(|| invalid("a role is missing"))?;
            classes
                .arcs
                .extend(arcs.iter().map(|&(from, to, role)| Arc {
                    from,
                    to,
                    role: role.map(RoleId),
                }));
            classes.nodes += arcs.len();
            classes.check(&all, budget).map(|()| classes)
        };
        let classes = &settle(&mut zones, (words, &all), classes_of, budget)?;
        let abstraction = Abstraction {
            words,
            signatures: &all,
            zones: &zones,
            classes,
        };
        proof
            .walk(
                abstraction,
                &[],
                &|system, sums| sums.check(system, budget),
                budget,
            )
            .map(drop)
    }

    /// With only the live positions, and with the stored constraints in place of its own.
    fn transducer(&self, wda: &Wda, budget: &Budget) -> Checked<(Transducer, Entries<Bdd>)> {
        let read = wda
            .conditions()
            .filter(|condition| !condition.follows_class());
        let read = wda
            .circuit
            .support(read.flat_map(Condition::gates))
            .into_iter();
        let order = ranked(
            read.map(|(bit, _)| bit).filter(|bit| !FRAME.contains(bit)),
            &self.order,
        );
        let variables = Variables::new(wda, &order)?;
        let shape = [variables.count, variables.block];
        let mut transducer = Transducer::of_items(Bdds::new(budget), variables, wda, |_| true)?;
        let sets = self.gates.diagrams(&mut transducer.bdds, shape, budget)?;
        for set in sets.all(&self.live)? {
            let needed = transducer.leading_to([set, transducer.live][wda.words as usize])?;
            ensure(
                transducer.bdds.implies(needed, set)?,
                "a live position was dropped",
            )?;
            transducer.live = transducer.bdds.and(transducer.live, set)?;
        }
        let (bdds, own) = (
            &mut transducer.bdds,
            std::mem::take(&mut transducer.constraints),
        );
        transducer.live = tightened(bdds, &own, transducer.live)?;
        let own: FxHashMap<_, _> = own
            .iter()
            .map(|constraint| (constraint.items[0], constraint))
            .collect();
        for &StoredConstraint {
            kind,
            scope,
            sides,
            ref items,
        } in &self.constraints
        {
            let sides = [sets.get(sides[0])?, sets.get(sides[1])?];
            let sources = items.iter().filter_map(|item| own.get(item));
            let sources = sources.filter(|source| (source.kind, source.scope) == (kind, scope));
            let mut firsts = Vec::new();
            for source in sources.take(if kind == Kind::Key { 1 } else { usize::MAX }) {
                let [narrow, wide] = match kind {
                    Kind::Denial => [sides[1], source.sides[1]],
                    _ => [source.sides[1], sides[1]],
                };
                let narrow = bdds.and(narrow, transducer.live)?;
                firsts.extend(bdds.implies(narrow, wide)?.then_some(source.sides[0]));
            }
            let covered = bdds.any(firsts.iter().copied().chain([!transducer.live]))?;
            let follows = !firsts.is_empty() && bdds.implies(sides[0], covered)?;
            ensure(follows, "a constraint doesn't follow from its items")?;
            transducer.constraints.push(Constraint {
                kind,
                scope,
                sides,
                items: Vec::new(),
            });
        }
        Ok((transducer, sets))
    }
}

/// Whether each position of each state, with each position that can follow it, has an edge whose
/// signature is no worse than its own.
fn check_positions(
    transducer: &mut Transducer,
    all: &Signatures,
    graph: &Graph<Link>,
    sets: &[Bdd],
) -> Checked {
    let burdens = Vec::from_iter(transducer.burdens());
    let (bdds, live) = (&mut transducer.bdds, transducer.live);
    let mut worse = FxHashMap::default();
    for id in graph.signatures() {
        ensure(
            !all.ends_apart(id),
            "a position has the signature of a zone",
        )?;
        let claimed = burdens
            .iter()
            .filter(|&&(side, _)| all[id].has(side) != all.offers.has(side));
        worse.insert(Some(id), bdds.all(claimed.map(|&(_, burden)| burden))?);
    }
    let (start, next_is_live) = (bdds.and(live, transducer.first)?, bdds.shift(live, 1)?);
    ensure(
        bdds.implies(start, sets[START])?,
        "the start misses a first position",
    )?;
    for (state, mut edges) in graph
        .outgoing()
        .into_iter()
        .enumerate()
        .filter(|entry| entry.0 != END)
    {
        let set = bdds.and(sets[state], live)?;
        let (mut unended, mut unfollowed) = (
            bdds.and(set, transducer.last)?,
            bdds.and(set, next_is_live)?,
        );
        // The steps keep the diagram small, where they are small themselves.
        if let [steps] = transducer.steps[..] {
            unfollowed = bdds.and(unfollowed, steps)?;
        }
        edges.sort_unstable_by_key(|edge| (edge.to, edge.detail));
        for parallel in edges.chunk_by(|a, b| (a.to, a.detail) == (b.to, b.detail)) {
            let here = bdds.any(parallel.iter().map(|edge| worse[&edge.signature]))?;
            let Edge { to, detail, .. } = parallel[0];
            if to == END {
                unended = bdds.and(unended, !here)?;
                continue;
            }
            let link = [transducer.same, !transducer.same, Bdd::TRUE][detail as usize];
            let there = bdds.shift(sets[to], 1)?;
            let followed = bdds.all([here, link, there])?;
            unfollowed = bdds.and(unfollowed, !followed)?;
        }
        let unfollowed = transducer.forward.apply(bdds, unfollowed)?;
        ensure(
            unended.is_false() && unfollowed.is_false(),
            "the graph misses a position",
        )?;
    }
    Ok(())
}
