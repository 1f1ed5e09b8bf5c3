//! Connectivity. A flow may have cycles that the word never reaches; each cut rules some out.

use serde::{Deserialize, Serialize};

use super::equations::Part;
use super::network::Network;
use super::word_flow::WordFlow;
use crate::base::arith::Clause;
use crate::proof::counting::graph::{NodeId, START};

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
