//! An order for the bits of a position in which those that are read together stand together.

use rustc_hash::FxHashMap;

use super::BitId;

/// A linked list. `None` stands before its head, and after its tail.
#[derive(Default)]
pub struct Proximity {
    successors: FxHashMap<Option<BitId>, Option<BitId>>,
    tail: Option<BitId>,
}

impl Proximity {
    /// Puts the new bits of a group after its last known one that may anchor them, or else at the end.
    pub fn place(&mut self, group: &[BitId], may_anchor: impl Fn(BitId) -> bool) {
        let is_anchor = |&bit: &BitId| self.successors.contains_key(&Some(bit)) && may_anchor(bit);
        let mut anchor = group.iter().copied().rfind(is_anchor).or(self.tail);
        for bit in group.iter().copied().map(Some) {
            if !self.successors.contains_key(&bit) {
                let after = self.successors.insert(anchor, bit).flatten();
                self.successors.insert(bit, after);
                self.tail = after.map_or(bit, |_| self.tail);
                anchor = bit;
            }
        }
    }

    pub fn order(&self) -> Vec<BitId> {
        let after = |bit| self.successors.get(&bit).copied().flatten();
        std::iter::successors(after(None), |&bit| after(Some(bit))).collect()
    }
}
