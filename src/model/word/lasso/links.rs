//! The class successor on a lasso, as finitely many families of pairs.
//!
//! A value that a still slot carries is followed position by position. Every other value lies in
//! moving slots only, where the order of two occurrences is a linear inequality in the round.

use std::collections::BTreeMap;

use super::Lasso;
use super::classes::Meetings;
use super::column::Column;
use super::integers::{Int, gcd, product};
use super::reach::Side;
use super::rounds::Rounds;
use crate::base::budget::{Budget, Stop};
use crate::model::word::space::Operation;

/// For each k in `indices`, the second slot's k-th meeting follows the first's in their class.
#[derive(Clone)]
pub struct Link {
    pub slots: [usize; 2],
    pub meetings: Meetings,
    pub indices: Rounds,
}

/// A slot and a round.
pub type Occurrence = (usize, Int);

/// The moving slots, by step and then by their values modulo the step. Each list is in the order in
/// which its slots carry a common value.
type Moving = BTreeMap<Int, BTreeMap<Int, Vec<usize>>>;

impl Link {
    pub fn between([(from, first), (to, second)]: [Occurrence; 2], indices: Rounds) -> Self {
        Self {
            slots: [from, to],
            meetings: [(first, 1), (second, 1)],
            indices,
        }
    }

    pub fn once(pair: [Occurrence; 2]) -> Self {
        Self::between(pair, Rounds::listed([0]))
    }

    /// The rounds in which the slot at this end is linked to a member of the column.
    pub fn facing(&self, end: usize, column: &Column, budget: &Budget) -> Result<Rounds, Stop> {
        budget.spend(16)?;
        let (first, stride) = self.meetings[1 - end];
        let offered = column
            .get(self.slots[1 - end])
            .along(first, stride, budget)?;
        let indices = offered.combine(Operation::And, &self.indices, budget)?;
        let (first, stride) = self.meetings[end];
        indices.spread(first, stride, budget)
    }

    /// Where it leads from this round of its first slot.
    pub fn after(&self, round: Int) -> Option<Occurrence> {
        let [(first, stride), (next_first, next_stride)] = self.meetings;
        let index = (round - first) / stride;
        let applies =
            round >= first && (round - first) % stride == 0 && self.indices.contains(index);
        applies.then(|| (self.slots[1], next_first + next_stride * index))
    }
}

