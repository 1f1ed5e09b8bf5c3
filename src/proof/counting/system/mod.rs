//! The counting system: equations that the numbers of zones and classes in any model satisfy.

mod class_flow;
mod cuts;
mod equations;
mod names;
mod network;
mod word_flow;

pub use class_flow::{ClassFlow, ClassFlows};
pub use cuts::Cut;
pub use equations::{Equations, Flow, Law, Part, Quantity};
pub use names::{Tag, Tagged, Threshold};
pub use network::{Network, ZoneKind};
pub use word_flow::WordFlow;

use crate::base::budget::{Budget, Stop};
use crate::proof::counting::Abstraction;

/// The two flows for one choice of names.
pub struct Flows {
    pub network: Network,
    pub word: WordFlow,
    pub classes: ClassFlows,
    equations: Equations,
}

impl Flows {
    pub fn new(
        abstraction: Abstraction,
        names: &[Threshold],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let tags = names::candidates(abstraction, names, budget)?;
        let network = Network::new(
            abstraction,
            names::tagged_graph(abstraction, &tags, budget)?,
            budget,
        )?;
        let mut equations = Equations::default();
        let word = WordFlow::new(&mut equations, abstraction, &network, budget)?;
        let classes = ClassFlows::new(&mut equations, abstraction, &word, (names, &tags), budget)?;
        Ok(Self {
            network,
            word,
            classes,
            equations,
        })
    }

    /// The system under these floors, with no cut yet.
    pub fn equations(&self, floors: &[Threshold], budget: &Budget) -> Result<Equations, Stop> {
        budget.spend(5 * self.equations.quantities.len())?;
        let mut equations = self.equations.clone();
        for (index, floor) in floors.iter().enumerate() {
            budget.spend(self.equations.quantities.len())?;
            self.classes.floor(&mut equations, index, floor);
        }
        Ok(equations)
    }
}
