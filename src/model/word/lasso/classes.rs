//! Far witnesses with the subject's value.
//!
//! A slot is *still* if its value never changes, and otherwise *moving*. Witnesses are indexed so
//! that a subject is only compared with those whose values it can meet, and among many that run
//! through the same values only a few are kept.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::integers::{Congruence, Int, ceiling, gcd, product};
use super::reach::sides;
use super::rounds::Rounds;
use super::{Group, Lasso};
use crate::base::budget::Stop;
use crate::model::word::space::{Operation, Reach, Space};

/// Of so many positions, one is two or more steps from any given one.
const ONE_IS_FAR: usize = 4;

/// For each of two slots, the round `first + stride·k` of its k-th meeting with the other.
pub type Meetings = [(Int, Int); 2];

/// The first and the last position of some witnesses.
type Extent = [Int; 2];

fn widen(extent: &mut Extent, other: Extent) {
    *extent = [extent[0].min(other[0]), extent[1].max(other[1])];
}

struct Index {
    /// The still witnesses, by value.
    still: BTreeMap<Int, Extent>,
    /// The moving witnesses, by step and then by their values modulo the step.
    moving: BTreeMap<Int, BTreeMap<Int, Group>>,
}

impl Lasso<'_> {
    /// For each subject's slot, the rounds in which it has a witness.
    pub(super) fn reached_in_class(
        &self,
        subjects: &Group,
        witnesses: &Group,
        reach: Reach,
    ) -> Result<Vec<Rounds>, Stop> {
        let index = self.index(witnesses, reach)?;
        let mut by_step: BTreeMap<Int, Vec<(usize, usize)>> = BTreeMap::new();
        for (place, &(slot, _)) in subjects.iter().enumerate() {
            let step = self.progression(slot).1;
            by_step.entry(step).or_default().push((place, slot));
        }
        let mut parts = vec![Vec::new(); subjects.len()];
        for (step, subjects) in by_step {
            let mut add = |place: usize, rounds| parts[place].push(rounds);
            if step == 0 {
                self.reach_from_still(&subjects, &index, reach, add)?;
                continue;
            }
            self.reach_still(&subjects, step, &index, reach, &mut add)?;
            self.reach_moving(&subjects, step, &index, reach, &mut add)?;
        }
        let union = |parts: &Vec<Rounds>| Rounds::union(parts, self.budget);
        parts.iter().map(union).collect()
    }

    /// Like [`Self::reached_in_class`], for witnesses beyond the subject's neighbour in the class.
    pub(super) fn reached_beyond_links(
        &self,
        subjects: &Group,
        witnesses: &Group,
        reach: Reach,
    ) -> Result<Vec<Rounds>, Stop> {
        let everyone = Vec::from_iter(self.constant(true).iter().enumerate());
        let (mut column, mut reached) = (self.constant(false), self.constant(false));
        for (slot, rounds) in witnesses {
            column.set(*slot, rounds.clone());
        }
        for side in sides(reach) {
            let one_side = Reach {
                left: side < 0,
                right: side > 0,
                ..reach
            };
            let far = self.reached_in_class(&everyone, witnesses, one_side)?;
            let mut further = self.linked(side as i8, &column)?;
            self.combine(&mut further, Operation::Or, &far.into())?;
            self.combine(
                &mut reached,
                Operation::Or,
                &self.linked(side as i8, &further)?,
            )?;
        }
        Ok(Vec::from_iter(
            subjects.iter().map(|(slot, _)| reached.get(*slot)),
        ))
    }

    fn index(&self, witnesses: &Group, reach: Reach) -> Result<Index, Stop> {
        let mut index = Index {
            still: BTreeMap::new(),
            moving: BTreeMap::new(),
        };
        for (slot, rounds) in witnesses {
            self.budget.spend(16)?;
            let (data, step) = self.progression(*slot);
            if step > 0 {
                let by_residue = index.moving.entry(step).or_default();
                let group = by_residue.entry(data % step).or_default();
                group.push((*slot, rounds.clone()));
            } else if let (Some(first), Some(last)) = (
                self.outermost_in(*slot, rounds, -1)?,
                self.outermost_in(*slot, rounds, 1)?,
            ) {
                let extent = [first.position, last.position];
                widen(index.still.entry(data).or_insert(extent), extent);
            }
        }
        for group in index.moving.values_mut().flat_map(BTreeMap::values_mut) {
            if group.len() > ONE_IS_FAR {
                self.drop_redundant(group, reach)?;
            }
        }
        Ok(index)
    }

    /// Among slots with one step and residue, drops those whose every value is served by others.
    fn drop_redundant(&self, group: &mut Group, reach: Reach) -> Result<(), Stop> {
        // A slot has the n-th value of the residue class in round n − lead.
        let lead = |slot: usize| {
            let (data, step) = self.progression(slot);
            data / step
        };
        let offset = |slot: usize| slot as Int - self.period() * lead(slot);
        group.sort_by_key(|&(slot, _)| match (reach.left, reach.right) {
            (true, true) => lead(slot),
            (true, false) => offset(slot),
            _ => -offset(slot),
        });
        let needed = if reach.left == reach.right {
            ONE_IS_FAR
        } else {
            1
        };
        // The values that are served at least once, twice, and so on.
        let mut served = vec![Rounds::NONE; needed];
        for (slot, rounds) in std::mem::take(group) {
            let mut carried = rounds.spread(lead(slot), 1, self.budget)?;
            let missing = carried.combine(Operation::AndNot, &served[needed - 1], self.budget)?;
            if missing.is_empty() {
                continue;
            }
            for layer in &mut served {
                let again = carried.combine(Operation::And, layer, self.budget)?;
                *layer = carried.combine(Operation::Or, layer, self.budget)?;
                carried = again;
            }
            group.push((slot, rounds));
        }
        Ok(())
    }

    /// Still subjects, and witnesses of both kinds.
    fn reach_from_still(
        &self,
        subjects: &[(usize, usize)],
        index: &Index,
        reach: Reach,
        mut add: impl FnMut(usize, Rounds),
    ) -> Result<(), Stop> {
        for &(place, slot) in subjects {
            self.budget.spend(8 * (1 + index.moving.len()))?;
            let value = self.progression(slot).0;
            let mut extent = index.still.get(&value).copied();
            let groups = index.moving.iter();
            let groups = groups.filter_map(|(step, by_residue)| by_residue.get(&(value % step)));
            for (witness, rounds) in groups.flatten() {
                self.budget.spend(4)?;
                let (data, step) = self.progression(*witness);
                let round = (value - data) / step;
                if round >= 0 && rounds.contains(round) {
                    let here = [self.position(*witness, round)?; 2];
                    widen(extent.get_or_insert(here), here);
                }
            }
            let Some(extent) = extent else { continue };
            for side in sides(reach) {
                let position = extent[usize::from(side > 0)];
                add(place, self.facing(slot, side, position));
            }
        }
        Ok(())
    }

    /// Subjects that move by this step, and still witnesses.
    fn reach_still(
        &self,
        subjects: &[(usize, usize)],
        step: Int,
        index: &Index,
        reach: Reach,
        mut add: impl FnMut(usize, Rounds),
    ) -> Result<(), Stop> {
        self.budget.spend(4 * index.still.len())?;
        let mut by_residue: FxHashMap<Int, Vec<_>> = FxHashMap::default();
        for (&value, &extent) in &index.still {
            let alike = by_residue.entry(value % step).or_default();
            alike.push((value, extent));
        }
        for &(place, slot) in subjects {
            let data = self.progression(slot).0;
            let Some(alike) = by_residue.get(&(data % step)) else {
                continue;
            };
            let mut rounds = Vec::new();
            for (value, [first, last]) in &alike[alike.partition_point(|w| w.0 < data)..] {
                self.budget.spend(8)?;
                let round = (value - data) / step;
                let here = self.position(slot, round)?;
                if reach.left && *first <= here - 2 || reach.right && *last >= here + 2 {
                    rounds.push(round);
                }
            }
            add(place, Rounds::listed(rounds));
        }
        Ok(())
    }

    /// Subjects that move by this step, and moving witnesses.
    fn reach_moving(
        &self,
        subjects: &[(usize, usize)],
        step: Int,
        index: &Index,
        reach: Reach,
        mut add: impl FnMut(usize, Rounds),
    ) -> Result<(), Stop> {
        for (&other_step, by_residue) in &index.moving {
            self.budget.spend(4 * (by_residue.len() + subjects.len()))?;
            let divisor = gcd(step, other_step);
            let mut meeting: FxHashMap<Int, Vec<_>> = FxHashMap::default();
            for (residue, group) in by_residue {
                meeting.entry(residue % divisor).or_default().extend(group);
            }
            for &(place, slot) in subjects {
                let witnesses = meeting.get(&(self.progression(slot).0 % divisor));
                let reached = (witnesses.into_iter().flatten())
                    .map(|(witness, rounds)| self.far_meetings(slot, *witness, rounds, reach));
                let reached = reached.collect::<Result<Vec<_>, _>>()?;
                add(place, Rounds::union(&reached, self.budget)?);
            }
        }
        Ok(())
    }

    /// When two moving slots carry the same value, if they ever do.
    pub(super) fn meetings(&self, slot: usize, other: usize) -> Result<Option<Meetings>, Stop> {
        self.budget.spend(32)?;
        let (data, step) = self.progression(slot);
        let (other_data, other_step) = self.progression(other);
        let congruence = Congruence::new(step, other_step);
        let Some(solution) = congruence.solve(other_data - data)? else {
            return Ok(None);
        };
        let (stride, other_stride) = (congruence.period, step / congruence.divisor);
        let earliest = ceiling(other_data - data, step).max(0);
        let first = earliest + (solution - earliest).rem_euclid(stride);
        let other_first = (data + product(step, first)? - other_data) / other_step;
        Ok(Some([(first, stride), (other_first, other_stride)]))
    }

    /// How far the second slot lies right of the first when they first meet, and how much further at
    /// each later meeting.
    pub(super) fn distance(
        &self,
        slots: [usize; 2],
        meetings: Meetings,
    ) -> Result<(Int, Int), Stop> {
        let [(first, stride), (other_first, other_stride)] = meetings;
        let distance = self.position(slots[1], other_first)? - self.position(slots[0], first)?;
        Ok((distance, product(self.period(), other_stride - stride)?))
    }

    /// The rounds in which a moving subject has the value of a moving witness within reach.
    fn far_meetings(
        &self,
        subject: usize,
        witness: usize,
        rounds: &Rounds,
        reach: Reach,
    ) -> Result<Rounds, Stop> {
        let budget = self.budget;
        let Some(meetings) = self.meetings(subject, witness)? else {
            return Ok(Rounds::NONE);
        };
        let (distance, drift) = self.distance([subject, witness], meetings)?;
        let mut far = Rounds::NONE;
        for side in sides(reach) {
            let on_side = Rounds::not_negative(side * distance - 2, side * drift);
            far = far.combine(Operation::Or, &on_side, budget)?;
        }
        let [(first, stride), (other_first, other_stride)] = meetings;
        let offered = rounds.along(other_first, other_stride, budget)?;
        let meetings = offered.combine(Operation::And, &far, budget)?;
        meetings.spread(first, stride, budget)
    }
}