impl Lasso<'_> {
    /// The positions whose class neighbour on this side is in the column.
    pub(super) fn linked_to(&self, side: Side, column: &Column) -> Result<Vec<Rounds>, Stop> {
        let mine = usize::from(side < 0);
        let mut parts = vec![Vec::new(); self.word.len()];
        for link in self.class_links()? {
            parts[link.slots[mine]].push(link.facing(mine, column, self.budget)?);
        }
        self.column(|slot| Rounds::union(&parts[slot], self.budget))
    }

    pub(super) fn class_links(&self) -> Result<&[Link], Stop> {
        let links = self.links.get_or_init(|| self.find_links());
        links.as_deref().map_err(|&stop| stop)
    }

    fn find_links(&self) -> Result<Vec<Link>, Stop> {
        let (mut still, mut moving) = (BTreeMap::<Int, Vec<usize>>::new(), Moving::new());
        for slot in 0..self.word.len() {
            self.budget.spend(16)?;
            let list = match self.progression(slot) {
                (data, 0) => still.entry(data),
                (data, step) => moving.entry(step).or_default().entry(data % step),
            };
            list.or_default().push(slot);
        }
        for (step, by_residue) in &mut moving {
            let offset =
                |&slot: &usize| slot as Int - self.period() * (self.progression(slot).0 / step);
            by_residue
                .values_mut()
                .for_each(|slots| slots.sort_by_key(offset));
        }
        let (mut links, mut still_rounds) = (Vec::new(), vec![Vec::new(); self.word.len()]);
        for (value, slots) in still {
            let (prefix, looping) =
                slots.split_at(slots.partition_point(|&slot| slot < self.word.loop_start()));
            let mut single: Vec<Occurrence> = prefix.iter().map(|&slot| (slot, 0)).collect();
            for (step, by_residue) in &moving {
                let alike = by_residue
                    .get(&(value % step))
                    .map_or(&[][..], Vec::as_slice);
                self.budget.spend(4 + 4 * alike.len())?;
                for &slot in alike {
                    let round = (value - self.progression(slot).0) / step;
                    if round >= 0 {
                        single.push((slot, round));
                        still_rounds[slot].push(round);
                    }
                }
            }
            link_still_value(single, looping, &mut links);
        }
        for slots in moving.values().flat_map(BTreeMap::values) {
            for (place, &slot) in slots.iter().enumerate() {
                let open = Rounds::listed(std::mem::take(&mut still_rounds[slot])).complement();
                let later = self.later_occurrences(slot, &slots[place + 1..], open, &moving)?;
                self.link_nearest(slot, &later, &mut links)?;
            }
        }
        Ok(links)
    }

    /// The slots that may come next in the class, each with the `open` rounds of `slot` in which it
    /// carries that value later. `alike` has the later slots with the same step and residue.
    fn later_occurrences(
        &self,
        slot: usize,
        alike: &[usize],
        open: Rounds,
        moving: &Moving,
    ) -> Result<Vec<(usize, Meetings, Rounds)>, Stop> {
        let budget = self.budget;
        let mut later = Vec::new();
        let mut offer = |other: usize, open: &Rounds| {
            let Some(meetings) = self.meetings(slot, other)? else {
                return Ok(Rounds::NONE);
            };
            let (distance, drift) = self.distance([slot, other], meetings)?;
            let (first, stride) = meetings[0];
            let rounds = Rounds::not_negative(distance - 1, drift).spread(first, stride, budget)?;
            let rounds = rounds.combine(Operation::And, open, budget)?;
            later.extend((!rounds.is_empty()).then(|| (other, meetings, rounds.clone())));
            Ok::<_, Stop>(rounds)
        };
        let mut unserved = open.clone();
        for &other in alike {
            if unserved.is_empty() {
                break;
            }
            unserved = unserved.combine(Operation::AndNot, &offer(other, &unserved)?, budget)?;
        }
        let (data, step) = self.progression(slot);
        for (&other_step, by_residue) in moving.iter().filter(|entry| *entry.0 != step) {
            budget.spend(4 * by_residue.len())?;
            let divisor = gcd(step, other_step);
            for (_, slots) in by_residue
                .iter()
                .filter(|entry| (entry.0 - data) % divisor == 0)
            {
                for &other in slots {
                    offer(other, &open)?;
                }
            }
        }
        Ok(later)
    }

    fn link_nearest(
        &self,
        slot: usize,
        later: &[(usize, Meetings, Rounds)],
        links: &mut Vec<Link>,
    ) -> Result<(), Stop> {
        let budget = self.budget;
        for &(next, meetings, ref rounds) in later {
            let mut rounds = rounds.clone();
            for (rival, _, occurs) in later.iter().filter(|rival| rival.0 != next) {
                budget.spend(16)?;
                let nearer = self.comes_first(slot, [*rival, next])?;
                let nearer = nearer.combine(Operation::And, occurs, budget)?;
                rounds = rounds.combine(Operation::AndNot, &nearer, budget)?;
            }
            links.push(Link {
                slots: [slot, next],
                indices: rounds.along(meetings[0].0, meetings[0].1, budget)?,
                meetings,
            });
        }
        Ok(())
    }

    /// The rounds of `slot` whose value `a` carries before `b` does, if both do.
    fn comes_first(&self, slot: usize, [a, b]: [usize; 2]) -> Result<Rounds, Stop> {
        let [(data, step), (a_data, a_step), (b_data, b_step)] =
            [slot, a, b].map(|slot| self.progression(slot));
        // The distance from a to b, times both their steps.
        let in_round = product(product(b as Int - a as Int, a_step)?, b_step)?;
        let rounds = product(data - b_data, a_step)? - product(data - a_data, b_step)?;
        let drift = product(product(self.period(), step)?, a_step - b_step)?;
        Ok(Rounds::not_negative(
            in_round + product(self.period(), rounds)? - 1,
            drift,
        ))
    }
}

/// Links the occurrences of one value: single ones, and those of slots that repeat it for ever.
fn link_still_value(mut single: Vec<Occurrence>, looping: &[usize], links: &mut Vec<Link>) {
    let order = |&(slot, round): &Occurrence| (round, slot);
    single.sort_unstable_by_key(order);
    let count = looping.len() as Int;
    // The looping occurrences are numbered from 0. This is the first after a single one.
    let number_after = |(slot, round): Occurrence| {
        round * count + looping.partition_point(|&other| other < slot) as Int
    };
    let numbered = |number: Int| (looping[(number % count) as usize], number / count);
    let mut interrupted = vec![Vec::new(); looping.len()];
    for run in single.chunk_by(|&a, &b| number_after(a) == number_after(b)) {
        links.extend(run.windows(2).map(|pair| Link::once([pair[0], pair[1]])));
        let after = number_after(run[0]);
        if count > 0 {
            links.push(Link::once([run[run.len() - 1], numbered(after)]));
        }
        if after > 0 {
            links.push(Link::once([numbered(after - 1), run[0]]));
            interrupted[((after - 1) % count) as usize].push((after - 1) / count);
        }
    }
    for (number, rounds) in (0..).zip(interrupted) {
        let pair = [numbered(number), numbered(number + 1)];
        links.push(Link::between(pair, Rounds::listed(rounds).complement()));
    }
}
