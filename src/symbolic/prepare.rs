//! What is done to a system before any method sees it.

use super::lasting::lasting_bits;
use super::lemma::Lemma;
use super::proof::{Ending, Proof};
use super::simplify::Constants;
use super::system::System;
use crate::budget::{Budget, Stop};
use crate::wda::Wda;

pub struct Prepared {
    items: Vec<usize>,
    pub original: System,
    /// It has the original's runs, given the lemma and the constants.
    pub simplified: System,
    pub lasting: Lemma,
    pub constants: Constants,
}

impl Prepared {
    /// `items` are indices, in order.
    pub fn new(wda: &Wda, items: Vec<usize>, budget: &Budget) -> Result<Self, Stop> {
        let original = System::new(wda, &items, budget)?;
        let mut simplified = original.clone();
        let mut constants = simplified.simplify(budget)?;
        let lasting = lasting_bits(&simplified, budget)?;
        simplified.exclude(std::slice::from_ref(&lasting));
        constants.extend(simplified.simplify(budget)?);
        Ok(Self {
            items,
            original,
            simplified,
            lasting,
            constants,
        })
    }

    /// A proof that leaves all the work to its checker. It is valid if the items accept nothing.
    pub fn proof_by_fixpoint(&self) -> Proof {
        let lemmas = std::slice::from_ref(&self.lasting);
        let items = self.items.clone();
        Proof::new(items, &self.simplified.circuit, lemmas, Ending::Fixpoint)
    }
}
