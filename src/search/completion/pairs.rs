//! Conjuncts that use `<`, grounded over pairs of positions of one word.
//!
//! On a lasso whose moving values all have one step, equal values lie a bounded number of rounds
//! apart. So a few rounds show every way in which two slots can lie.

use super::encoding::Encoding;
use super::{Reading, Task, rounds};
use crate::budget::Stop;
use crate::search::order::{Lie, OrderedItem, Pair};
use crate::search::sink::constant;
use crate::wda::Wda;

const MOST_PAIRS: usize = 1 << 27;
const TOO_LARGE: Stop = Stop::TooLarge("the number of pairs that `<` compares");

impl Encoding<'_> {
    pub fn pairs(&mut self, wda: &Wda) -> Result<(), Stop> {
        let (sink, plan, task) = (&mut self.sink, &self.plan, self.frames.task);
        let items = OrderedItem::compile_all(plan, &wda.circuit, &sink.budget)?;
        for (item, guards) in items.iter().zip(&self.guards) {
            if item.existential && task.reading == Reading::Beginning {
                continue;
            }
            let Some((subjects, objects)) = window(task, item.compares_values())? else {
                // Giving up counts as a conflict, and on a lasso that proves nothing.
                sink.add([!item.on]);
                continue;
            };
            if guards.len().saturating_mul(objects) > MOST_PAIRS {
                return Err(TOO_LARGE);
            }
            let positions = (0..objects).map(|at| rounds::position(task.word, at));
            let positions = positions.collect::<Result<Vec<_>, _>>()?;
            let frames = (0..task.word.len()).map(|slot| self.frames.frame(plan, slot));
            let frames: Vec<_> = frames.collect();
            for (x, &(slot, value)) in positions[..subjects].iter().enumerate() {
                let Some(&guard) = guards.get(&slot) else {
                    continue;
                };
                sink.target.slot = Some(slot as u32);
                let mut witnesses = Vec::new();
                for (y, &(other_slot, other_value)) in positions.iter().enumerate() {
                    let pair = Pair {
                        x: &frames[slot],
                        y: &frames[other_slot],
                        lie: Lie::of(x as u64, y as u64),
                        equal: constant(value == other_value),
                    };
                    if item.existential {
                        let chosen = sink.fresh();
                        witnesses.push(chosen);
                        item.require(sink, plan, &[!chosen], pair)?;
                    } else {
                        item.require(sink, plan, &[!item.on, !guard], pair)?;
                    }
                }
                if item.existential {
                    let witnessed = sink.implying_any(witnesses);
                    sink.add([!item.on, !guard, witnessed]);
                }
            }
        }
        Ok(())
    }
}

/// How many positions x and y must range over, if that is known.
fn window(task: Task, compares_values: bool) -> Result<Option<(usize, usize)>, Stop> {
    let word = task.word;
    if !task.loops() {
        return Ok(Some((word.len(), word.len())));
    }
    let mut steps = word.steps.iter().filter(|&&step| step > 0);
    let reach = match steps.next().filter(|_| compares_values) {
        Some(step) if steps.any(|other| other != step) => return Ok(None),
        Some(step) => {
            let values = || word.data.iter();
            (values().max().unwrap_or(&0) - values().min().unwrap_or(&0)) / step
        }
        None => 0,
    };
    // From this round on, a slot has all its equals in sight, and others beyond them on both sides.
    let settled = usize::try_from(reach).map_or(usize::MAX, |reach| reach.saturating_add(3));
    let subjects = rounds::positions_within(word, settled)?;
    Ok(Some((
        subjects,
        rounds::positions_within(word, 2 * settled)?,
    )))
}
