//! What is done to a system before any method sees it.

use super::simplify::Constants;
use super::stuck_at::stuck_at_latches;
use crate::base::budget::{Budget, Stop};
use crate::model::wda::Wda;
use crate::proof::induction::Lemma;
use crate::proof::induction::System;

pub struct Prepared {
    pub original: System,
    /// It has the original's runs, given the lemma and the constants.
    pub simplified: System,
    pub stuck_at: Lemma,
    pub constants: Constants,
}

impl Prepared {
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        let original = System::new(wda, &Vec::from_iter(0..wda.items.len()), budget)?;
        let mut simplified = original.clone();
        let mut constants = simplified.simplify(budget)?;
        let stuck_at = stuck_at_latches(&simplified, budget)?;
        simplified.exclude(std::slice::from_ref(&stuck_at));
        constants.extend(simplified.simplify(budget)?);
        Ok(Self {
            original,
            simplified,
            stuck_at,
            constants,
        })
    }
}
