//! From the word's flow to its zones, by an Euler path and an Euler circuit.

use crate::base::budget::{Budget, Stop};
use crate::proof::counting::graph::{NodeId, START, grouped};
use crate::proof::counting::system::{Flows, Part, Tagged};

/// What a position of a model takes, from here until it is printed.
const BYTES_PER_POSITION: u64 = 150;
const MOST_POSITIONS: u64 = 1 << 31;

/// The edges of the path and of the loop. Both end where a zone does.
pub fn walk(flows: &Flows, values: &[u64], budget: &Budget) -> Result<[Vec<Tagged>; 2], Stop> {
    let mut path = traverse(flows, Part::Path, START, values, budget)?;
    let mut starts = flows.word.loop_starts.iter();
    let Some(&(start, _)) = starts.find(|(_, ends)| values[ends.index()] > 0) else {
        return Ok([path, Vec::new()]);
    };
    let mut cycle = traverse(flows, Part::Loop, start, values, budget)?;
    if cycle.last().is_some_and(|edge| edge.signature.is_none()) {
        let rest = cycle.iter().take_while(|e| e.signature.is_none()).count() + 1;
        path.extend(&cycle[..rest]);
        cycle.rotate_left(rest);
    }
    Ok([path, cycle])
}

pub fn reserve(positions: u64, budget: &Budget) -> Result<(), Stop> {
    if positions > MOST_POSITIONS {
        return Err(Stop::TooLarge("the model"));
    }
    budget.reserve(positions * BYTES_PER_POSITION)
}

fn traverse(
    flows: &Flows,
    part: Part,
    start: NodeId,
    values: &[u64],
    budget: &Budget,
) -> Result<Vec<Tagged>, Stop> {
    let (network, traversal) = (&flows.network, flows.word.part(part));
    let counts = |variables: &[Option<crate::base::arith::Variable>]| -> Vec<u64> {
        let counts = variables.iter();
        counts.map(|v| v.map_or(0, |v| values[v.index()])).collect()
    };
    let mut left = counts(&traversal.routes);
    let lengths = network.routes.iter().zip(&left);
    let lengths = lengths.map(|(route, times)| times.saturating_mul(route.length as u64));
    reserve(lengths.fold(0, u64::saturating_add), budget)?;

    let used = network.routes.iter().enumerate();
    let used = used.filter(|&(index, _)| left[index] > 0);
    let mut leaving = grouped(network.nodes, used.map(|(i, route)| (route.from, i)));
    let (mut trail, mut backwards) = (Vec::<usize>::new(), Vec::new());
    loop {
        budget.spend(1)?;
        let node = trail.last().map_or(start, |&last| network.routes[last].to);
        if let Some(&route) = leaving[node].last() {
            left[route] -= 1;
            leaving[node].pop_if(|_| left[route] == 0);
            trail.push(route);
        } else if let Some(route) = trail.pop() {
            backwards.push(route);
        } else {
            break;
        }
    }

    // For each label, the kinds that are left and how often.
    let mut choices: Vec<Vec<(usize, u64)>> = (traversal.choices.iter())
        .map(|kinds| counts(kinds).into_iter().enumerate())
        .map(|kinds| kinds.filter(|kind| kind.1 > 0).rev().collect())
        .collect();
    let mut edges = Vec::new();
    for route in backwards.into_iter().rev() {
        budget.spend(network.routes[route].hops.len())?;
        for hop in &network.routes[route].hops {
            let kinds = &mut choices[hop.label];
            let kind = kinds.last_mut().map_or(0, |(kind, left)| {
                *left -= 1;
                *kind
            });
            kinds.pop_if(|kind| kind.1 == 0);
            edges.push(network.edges[hop.first_edge + kind]);
        }
    }
    Ok(edges)
}
