//! Connectivity. A flow may have cycles that the word never reaches; each cut rules some out.

use serde::{Deserialize, Serialize};

use super::equations::Part;
use super::network::Network;
use super::word_flow::WordFlow;
use crate::arith::Clause;
use crate::counting::graph::{NodeId, START, components, grouped, reachable};

/// If the part leaves one of these nodes, it has entered them or begun there. That holds for any set.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cut {
    pub part: Part,
    pub nodes: Vec<NodeId>,
}

impl Cut {
    /// `None` if a node doesn't exist, or is the start of the path.
    pub fn clause(&self, network: &Network, flow: &WordFlow) -> Option<Clause> {
        let mut is_inside = vec![false; network.nodes];
        for &node in &self.nodes {
            *is_inside.get_mut(node)? = true;
        }
        let (mut used, mut entered) = (Vec::new(), Vec::new());
        match self.part {
            Part::Path if is_inside[START] => return None,
            Part::Path => {}
            Part::Loop => {
                let starts = flow.loop_starts.iter().filter(|(node, _)| is_inside[*node]);
                entered.extend(starts.map(|&(_, ends)| ends));
            }
        }
        for (route, &taken) in network.routes.iter().zip(&flow.part(self.part).routes) {
            if is_inside[route.from] {
                used.extend(taken);
            } else if is_inside[route.to] {
                entered.extend(taken);
            }
        }
        Some(Clause {
            premises: vec![used],
            conclusion: entered,
        })
    }
}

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
