//! Accepted words, one length after the other, each with other letters or classes than those before.

use super::ground::{Atom, Grounding};
use super::layout::Purpose;
use super::unrolling::Unrolling;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::Tseitin;
use crate::base::sat::{Batsat, Solver};
use crate::model::logic::{PredicateKind, Problem};
use crate::model::wda::{BitId, Gate, Place, Wda};
use crate::model::word::Word;

/// After an error it must not be used.
pub struct Enumeration {
    unrolling: Unrolling<Batsat>,
    exhausted: usize,
}

impl Enumeration {
    /// Leaves out the words of at most `skipped` slots.
    pub fn beyond(wda: &Wda, skipped: usize, budget: &Budget) -> Result<Self, Stop> {
        let solver = Batsat::new(budget);
        Ok(Self {
            unrolling: Unrolling::new(solver, wda, Purpose::Enumeration, skipped, budget)?,
            exhausted: skipped,
        })
    }

    /// No word with so many slots or fewer is still to come.
    pub fn exhausted(&self) -> usize {
        self.exhausted
    }

    /// The next word, if one has at most `max_length` slots. A lasso may come again in other forms.
    pub fn next_within(&mut self, max_length: usize) -> Result<Option<Word>, Stop> {
        while self.exhausted < max_length {
            let length = self.exhausted + 1;
            let longer = self.unrolling.longer_than(length)?;
            if self.unrolling.writer.target.solve(&[!longer])? {
                let shape = self.unrolling.shape(length);
                let word = self.unrolling.model();
                self.unrolling.writer.add(shape.into_iter().map(|lit| !lit));
                return Ok(Some(word));
            }
            self.unrolling.writer.add([longer]);
            self.exhausted = length;
        }
        Ok(None)
    }

    /// Leaves out every word of this length that is a model of `other` with this word's sets.
    ///
    /// `word` is finite and as long as the last one, and `other` numbers its letters alike and has no scan.
    pub fn exclude_models_of(&mut self, other: &Problem, word: &Word) -> Result<(), Stop> {
        let known = |atom| match atom {
            Atom::Holds(set, slot) if other.kind(set) != PredicateKind::Letter => {
                Some(word.holds(set, slot))
            }
            Atom::Reaches(_) => Some(true),
            Atom::Holds(..) | Atom::SameValue(..) => None,
        };
        let budget = self.unrolling.writer.budget.clone();
        let mut grounding = Grounding::new(&other.formulas, word.len(), known, &budget);
        let statements = other.statements.iter();
        let gates = statements.map(|statement| grounding.sentence(statement.formula));
        let gates = gates.collect::<Result<Vec<Gate>, Stop>>()?;
        let is_model = grounding.circuit.and(gates);

        let unrolling = &mut self.unrolling;
        let lits = grounding.atoms.iter().map(|&atom| match atom {
            Atom::Holds(letter, slot) => Ok(unrolling.bit(BitId::of(letter), slot)),
            Atom::SameValue(earlier, later) => unrolling.same_value(earlier, later),
            Atom::Reaches(_) => unreachable!("the length is known"),
        });
        let lits = lits.collect::<Result<Vec<_>, Stop>>()?;
        let longer = unrolling.longer_than(word.len())?;
        let mut tseitin = Tseitin::new(&mut unrolling.writer, false);
        for (bit, lit) in (0..).map(BitId).zip(lits) {
            tseitin.bind(grounding.circuit.input(bit, Place::Here), lit);
        }
        tseitin.require(&grounding.circuit, &[longer], !is_model);
        unrolling.writer.pay()
    }
}
