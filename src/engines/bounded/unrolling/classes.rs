//! Values, as links from each position to the previous one of its class.
//!
//! A partition has exactly one such encoding, so values have no symmetry, and no transitivity is
//! needed. Which sides a class has seen travels along its links. On a lasso a class either keeps
//! its value, or lies in the loop and takes a fresh value each round.

use super::Position;
use crate::base::budget::Stop;
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Clauses, Lit};
use crate::engines::bounded::layout::Layout;
use crate::model::logic::Words;
use crate::model::wda::BitId;

/// A position's place in its class.
pub struct Member {
    /// By earlier position: it is the previous one of the class.
    pub links: Vec<Lit>,
    pub is_linked: Lit,
    /// The class takes a fresh value each round.
    pub fresh: Lit,
    /// The next position of the class is one that is not unrolled yet.
    pub awaits: Lit,
    /// By trigger: it occurs in the class, here or earlier.
    seen: Vec<Lit>,
    /// By offer: likewise.
    offered: Vec<Lit>,
    /// The loop starts in this class, here or earlier.
    has_start: Lit,
}

pub struct Classes {
    pub members: Vec<Member>,
    /// By position and then earlier position: they are in one class. Filled on demand.
    equal: Vec<Vec<Lit>>,
    words: Words,
    /// By trigger, whether a key has it as its side.
    is_key: Vec<bool>,
}

impl Classes {
    pub fn new(layout: &Layout, words: Words) -> Self {
        let mut is_key = vec![false; layout.class.triggers.len()];
        for &(_, side) in &layout.class.keys {
            is_key[side] = true;
        }
        Self {
            members: Vec::new(),
            equal: Vec::new(),
            words,
            is_key,
        }
    }

    /// Adds the last of the positions.
    pub fn add_position<C: Clauses>(
        &mut self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        positions: &[Position],
    ) -> Result<(), Stop> {
        let new = &positions[self.members.len()];
        let mut member = self.link(writer, new);
        if self.words == Words::Infinite {
            self.repeat(writer, layout, new, &mut member);
        }
        if let (Some(&link), true) = (member.links.last(), layout.reads(BitId::SAME)) {
            writer.equal_if(new.alive, link, positions[self.members.len() - 1].same());
        }
        self.track_triggers(writer, layout, new, &mut member)?;
        self.track_offers(writer, layout, new, &mut member)?;
        for &(on, a, b) in &layout.class.denials {
            writer.add([!on, !member.seen[a], !member.seen[b]]);
        }
        for &(on, need, offer) in &layout.class.inclusions {
            writer.add([
                !on,
                member.awaits,
                !member.seen[need],
                member.offered[offer],
            ]);
        }
        self.members.push(member);
        Ok(())
    }

    /// At most one link leaves the new position, and at most one reaches each earlier one.
    fn link<C: Clauses>(&mut self, writer: &mut ClauseWriter<C>, new: &Position) -> Member {
        let links = writer.fresh_many(self.members.len());
        let is_linked = writer.fresh();
        for (earlier, &link) in self.members.iter_mut().zip(&links) {
            let awaited = std::mem::replace(&mut earlier.awaits, writer.fresh());
            writer.add([!awaited, link, earlier.awaits]);
            writer.add([!link, awaited]);
            writer.add([!earlier.awaits, awaited]);
            writer.add([!link, !earlier.awaits]);
            writer.add([!link, is_linked]);
        }
        writer.at_most_one(&links);
        writer.add(links.iter().copied().chain([!is_linked]));
        writer.add([!is_linked, new.alive]);
        Member {
            links,
            is_linked,
            awaits: writer.fresh(),
            fresh: constant(false),
            has_start: constant(false),
            seen: Vec::new(),
            offered: Vec::new(),
        }
    }

    /// What the class does in later rounds, and what that means for the link that closes the loop.
    fn repeat<C: Clauses>(
        &self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        new: &Position,
        member: &mut Member,
    ) {
        member.fresh = writer.fresh();
        writer.add([!member.fresh, new.in_loop]);
        for (earlier, &link) in self.members.iter().zip(&member.links) {
            writer.equal_if(link, earlier.fresh, member.fresh);
        }
        if !layout.reads(BitId::SAME) {
            return;
        }
        let inherited = writer.fresh();
        writer.add([!inherited, member.is_linked]);
        for (earlier, &link) in self.members.iter().zip(&member.links) {
            writer.equal_if(link, earlier.has_start, inherited);
        }
        member.has_start = !writer.and(!inherited, !new.starts_loop);
        let returns = writer.and(member.has_start, !member.fresh);
        writer.equal_if(new.ends, new.same(), returns);
    }

    fn track_triggers<C: Clauses>(
        &self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        new: &Position,
        member: &mut Member,
    ) -> Result<(), Stop> {
        let mut seen_before = Vec::new();
        for (index, side) in layout.class.triggers.iter().enumerate() {
            let seen = writer.fresh();
            writer.add([!new.alive, !side.triggered(&new.outputs), seen]);
            let mut before = seen;
            if self.is_key[index] {
                before = writer.fresh();
                writer.add([!before, seen]);
            }
            for (earlier, &link) in self.members.iter().zip(&member.links) {
                writer.add([!link, !earlier.seen[index], before]);
            }
            member.seen.push(seen);
            seen_before.push(before);
            writer.pay()?;
        }
        for &(on, side) in &layout.class.keys {
            let here = layout.class.triggers[side].triggered(&new.outputs);
            writer.add([!on, !here, !seen_before[side]]);
            writer.add([!on, !here, !new.alive, !new.in_loop, member.fresh]);
        }
        Ok(())
    }

    fn track_offers<C: Clauses>(
        &self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        new: &Position,
        member: &mut Member,
    ) -> Result<(), Stop> {
        for (index, side) in layout.class.offers.iter().enumerate() {
            let (offered, here) = (writer.fresh(), side.offered(&new.outputs));
            writer.add([!offered, here, member.is_linked]);
            for (earlier, &link) in self.members.iter().zip(&member.links) {
                writer.add([!link, !offered, here, earlier.offered[index]]);
            }
            member.offered.push(offered);
            writer.pay()?;
        }
        Ok(())
    }

    /// By earlier position: it is in this position's class.
    pub fn equalities<C: Clauses>(
        &mut self,
        writer: &mut ClauseWriter<C>,
        position: usize,
    ) -> Result<&[Lit], Stop> {
        for member in self.members[..=position].iter().skip(self.equal.len()) {
            // A position is in a class with its predecessor there, and with whatever that is.
            let equal = writer.fresh_many(member.links.len());
            for (previous, &link) in member.links.iter().enumerate() {
                writer.add([!equal[previous], member.is_linked]);
                writer.add([!link, equal[previous]]);
                for (&mine, &theirs) in equal.iter().zip(&self.equal[previous]) {
                    writer.equal_if(link, mine, theirs);
                }
                for &between in &equal[previous + 1..] {
                    writer.add([!link, !between]);
                }
                writer.pay()?;
            }
            self.equal.push(equal);
        }
        Ok(&self.equal[position])
    }

    /// No class waits for another position unless the word goes on.
    pub fn close<C: Clauses>(&self, writer: &mut ClauseWriter<C>, goes_on: Lit) {
        for member in &self.members {
            writer.add([!member.awaits, goes_on]);
        }
    }
}
