//! What the conditions on positions, on neighbours and on the whole word say about its weight.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::gcd;
use super::tally::Tally;
use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::Stages;
use crate::model::logic::Words;
use crate::model::wda::Scope;
use crate::proof::counting::graph::{END, Edge, Graph, START};

/// The finite words as paths, with the weight of a position on each edge.
pub struct Totals(Vec<Vec<Edge<i64>>>);

impl Totals {
    pub fn new(stages: &mut Stages, tally: &Tally, budget: &Budget) -> Result<Self, Stop> {
        let cells = tally.cells(stages, Scope::Word, budget)?;
        let (transducer, all) = (&mut stages.transducer, &stages.signatures);
        let start = transducer.bdds.and(transducer.live, transducer.first)?;
        // The end stands for no positions, and so has no edges.
        let mut states: IndexSet<_, FxBuildHasher> = [start, Bdd::FALSE]
            .map(|set| (set, all.empty()))
            .into_iter()
            .collect();
        let mut edges = Vec::new();
        let mut from = START;
        while let Some((set, so_far)) = states.get_index(from).cloned() {
            budget.spend(10 * cells.len())?;
            for cell in &cells {
                let Some(joined) = all.join(&so_far, &cell.signature) else {
                    continue;
                };
                let here = transducer.bdds.and(set, cell.positions)?;
                let may_end = !transducer.bdds.and(here, transducer.last)?.is_false();
                let ending = (may_end && !joined.meets(&all.needs)).then_some(END);
                let next = transducer.after(here)?;
                let onward = (!next.is_false()).then(|| states.insert_full((next, joined)).0);
                edges.extend(ending.into_iter().chain(onward).map(|to| Edge {
                    from,
                    to,
                    signature: None,
                    detail: cell.weight,
                }));
            }
            from += 1;
        }
        let nodes = states.len().max(END + 1);
        let mut graph = Graph { nodes, edges };
        graph.trim(Words::Finite, all, budget)?;
        Ok(Self(graph.outgoing()))
    }

    /// The total of one word, and a number modulo which all totals agree; 0 if they are equal.
    fn congruence(&self, value: impl Fn(i64) -> i64) -> Option<(i64, u64)> {
        let mut potential = vec![None; self.0.len()];
        potential[START] = Some(0);
        let (mut pending, mut period) = (VecDeque::from([(START, 0)]), 0);
        while let Some((node, so_far)) = pending.pop_front() {
            for edge in &self.0[node] {
                let total = so_far + value(edge.detail);
                let known = *potential[edge.to].get_or_insert_with(|| {
                    pending.push_back((edge.to, total));
                    total
                });
                period = gcd(period, known.abs_diff(total));
            }
        }
        Some((potential[END]?, period))
    }

    /// The remainder and the period of the totals, where no weight is negative.
    pub fn residue(&self) -> Option<(u64, u64)> {
        let (total, period) = self.congruence(|weight| weight)?;
        let total = u64::try_from(total).ok()?;
        Some((total.checked_rem(period).unwrap_or(total), period))
    }

    /// The ratio of the negative weight to the positive one, if every word has the same.
    pub fn ratio(&self) -> Option<(i64, i64)> {
        let [light, heavy] = [-1, 1].map(|sign| self.congruence(|weight| (sign * weight).max(0)));
        let (light, heavy) = (light?.0, heavy.filter(|heavy| heavy.0 > 0)?.0);
        let divisor = gcd(light.unsigned_abs(), heavy.unsigned_abs()) as i64;
        let (light, heavy) = (light / divisor, heavy / divisor);
        let balance = self.congruence(|weight| weight * if weight < 0 { heavy } else { light });
        (balance? == (0, 0)).then_some((light, heavy))
    }

    /// Whether there are words, and the heaviest weighs less than nothing.
    pub fn are_all_negative(&self, budget: &Budget) -> Result<bool, Stop> {
        let mut heaviest = vec![None; self.0.len()];
        heaviest[START] = Some(0);
        let mut pending = VecDeque::from([(START, 0, 0)]);
        while let Some((node, so_far, steps)) = pending.pop_front() {
            budget.spend(1 + self.0[node].len())?;
            if steps > self.0.len() {
                // The path has gained weight around a cycle.
                return Ok(false);
            }
            for edge in self.0[node].iter() {
                let total = so_far + edge.detail;
                if heaviest[edge.to] < Some(total) {
                    heaviest[edge.to] = Some(total);
                    pending.push_back((edge.to, total, steps + 1));
                }
            }
        }
        Ok(heaviest[END].is_some_and(|total| total < 0))
    }
}
