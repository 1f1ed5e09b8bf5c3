//! Conjuncts that use `<`, grounded over all pairs of positions.
//!
//! On a lasso, `∀y` is required in every way that two slots lie in some rounds, and `∃y` needs one
//! slot that serves in all rounds. That loses no lasso, since the loop can be unrolled once.

use super::Position;
use super::classes::Classes;
use super::lasso::Lasso;
use crate::budget::Stop;
use crate::sat::{Clauses, Lit};
use crate::search::order::{Lie, OrderedItem, Pair};
use crate::search::plan::Plan;
use crate::search::sink::{Sink, constant};
use crate::wda::BitId;

pub struct Pairs {
    items: Vec<OrderedItem>,
    /// By item and then position: its witness is a position that is not unrolled yet.
    waiting: Vec<Vec<Lit>>,
}

/// Two slots, x and y, of which the newest position is one.
struct Slots<'a> {
    x: &'a Position,
    y: &'a Position,
    /// Within the prefix and round 0.
    pair: Pair<'a>,
    /// Whether their values are equal when they are in different rounds.
    equal_across_rounds: Lit,
    lasso: Option<&'a Lasso>,
}

impl Pairs {
    pub fn new(items: Vec<OrderedItem>) -> Self {
        Self {
            waiting: vec![Vec::new(); items.len()],
            items,
        }
    }

    pub fn compares_values(&self) -> bool {
        self.items.iter().any(OrderedItem::compares_values)
    }

    /// Adds the pairs that the last of the positions is part of.
    pub fn add_position<C: Clauses>(
        &mut self,
        sink: &mut Sink<C>,
        plan: &Plan,
        positions: &[Position],
        classes: Option<&mut Classes>,
        lasso: Option<&Lasso>,
    ) -> Result<(), Stop> {
        if self.items.is_empty() {
            return Ok(());
        }
        let new = positions.len() - 1;
        let (fresh, equalities) = match classes.filter(|_| self.compares_values()) {
            Some(classes) => (classes.members[new].fresh, classes.equalities(sink, new)?),
            None => (constant(false), &[][..]),
        };
        for (item, waiting) in self.items.iter().zip(&mut self.waiting) {
            if item.existential {
                let (needs, at) = (sink.fresh(), &positions[new]);
                let guarded = item.guard.triggered(&at.outputs);
                sink.add([!item.on, !at.alive, !guarded, needs]);
                waiting.push(needs);
            }
        }
        for other in 0..=new {
            let equal = equalities.get(other).copied().unwrap_or(constant(true));
            let equal_across_rounds = sink.and(equal, !fresh);
            for (x, y) in [(new, other), (other, new)]
                .into_iter()
                .take(if other < new { 2 } else { 1 })
            {
                let slots = Slots {
                    x: &positions[x],
                    y: &positions[y],
                    pair: Pair {
                        x: &positions[x].frame,
                        y: &positions[y].frame,
                        lie: Lie::of(x as u64, y as u64),
                        equal,
                    },
                    equal_across_rounds,
                    lasso,
                };
                for (item, waiting) in self.items.iter().zip(&mut self.waiting) {
                    match item.existential {
                        true => slots.offer_witness(sink, plan, item, &mut waiting[x])?,
                        false => slots.require_matrix(sink, plan, item)?,
                    }
                }
            }
        }
        Ok(())
    }

    /// No position waits for a witness unless the word goes on.
    pub fn close<C: Clauses>(&self, sink: &mut Sink<C>, goes_on: Lit) {
        for &waits in self.waiting.iter().flatten() {
            sink.add([!waits, goes_on]);
        }
    }
}

impl<'a> Slots<'a> {
    fn across_rounds(&self, lie: Lie) -> Pair<'a> {
        Pair {
            lie,
            equal: self.equal_across_rounds,
            ..self.pair
        }
    }

    fn require_matrix<C: Clauses>(
        &self,
        sink: &mut Sink<C>,
        plan: &Plan,
        item: &OrderedItem,
    ) -> Result<(), Stop> {
        let (x, y) = (self.x, self.y);
        let guarded = item.guard.triggered(&x.outputs);
        let mut require = |when: [Lit; 2], pair| {
            let unless = [!item.on, !guarded, !x.alive, !y.alive, !when[0], !when[1]];
            item.require(sink, plan, &unless, pair)
        };
        require([constant(true); 2], self.pair)?;
        if self.lasso.is_some() {
            require([y.in_loop; 2], self.across_rounds(Lie::FarRight))?;
            require([x.in_loop; 2], self.across_rounds(Lie::FarLeft))?;
            require([x.ends, y.starts_loop], self.across_rounds(Lie::Next))?;
            require([y.ends, x.starts_loop], self.across_rounds(Lie::Previous))?;
        }
        Ok(())
    }

    /// x stops waiting only if y is its witness.
    fn offer_witness<C: Clauses>(
        &self,
        sink: &mut Sink<C>,
        plan: &Plan,
        item: &OrderedItem,
        waits: &mut Lit,
    ) -> Result<(), Stop> {
        let (x, y) = (self.x, self.y);
        let waited = std::mem::replace(waits, sink.fresh());
        let mut ways = vec![!waited, *waits];
        let mut way = |sink: &mut Sink<C>, conditions: &[Lit], pair| {
            let chosen = sink.fresh();
            for &condition in [y.alive].iter().chain(conditions) {
                sink.add([!chosen, condition]);
            }
            ways.push(chosen);
            item.require(sink, plan, &[!chosen], pair).map(|()| chosen)
        };
        let nearby = way(sink, &[], self.pair)?;
        if let Some(lasso) = self.lasso {
            way(sink, &[y.in_loop], self.across_rounds(Lie::FarRight))?;
            let wraps = [x.ends, y.starts_loop];
            way(sink, &wraps, self.across_rounds(Lie::Next))?;
            if self.pair.lie == Lie::Previous {
                // After round 0, the loop's first slot comes after the last slot instead.
                let wrapped = Pair {
                    y: &lasso.end,
                    equal: lasso.end[BitId::SAME.index()],
                    ..self.pair
                };
                item.require(sink, plan, &[!nearby, !x.starts_loop], wrapped)?;
            }
        }
        sink.add(ways);
        Ok(())
    }
}
