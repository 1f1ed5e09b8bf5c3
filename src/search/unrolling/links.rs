//! Messages along the links of a class.
//!
//! On a lasso, a class that keeps its value has one more link: from its last slot back to its first
//! one in the loop. What that slot receives travels along the class, and is compared at the end.

use super::Position;
use super::classes::Member;
use crate::budget::Stop;
use crate::logic::Words;
use crate::sat::{Clauses, Lit};
use crate::search::plan::{Plan, Truth};
use crate::search::sink::{Sink, constant};
use crate::wda::Direction;

/// What a position of the loop knows about the earlier ones of its class in the loop.
struct Carried {
    /// By link of the plan: what the first of them receives.
    heads: Vec<Lit>,
    /// By class fairness set: one of them, or this one, is in it.
    met: Vec<Lit>,
}

pub struct Links {
    words: Words,
    /// By position and link of the plan: what is received, and what is sent.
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
        sink: &mut Sink<C>,
        plan: &Plan,
        positions: &[Position],
        member: &Member,
    ) -> Result<(), Stop> {
        let new = &positions[self.ends.len()];
        let ends = (plan.links.iter()).map(|link| link.ends(|side| new.outputs[side.index()]));
        let ends: Vec<_> = ends.collect();
        let recurs = sink.and(new.in_loop, !member.fresh);
        for (index, (link, &[received, sent])) in plan.links.iter().zip(&ends).enumerate() {
            match link.direction {
                Direction::Left => {
                    sink.add([!link.on, !new.alive, member.is_linked, received.fails])
                }
                Direction::Right => {
                    sink.add([!link.on, !new.alive, member.awaits, recurs, sent.fails])
                }
            }
            for (earlier, &is_previous) in self.ends.iter().zip(&member.links) {
                earlier[index][1].agrees(sink, &[!link.on, !is_previous], received);
            }
            sink.pay()?;
        }
        self.ends.push(ends);
        match self.words {
            Words::Finite => Ok(()),
            Words::Infinite => self.close_loop(sink, plan, positions, member, recurs),
        }
    }

    fn close_loop<C: Clauses>(
        &mut self,
        sink: &mut Sink<C>,
        plan: &Plan,
        positions: &[Position],
        member: &Member,
        recurs: Lit,
    ) -> Result<(), Stop> {
        let (new, ends) = (
            &positions[self.carried.len()],
            &self.ends[self.carried.len()],
        );
        // The previous position of the class is in the loop.
        let continues = sink.fresh();
        sink.add([!continues, member.is_linked]);
        for (earlier, &is_previous) in positions.iter().zip(&member.links) {
            sink.equal_if(is_previous, continues, earlier.in_loop);
        }
        let closes = sink.and(recurs, !member.awaits);
        let closes = sink.and(closes, new.alive);
        let carried = Carried {
            heads: sink.fresh_many(plan.links.len()),
            met: sink.fresh_many(plan.class_fair.len()),
        };
        for ((link, &head), [received, sent]) in plan.links.iter().zip(&carried.heads).zip(ends) {
            received.agrees(sink, &[continues], head.into());
            sent.agrees(sink, &[!link.on, !closes], head.into());
        }
        let mut before = Vec::new();
        for (&(on, side), &met) in plan.class_fair.iter().zip(&carried.met) {
            let earlier = if self.carried.is_empty() {
                constant(false)
            } else {
                sink.fresh()
            };
            sink.add([!met, side.offered(&new.outputs), earlier]);
            sink.add([!earlier, continues]);
            sink.add([!on, !closes, met]);
            before.push(earlier);
        }
        for (earlier, &is_previous) in self.carried.iter().zip(&member.links) {
            let inherits = sink.and(is_previous, continues);
            for (&mine, &theirs) in carried.heads.iter().zip(&earlier.heads) {
                sink.equal_if(inherits, mine, theirs);
            }
            for (&mine, &theirs) in before.iter().zip(&earlier.met) {
                sink.add([!is_previous, !mine, theirs]);
            }
            sink.pay()?;
        }
        self.carried.push(carried);
        Ok(())
    }
}
