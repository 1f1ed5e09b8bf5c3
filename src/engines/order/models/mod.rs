//! Runs of the net, and the words that they stand for. Nothing here can cause a wrong `unsat`.

mod best_first;
mod firing;
mod values;

pub use best_first::best_first;
pub use firing::fire;
pub use values::{lasso_values, values};

use crate::proof::order::net::{Marking, Net};

/// Indices of moves. The loop is empty on finite words.
pub struct Run {
    pub prefix: Vec<u32>,
    pub cycle: Vec<u32>,
}

impl Run {
    fn of(net: &Net, prefix: &[u32], cycle: &[u32]) -> Self {
        let moves = |transitions: &[u32]| {
            let moves = transitions
                .iter()
                .flat_map(|&index| &net.transitions[index as usize].moves);
            moves.copied().collect()
        };
        Self {
            prefix: moves(prefix),
            cycle: moves(cycle),
        }
    }
}

/// Markings in the order in which they were found, each with its parent and the transition from it.
type Tree = indexmap::IndexMap<Marking, (u32, u32), rustc_hash::FxBuildHasher>;

/// The transitions from the root to this node.
fn path(tree: &Tree, mut node: usize) -> Vec<u32> {
    let mut path = Vec::new();
    while node > 0 {
        path.push(tree[node].1);
        node = tree[node].0 as usize;
    }
    path.reverse();
    path
}
