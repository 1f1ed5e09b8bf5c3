//! Constraints of word scope, and fairness: a few literals each, carried along the word.

use super::Position;
use crate::sat::{Clauses, Lit};
use crate::search::plan::Plan;
use crate::search::sink::{Sink, constant};

pub struct WholeWord {
    /// By trigger: it occurs somewhere.
    occurs: Vec<Lit>,
    /// By key: its side has occurred so far.
    used: Vec<Lit>,
    /// By offer: it occurs at a position that is not unrolled yet.
    promised: Vec<Lit>,
    /// By fairness set: likewise, and in the loop.
    owed: Vec<Lit>,
}

impl WholeWord {
    pub fn new<C: Clauses>(sink: &mut Sink<C>, plan: &Plan) -> Self {
        let occurs = sink.fresh_many(plan.word.triggers.len());
        let promised = sink.fresh_many(plan.word.offers.len());
        for &(on, a, b) in &plan.word.denials {
            sink.add([!on, !occurs[a], !occurs[b]]);
        }
        for &(on, need, offer) in &plan.word.inclusions {
            sink.add([!on, !occurs[need], promised[offer]]);
        }
        Self {
            occurs,
            promised,
            used: vec![constant(false); plan.word.keys.len()],
            owed: plan.fair.iter().map(|&(on, _)| on).collect(),
        }
    }

    pub fn add_position<C: Clauses>(&mut self, sink: &mut Sink<C>, plan: &Plan, new: &Position) {
        for (side, &occurs) in plan.word.triggers.iter().zip(&self.occurs) {
            sink.add([!new.alive, !side.triggered(&new.outputs), occurs]);
        }
        for (&(on, side), used) in plan.word.keys.iter().zip(&mut self.used) {
            let here = plan.word.triggers[side].triggered(&new.outputs);
            let before = std::mem::replace(used, sink.fresh());
            sink.add([!on, !new.alive, !here, !before]);
            sink.add([!on, !new.alive, !here, !new.in_loop]);
            sink.add([!here, *used]);
            sink.add([!before, *used]);
        }
        for (side, promised) in plan.word.offers.iter().zip(&mut self.promised) {
            let before = std::mem::replace(promised, sink.fresh());
            sink.add([!before, new.alive]);
            sink.add([!before, side.offered(&new.outputs), *promised]);
        }
        for (&(_, side), owed) in plan.fair.iter().zip(&mut self.owed) {
            let before = std::mem::replace(owed, sink.fresh());
            sink.add([!before, new.alive]);
            sink.add([!before, side.offered(&new.outputs), *owed]);
            sink.add([!before, new.in_loop, *owed]);
        }
    }

    /// Nothing is left for later unless the word goes on.
    pub fn close<C: Clauses>(&self, sink: &mut Sink<C>, goes_on: Lit) {
        for &later in self.promised.iter().chain(&self.owed) {
            sink.add([!later, goes_on]);
        }
    }
}
