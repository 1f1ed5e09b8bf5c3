//! The fixpoint of Emerson and Lei, which finds the states with no fair future.

use crate::base::bdd::{Bdd, Collector};
use crate::base::budget::Stop;
use crate::proof::order::{Graph, Peeling};
use crate::translate::vass::System;

impl Graph {
    pub fn peel(&self, system: &mut System) -> Result<Peeling, Stop> {
        let (mut nodes, mut layers, mut unchanged) = (self.nodes, Vec::new(), 0);
        let mut collector = Collector::new(&system.bdds);
        for goal in (0..self.goals.len()).cycle() {
            if unchanged == self.goals.len() {
                break;
            }
            let (mut reaching, mut new) =
                (Bdd::FALSE, self.before(system, self.goals[goal], nodes)?);
            loop {
                new = system.bdds.all([new, nodes, !reaching])?;
                if new.is_false() {
                    break;
                }
                reaching = system.bdds.or(reaching, new)?;
                new = self.before(system, self.edges, new)?;
                let kept = layers.iter().map(|&(_, layer)| layer);
                collector.tidy(&mut system.bdds, kept.chain([reaching, new]))?;
            }
            unchanged += 1;
            if reaching != nodes {
                (nodes, unchanged) = (reaching, 0);
                layers.push((goal, nodes));
            }
        }
        Ok(Peeling {
            follows_class: self.follows_class,
            layers,
        })
    }
}
