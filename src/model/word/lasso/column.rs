//! The rounds of every slot. Nearly all slots have all rounds or none, and take one bit.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::rounds::Rounds;
use crate::base::budget::{Budget, Stop};
use crate::model::word::space::Operation;

#[derive(Clone)]
pub struct Column {
    /// It means nothing for a mixed slot.
    full: FixedBitSet,
    mixed: BTreeMap<usize, Rounds>,
}

impl Column {
    pub fn of(len: usize, full_slots: impl Iterator<Item = usize>) -> Self {
        let mut full = FixedBitSet::with_capacity(len);
        full.extend(full_slots);
        let mixed = BTreeMap::new();
        Self { full, mixed }
    }

    pub fn get(&self, slot: usize) -> Rounds {
        let mixed = self.mixed.get(&slot).cloned();
        mixed.unwrap_or(Rounds::Constant(self.full[slot]))
    }

    pub fn set(&mut self, slot: usize, rounds: Rounds) {
        self.full.set(slot, !rounds.is_empty());
        match rounds {
            Rounds::Constant(_) => self.mixed.remove(&slot),
            _ => self.mixed.insert(slot, rounds),
        };
    }

    pub fn iter(&self) -> impl Iterator<Item = Rounds> {
        (0..self.full.len()).map(|slot| self.get(slot))
    }

    pub fn is_empty(&self) -> bool {
        self.mixed.is_empty() && self.full.is_clear()
    }

    /// Each slot's rounds, so many slots further on.
    pub fn shifted(&self, by: isize) -> Self {
        let len = self.full.len();
        let moved = |slot: usize| slot.checked_add_signed(by).filter(|&slot| slot < len);
        let mut column = Self::of(len, self.full.ones().filter_map(moved));
        let mixed = self.mixed.iter();
        (column.mixed)
            .extend(mixed.filter_map(|(&slot, rounds)| Some((moved(slot)?, rounds.clone()))));
        column
    }

    pub fn negate(&mut self) {
        self.full.toggle_range(..);
        for rounds in self.mixed.values_mut() {
            *rounds = rounds.complement();
        }
    }

    pub fn combine(
        &mut self,
        operation: Operation,
        other: &Self,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let only_theirs = (other.mixed.keys()).filter(|slot| !self.mixed.contains_key(slot));
        let mixed = (self.mixed.keys().chain(only_theirs)).map(|&slot| {
            Ok((
                slot,
                self.get(slot)
                    .combine(operation, &other.get(slot), budget)?,
            ))
        });
        let mixed = mixed.collect::<Result<Vec<_>, Stop>>()?;
        budget.spend(1 + self.full.len() / 1024 + 5 * mixed.len())?;
        operation.apply_to_all(&mut self.full, &other.full);
        for (slot, rounds) in mixed {
            self.set(slot, rounds);
        }
        Ok(())
    }
}

impl From<Vec<Rounds>> for Column {
    fn from(slots: Vec<Rounds>) -> Self {
        let mut column = Self::of(slots.len(), std::iter::empty());
        for (slot, rounds) in slots.into_iter().enumerate() {
            column.set(slot, rounds);
        }
        column
    }
}
