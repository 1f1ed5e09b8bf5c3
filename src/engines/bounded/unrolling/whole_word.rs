//! Constraints of word scope, and fairness: a few literals each, carried along the word.

use super::Position;
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Clauses, Lit};
use crate::engines::bounded::layout::Layout;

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
    pub fn new<C: Clauses>(writer: &mut ClauseWriter<C>, layout: &Layout) -> Self {
        let occurs = writer.fresh_many(layout.word.triggers.len());
        let promised = writer.fresh_many(layout.word.offers.len());
        for &(on, a, b) in &layout.word.denials {
            writer.add([!on, !occurs[a], !occurs[b]]);
        }
        for &(on, need, offer) in &layout.word.inclusions {
            writer.add([!on, !occurs[need], promised[offer]]);
        }
        Self {
            occurs,
            promised,
            used: vec![constant(false); layout.word.keys.len()],
            owed: layout.fair.iter().map(|&(on, _)| on).collect(),
        }
    }

    pub fn add_position<C: Clauses>(
        &mut self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        new: &Position,
    ) {
        for (side, &occurs) in layout.word.triggers.iter().zip(&self.occurs) {
            writer.add([!new.alive, !side.triggered(&new.outputs), occurs]);
        }
        for (&(on, side), used) in layout.word.keys.iter().zip(&mut self.used) {
            let here = layout.word.triggers[side].triggered(&new.outputs);
            let before = std::mem::replace(used, writer.fresh());
            writer.add([!on, !new.alive, !here, !before]);
            writer.add([!on, !new.alive, !here, !new.in_loop]);
            writer.add([!here, *used]);
            writer.add([!before, *used]);
        }
        for (side, promised) in layout.word.offers.iter().zip(&mut self.promised) {
            let before = std::mem::replace(promised, writer.fresh());
            writer.add([!before, new.alive]);
            writer.add([!before, side.offered(&new.outputs), *promised]);
        }
        for (&(_, side), owed) in layout.fair.iter().zip(&mut self.owed) {
            let before = std::mem::replace(owed, writer.fresh());
            writer.add([!before, new.alive]);
            writer.add([!before, side.offered(&new.outputs), *owed]);
            writer.add([!before, new.in_loop, *owed]);
        }
    }

    /// Nothing is left for later unless the word goes on.
    pub fn close<C: Clauses>(&self, writer: &mut ClauseWriter<C>, goes_on: Lit) {
        for &later in self.promised.iter().chain(&self.owed) {
            writer.add([!later, goes_on]);
        }
    }
}
