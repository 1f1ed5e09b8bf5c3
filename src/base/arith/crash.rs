//! A good first basis: the tree of shortest paths in the flow that the rows contain.
//!
//! The dual simplex would find the same tree, but with one pivot for each node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::linear::{Equation, Terms, coefficient};
use super::number::Int;
use crate::base::budget::{Budget, Stop};

/// A shallower tree saves few pivots, and makes the later ones denser.
const LEAST_DEPTH: usize = 32;

/// The basic variable of a row.
pub struct Twig {
    pub row: usize,
    pub variable: usize,
    /// How many rows the tree reaches through it.
    pub descendants: usize,
}

/// By variable, the rows where it has coefficient 1 and −1, among rows chosen greedily so that there
/// is at most one of each. Also the first of those rows with a constant.
fn network(variables: usize, rows: &[Equation]) -> (Vec<[Option<usize>; 2]>, Option<usize>) {
    let mut ends = vec![[None; 2]; variables];
    let mut root = None;
    for (index, Equation { terms, constant }) in rows.iter().enumerate() {
        let side = |by: &Int| usize::from(by.is_negative());
        if (terms.iter()).all(|(v, by)| by.is_unit() && ends[*v][side(by)].is_none()) {
            for (variable, by) in terms {
                ends[*variable][side(by)] = Some(index);
            }
            root = root.or((!constant.is_zero()).then_some(index));
        }
    }
    (ends, root)
}

/// The columns are triangular on these rows, and so independent.
pub fn tree(
    variables: usize,
    rows: &[Equation],
    costs: &Terms,
    budget: &Budget,
) -> Result<Vec<Twig>, Stop> {
    let (ends, Some(root)) = network(variables, rows) else {
        return Ok(Vec::new());
    };
    let near = usize::from(rows[root].constant.is_negative());
    let mut is_reached = vec![false; rows.len()];
    let (mut twigs, mut deepest) = (Vec::new(), 0);
    let mut frontier = BinaryHeap::from([Reverse((Int::ZERO, 0, root, None))]);
    while let Some(Reverse((distance, depth, row, variable))) = frontier.pop() {
        if std::mem::replace(&mut is_reached[row], true) {
            continue;
        }
        twigs.extend(variable.map(|variable| Twig {
            row,
            variable,
            descendants: 1,
        }));
        deepest = deepest.max(depth);
        budget.spend(8 * rows[row].terms.len())?;
        for &(arc, _) in &rows[row].terms {
            if let Some(next) = ends[arc][1 - near].filter(|&next| !is_reached[next]) {
                let distance = &distance + coefficient(costs, arc).unwrap_or(&Int::ZERO);
                frontier.push(Reverse((distance, depth + 1, next, Some(arc))));
            }
        }
    }
    if deepest < LEAST_DEPTH {
        return Ok(Vec::new());
    }
    let mut below = vec![0; rows.len()];
    for twig in twigs.iter_mut().rev() {
        twig.descendants += below[twig.row];
        if let Some(parent) = ends[twig.variable][near] {
            below[parent] += twig.descendants;
        }
    }
    Ok(twigs)
}
