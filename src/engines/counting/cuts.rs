//! Finds the connectivity cuts that a solution breaks.

use crate::proof::counting::graph::{START, components, grouped, reachable};
use crate::proof::counting::system::{Cut, Network, Part, WordFlow};

/// A cut around each cycle that is cut off, given which variables are not zero.
pub fn violated_cuts(network: &Network, flow: &WordFlow, is_used: &[bool]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for part in [Part::Path, Part::Loop] {
        let routes = network.routes.iter().zip(&flow.part(part).routes);
        let used: Vec<_> = routes
            .filter(|(_, taken)| taken.is_some_and(|taken| is_used[taken.index()]))
            .map(|(route, _)| (route.from, route.to))
            .collect();
        let starts = flow.loop_starts.iter().filter(|s| is_used[s.1.index()]);
        let roots = match part {
            Part::Path => vec![START],
            Part::Loop => starts.map(|&(node, _)| node).collect(),
        };
        let is_reached = reachable(network.nodes, used.iter().copied(), roots);
        let mut lost: Vec<_> = used.iter().map(|route| route.0).collect();
        lost.retain(|&node| !is_reached[node]);
        if lost.is_empty() {
            continue;
        }
        lost.sort_unstable();
        lost.dedup();
        let component = components(network.nodes, used.into_iter());
        let islands = grouped(network.nodes, lost.into_iter().map(|n| (component[n], n)));
        let islands = islands.into_iter().filter(|nodes| !nodes.is_empty());
        cuts.extend(islands.map(|nodes| Cut { part, nodes }));
    }
    cuts
}
