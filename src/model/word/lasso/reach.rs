//! Far witnesses whose value doesn't matter or must differ: only the outermost ones count.

use super::integers::{INFINITY, Int, product};
use super::rounds::Rounds;
use super::{Group, Lasso};
use crate::base::budget::Stop;
use crate::model::word::space::{Operation, Reach};

/// A side of the subject: -1 for the left and 1 for the right.
pub type Side = Int;

pub fn sides(reach: Reach) -> impl Iterator<Item = Side> {
    let sides = [reach.left.then_some(-1), reach.right.then_some(1)];
    sides.into_iter().flatten()
}

/// The witness that is furthest to one side.
#[derive(Clone, Copy)]
pub(super) struct Outermost {
    /// [`INFINITY`] if there are witnesses ever further right.
    pub position: Int,
    /// `None` if those have ever new values.
    value: Option<Int>,
}

impl Lasso<'_> {
    /// For each subject's slot, the rounds in which it has a witness.
    pub(super) fn reached_anywhere(
        &self,
        subjects: &Group,
        witnesses: &Group,
        reach: Reach,
    ) -> Result<Vec<Rounds>, Stop> {
        let budget = self.budget;
        let mut reached = vec![Rounds::NONE; subjects.len()];
        for side in sides(reach) {
            let Some(first) = self.outermost(witnesses, side, None)? else {
                continue;
            };
            let avoided = first.value.filter(|_| reach.same_value.is_some());
            let second = self.outermost(witnesses, side, avoided)?;
            for ((slot, _), reached) in subjects.iter().zip(&mut reached) {
                budget.spend(8)?;
                let by_first = self.facing(*slot, side, first.position);
                let carrying = self.carrying(*slot, avoided);
                let by_first = by_first.combine(Operation::AndNot, &carrying, budget)?;
                let by_second = second.map_or(Rounds::NONE, |second| {
                    self.facing(*slot, side, second.position)
                });
                *reached = Rounds::union(&[reached.clone(), by_first, by_second], budget)?;
            }
        }
        Ok(reached)
    }

    /// The rounds in which the position lies two or more steps to this side of the slot.
    pub(super) fn facing(&self, slot: usize, side: Side, position: Int) -> Rounds {
        match position {
            INFINITY => Rounds::Constant(side > 0),
            _ => Rounds::not_negative(side * (position - slot as Int) - 2, -side * self.period()),
        }
    }

    /// The rounds in which the slot has this value.
    fn carrying(&self, slot: usize, value: Option<Int>) -> Rounds {
        let (data, step) = self.progression(slot);
        value.map_or(Rounds::NONE, |value| Rounds::zero(data - value, step))
    }

    fn outermost(
        &self,
        witnesses: &Group,
        side: Side,
        avoided: Option<Int>,
    ) -> Result<Option<Outermost>, Stop> {
        let mut best: Option<Outermost> = None;
        for (slot, rounds) in witnesses {
            self.budget.spend(4)?;
            let carrying = self.carrying(*slot, avoided);
            let rounds = rounds.combine(Operation::AndNot, &carrying, self.budget)?;
            if let Some(next) = self.outermost_in(*slot, &rounds, side)?
                && best.is_none_or(|best| side * next.position > side * best.position)
            {
                best = Some(next);
            }
        }
        Ok(best)
    }

    pub(super) fn outermost_in(
        &self,
        slot: usize,
        rounds: &Rounds,
        side: Side,
    ) -> Result<Option<Outermost>, Stop> {
        let (data, step) = self.progression(slot);
        let round = match side < 0 || slot < self.word.loop_start() {
            true => rounds.least(),
            false => rounds.greatest(),
        };
        Ok(match round {
            None => None,
            Some(INFINITY) => Some(Outermost {
                position: INFINITY,
                value: (step == 0).then_some(data),
            }),
            Some(round) => Some(Outermost {
                position: self.position(slot, round)?,
                value: Some(data + product(step, round)?),
            }),
        })
    }
}
