//! The bounded problem as a list of clauses, and what its variables say about the word.

use super::Unrolling;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::Lit;
use crate::base::sat::{Cnf, constant};
use crate::engines::bounded::layout::Purpose;
use crate::model::logic::PredicateId;
use crate::model::wda::{BitId, Wda};

/// What a literal says about a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The word has this slot. Without it, the other meanings are void.
    Exists,
    InLoop,
    Holds(PredicateId),
    /// The next position has the same value.
    SameAsNext,
    /// This is the nearest earlier slot with the same value.
    Follows(usize),
    /// The value is a new one in each round.
    Fresh,
}

pub struct BoundedProblem {
    pub cnf: Cnf,
    pub legend: Vec<(Lit, usize, Meaning)>,
    /// The letter of a slot for which the legend gives none.
    pub other_letter: Option<PredicateId>,
}

/// Clauses that have a solution if the search finds a model of at most `length` slots.
pub fn bounded_problem(wda: &Wda, length: usize, budget: &Budget) -> Result<BoundedProblem, Stop> {
    let mut unrolling = Unrolling::new(Cnf::default(), wda, Purpose::Search, 0, budget)?;
    let longer = unrolling.longer_than(length)?;
    unrolling.writer.add([!longer]);
    let (layout, mut legend) = (&unrolling.layout, Vec::new());
    for (slot, position) in unrolling.positions.iter().enumerate() {
        let mut meanings = vec![
            (position.alive, Meaning::Exists),
            (position.in_loop, Meaning::InLoop),
        ];
        for &(column, predicate) in layout.letters.iter().chain(&layout.sets) {
            meanings.push((position.frame[column], Meaning::Holds(predicate)));
        }
        if let Some(classes) = &unrolling.classes {
            let member = &classes.members[slot];
            meanings.extend(
                member
                    .links
                    .iter()
                    .copied()
                    .zip((0..).map(Meaning::Follows)),
            );
            meanings.push((member.fresh, Meaning::Fresh));
        } else if layout.reads(BitId::SAME) {
            meanings.push((position.same(), Meaning::SameAsNext));
        }
        meanings.retain(|&(lit, _)| lit != constant(false));
        legend.extend(
            meanings
                .into_iter()
                .map(|(lit, meaning)| (lit, slot, meaning)),
        );
    }
    Ok(BoundedProblem {
        legend,
        other_letter: layout.other_letter,
        cnf: unrolling.writer.target,
    })
}
