//! Builds the Karp–Miller graph.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::budget::{Budget, Stop};
use crate::model::wda::Direction;
use crate::proof::order::net::{END, Marking, Net, Unfolding, may_end, oriented, root};

const TOO_LARGE: Stop = Stop::TooLarge("the Karp–Miller graph");
const MOST_EDGES: usize = 1 << 22;

impl Unfolding {
    pub fn new(net: &Net, from: Direction, budget: &Budget) -> Result<Self, Stop> {
        let net = &oriented(net, from);
        let end = Marking {
            state: END,
            ..Marking::start()
        };
        let mut nodes = IndexSet::<_, FxBuildHasher>::from_iter([root(net, from), end]);
        let (mut parents, mut edges) = (vec![None; 2], Vec::new());
        let mut node = 0;
        while let Some(marking) = nodes.get_index(node).cloned() {
            budget.spend(10 + net.leaving[marking.state as usize].len())?;
            for (transition, mut next) in marking.successors(net) {
                budget.spend(20 + 2 * next.tokens.len())?;
                if next.state == END {
                    edges.extend(may_end(net, from, &next).then_some([
                        node as u32,
                        transition,
                        END,
                    ]));
                    continue;
                }
                if !nodes.contains(&next) {
                    for ancestor in std::iter::successors(Some(node), |&node| parents[node]) {
                        budget.spend(2)?;
                        accelerate(&mut next, &nodes[ancestor]);
                    }
                }
                let (target, is_new) = nodes.insert_full(next);
                parents.extend(is_new.then_some(Some(node)));
                edges.push([node as u32, transition, target as u32]);
            }
            if edges.len() > MOST_EDGES {
                return Err(TOO_LARGE);
            }
            node += 1;
        }
        Ok(Self {
            from,
            nodes: nodes.into_iter().collect(),
            edges,
        })
    }
}

/// What grew since an ancestor that it covers can grow for ever.
fn accelerate(marking: &mut Marking, ancestor: &Marking) {
    if marking.state == ancestor.state && marking.covers(&ancestor.tokens) {
        for (counter, count) in &mut marking.tokens {
            if *count > ancestor.count(*counter) {
                *count = Marking::MANY;
            }
        }
    }
}
