//! From gates to diagrams, and back.

use rustc_hash::FxHashMap;

use super::{Bdd, Bdds, Level};
use crate::base::budget::Stop;
use crate::base::circuit::{BitId, Circuit, Gate, Logic, Place};

/// The diagrams of the nodes of one circuit, as far as they were asked for.
#[derive(Default)]
pub struct Diagrams(FxHashMap<usize, Bdd>);

impl Diagrams {
    fn known(&self, gate: Gate) -> Option<Bdd> {
        Some(self.0.get(&gate.node())?.negated_if(gate.is_negated()))
    }

    pub fn of(
        &mut self,
        bdds: &mut Bdds,
        (circuit, root): (&Circuit, Gate),
        mut input: impl FnMut(&mut Bdds, BitId, Place) -> Result<Bdd, Stop>,
    ) -> Result<Bdd, Stop> {
        let mut pending = Vec::new();
        loop {
            if let Some(diagram) = self.known(root) {
                return Ok(diagram);
            }
            let gate = pending.pop().unwrap_or(root);
            if self.known(gate).is_some() {
                continue;
            }
            let logic = circuit.logic(gate);
            let parts: Option<Vec<_>> = logic
                .inputs()
                .iter()
                .map(|&part| self.known(part))
                .collect();
            let Some(parts) = parts else {
                pending.extend([gate].iter().chain(logic.inputs().iter().rev()));
                continue;
            };
            let diagram = match *logic {
                Logic::Input(bit, place) => input(bdds, bit, place)?,
                Logic::Xor(_) => bdds.xor(parts[0], parts[1])?,
                Logic::True | Logic::And(_) => bdds.all(parts)?,
            };
            self.0.insert(gate.node(), diagram);
        }
    }
}

/// The gates of the diagrams of one store, as far as they were asked for.
#[derive(Default)]
pub struct Gates(FxHashMap<usize, Gate>);

impl Gates {
    pub fn of(
        &mut self,
        circuit: &mut Circuit,
        (bdds, f): (&Bdds, Bdd),
        variable: &impl Fn(&mut Circuit, Level) -> Gate,
    ) -> Result<Gate, Stop> {
        let gate = match self.0.get(&f.node()) {
            _ if f.is_constant() => Gate::TRUE,
            Some(&known) => known,
            None => {
                bdds.budget.spend(60)?;
                let (low, high) = bdds.branches(f.negated_if(f.is_negated()), bdds.level(f));
                let low = self.of(circuit, (bdds, low), variable)?;
                let high = self.of(circuit, (bdds, high), variable)?;
                let tested = variable(circuit, bdds.level(f));
                *self
                    .0
                    .entry(f.node())
                    .or_insert(circuit.if_then_else(tested, high, low))
            }
        };
        Ok(gate.negated_if(f.is_negated()))
    }
}
