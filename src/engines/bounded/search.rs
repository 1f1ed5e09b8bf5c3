//! One incremental instance, asked about ever longer words.

use super::layout::Purpose;
use super::unrolling::Unrolling;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{Solver, Varisat};
use crate::model::wda::Wda;
use crate::model::word::Word;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach {
    Model(Word),
    /// On infinite words: no lasso whose classes stay or are fresh each round.
    NoModel,
    /// There is no model of any length.
    Impossible,
}

pub struct Search {
    unrolling: Unrolling<Varisat>,
}

impl Search {
    /// A search that trusts that no model has at most `refuted` slots.
    pub fn beyond(wda: &Wda, refuted: usize, budget: &Budget) -> Result<Self, Stop> {
        let solver = Varisat::new(budget);
        let unrolling = Unrolling::new(solver, wda, Purpose::Search, refuted, budget)?;
        Ok(Self { unrolling })
    }

    /// Is there a model with at most `length` slots? After an error the search must not be used.
    pub fn up_to(&mut self, length: usize) -> Result<Reach, Stop> {
        if let Some(model) = self.model_up_to(length)? {
            return Ok(Reach::Model(model));
        }
        Ok(match self.unrolling.writer.target.solve(&[])? {
            true => Reach::NoModel,
            false => Reach::Impossible,
        })
    }

    /// Like [`Self::up_to`], without asking whether a longer word can exist.
    pub fn model_up_to(&mut self, length: usize) -> Result<Option<Word>, Stop> {
        let longer = self.unrolling.longer_than(length)?;
        if self.unrolling.writer.target.solve(&[!longer])? {
            return Ok(Some(self.unrolling.model()));
        }
        self.unrolling.writer.add([longer]);
        Ok(None)
    }
}
