//! The Karp–Miller graph, as a finer control for the same counters.
//!
//! A node is a state with each counter exact or unbounded. Every run follows a path of the graph, so
//! the graph knows where a counter would dip below zero, which the state equation forgets.

use serde::{Deserialize, Serialize};

use super::{END, Marking, Net, START, Transition};
use crate::base::budget::Budget;
use crate::model::wda::Direction;
use crate::proof::{Checked, ensure};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unfolding {
    /// The end of the word from which it starts.
    pub from: Direction,
    /// Numbered like the states of a net. The one for the end means nothing.
    pub nodes: Vec<Marking>,
    /// A node, a transition, and the next node; in order.
    pub edges: Vec<[u32; 3]>,
}

pub fn oriented(net: &Net, from: Direction) -> Net {
    match from {
        Direction::Left => net.clone(),
        Direction::Right => net.reversed(),
    }
}

/// From the right, lossy counters start with any number, and all must end empty.
pub fn root(net: &Net, from: Direction) -> Marking {
    let lossy = (0..net.counters() as u32)
        .filter(|&counter| from == Direction::Right && net.is_lossy(counter));
    Marking {
        state: START,
        tokens: lossy.map(|counter| (counter, Marking::MANY)).collect(),
    }
}

pub fn may_end(net: &Net, from: Direction, marking: &Marking) -> bool {
    let may_stay = |counter| from == Direction::Left && net.is_lossy(counter);
    (marking.tokens.iter()).all(|&(counter, count)| count == Marking::MANY || may_stay(counter))
}

impl Unfolding {
    /// The graph of `net` as a net with the same runs, without the nodes that lead nowhere. `None` if
    /// more transitions than `limit` are left.
    pub fn refined(&self, net: &Net, limit: usize) -> Option<Net> {
        let mut entering = vec![Vec::new(); self.nodes.len()];
        let mut ways_on = vec![0usize; self.nodes.len()];
        for &[from, _, to] in &self.edges {
            entering[to as usize].push(from as usize);
            ways_on[from as usize] += 1;
        }
        // A finite run must reach the end, and an infinite one must never get stuck.
        let mut is_useful = vec![!net.is_finite(); self.nodes.len()];
        let mut pending = match net.is_finite() {
            true => vec![END as usize],
            false => (0..ways_on.len())
                .filter(|&node| ways_on[node] == 0)
                .collect(),
        };
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut is_useful[node], net.is_finite()) != net.is_finite() {
                for &before in &entering[node] {
                    ways_on[before] -= 1;
                    pending.extend((net.is_finite() || ways_on[before] == 0).then_some(before));
                }
            }
        }
        let useful = self.edges.iter().filter(|edge| is_useful[edge[2] as usize]);
        if useful.clone().count() > limit {
            return None;
        }
        let net = oriented(net, self.from);
        let transitions = useful.map(|&[from, transition, to]| Transition {
            from,
            to,
            ..net.transitions[transition as usize].clone()
        });
        Some(oriented(
            &Net::renumbered(net.moves.clone(), transitions),
            self.from,
        ))
    }

    /// Whether each transition that can fire at a node has an edge, to a node that describes the result.
    pub fn check(&self, net: &Net, budget: &Budget) -> Checked {
        ensure(
            self.from == Direction::Left || net.is_finite(),
            "an infinite word has no right end",
        )?;
        let net = &oriented(net, self.from);
        let is_marking = |Marking { state, tokens }: &Marking| {
            let is_token =
                |&(counter, count): &(u32, u32)| (counter as usize) < net.counters() && count > 0;
            (*state as usize) < net.states()
                && tokens.is_sorted_by(|a, b| a.0 < b.0)
                && tokens.iter().all(is_token)
        };
        let is_inside = self
            .edges
            .iter()
            .all(|edge| (edge[2] as usize) < self.nodes.len());
        let is_graph =
            self.nodes.len() > END as usize && self.nodes.iter().all(is_marking) && is_inside;
        ensure(is_graph, "the graph is not one of this net")?;
        ensure(
            self.nodes[START as usize] == root(net, self.from),
            "the graph has the wrong root",
        )?;
        let mut edges = self.edges.iter().peekable();
        for (node, marking) in (0..).zip(&self.nodes) {
            budget.spend(10 + net.leaving[marking.state as usize].len())?;
            for (transition, next) in marking.successors(net) {
                budget.spend(20 + 2 * next.tokens.len())?;
                let is_followed = match edges.next_if(|edge| edge[..2] == [node, transition]) {
                    None => next.state == END && !may_end(net, self.from, &next),
                    Some(&[.., target]) if next.state == END => target == END,
                    Some(&[.., target]) => describes(&self.nodes[target as usize], &next),
                };
                ensure(is_followed, "the graph misses a transition")?;
            }
        }
        ensure(edges.next().is_none(), "the graph has an edge too many")
    }
}

fn describes(node: &Marking, marking: &Marking) -> bool {
    let is_right =
        |&(counter, count): &(u32, u32)| count == Marking::MANY || count == marking.count(counter);
    node.state == marking.state && node.covers(&marking.tokens) && node.tokens.iter().all(is_right)
}
