//! Messages along the links of a class.
//!
//! On a lasso, a class that keeps its value has one more link: from its last slot back to its first
//! one in the loop. What that slot receives travels along the class, and is compared at the end.

use super::Position;
use super::classes::Member;
use crate::base::budget::Stop;
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Clauses, Lit};
use crate::engines::bounded::layout::{Layout, Truth};
use crate::model::logic::Words;
use crate::model::wda::Direction;

/// What a position of the loop knows about the earlier ones of its class in the loop.
struct Carried {
    /// By link of the layout: what the first of them receives.
    heads: Vec<Lit>,
    /// By class fairness set: one of them, or this one, is in it.
    met: Vec<Lit>,
}

pub struct Links {
    words: Words,
    /// By position and link of the layout: what is received, and what is sent.
    ends: Vec<Vec<[Truth; 2]>>,
    carried: Vec<Carried>,
}

impl Links {
    pub fn new(words: Words) -> Self {
        Self {
            words,
            ends: Vec::new(),
            carried: Vec::new(),
        }
    }

    /// Adds the last of the positions, which is this member of its class.
    pub fn add_position<C: Clauses>(
        &mut self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        positions: &[Position],
        member: &Member,
    ) -> Result<(), Stop> {
        let new = &positions[self.ends.len()];
        let ends = (layout.links.iter()).map(|link| link.ends(|side| new.outputs[side.index()]));
        let ends: Vec<_> = ends.collect();
        let recurs = writer.and(new.in_loop, !member.fresh);
        for (index, (link, &[received, sent])) in layout.links.iter().zip(&ends).enumerate() {
            match link.direction {
                Direction::Left => {
                    writer.add([!link.on, !new.alive, member.is_linked, received.fails])
                }
                Direction::Right => {
                    writer.add([!link.on, !new.alive, member.awaits, recurs, sent.fails])
                }
            }
            for (earlier, &is_previous) in self.ends.iter().zip(&member.links) {
                earlier[index][1].agrees(writer, &[!link.on, !is_previous], received);
            }
            writer.pay()?;
        }
        self.ends.push(ends);
        match self.words {
            Words::Finite => Ok(()),
            Words::Infinite => self.close_loop(writer, layout, positions, member, recurs),
        }
    }

    fn close_loop<C: Clauses>(
        &mut self,
        writer: &mut ClauseWriter<C>,
        layout: &Layout,
        positions: &[Position],
        member: &Member,
        recurs: Lit,
    ) -> Result<(), Stop> {
        let (new, ends) = (
            &positions[self.carried.len()],
            &self.ends[self.carried.len()],
        );
        // The previous position of the class is in the loop.
        let continues = writer.fresh();
        writer.add([!continues, member.is_linked]);
        for (earlier, &is_previous) in positions.iter().zip(&member.links) {
            writer.equal_if(is_previous, continues, earlier.in_loop);
        }
        let closes = writer.and(recurs, !member.awaits);
        let closes = writer.and(closes, new.alive);
        let carried = Carried {
            heads: writer.fresh_many(layout.links.len()),
            met: writer.fresh_many(layout.class_fair.len()),
        };
        for ((link, &head), [received, sent]) in layout.links.iter().zip(&carried.heads).zip(ends) {
            received.agrees(writer, &[continues], head.into());
            sent.agrees(writer, &[!link.on, !closes], head.into());
        }
        let mut before = Vec::new();
        for (&(on, side), &met) in layout.class_fair.iter().zip(&carried.met) {
            let earlier = if self.carried.is_empty() {
                constant(false)
            } else {
                writer.fresh()
            };
            writer.add([!met, side.offered(&new.outputs), earlier]);
            writer.add([!earlier, continues]);
            writer.add([!on, !closes, met]);
            before.push(earlier);
        }
        for (earlier, &is_previous) in self.carried.iter().zip(&member.links) {
            let inherits = writer.and(is_previous, continues);
            for (&mine, &theirs) in carried.heads.iter().zip(&earlier.heads) {
                writer.equal_if(inherits, mine, theirs);
            }
            for (&mine, &theirs) in before.iter().zip(&earlier.met) {
                writer.add([!is_previous, !mine, theirs]);
            }
            writer.pay()?;
        }
        self.carried.push(carried);
        Ok(())
    }
}
