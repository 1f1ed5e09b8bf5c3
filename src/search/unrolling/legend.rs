//! The bounded problem as a list of clauses, and what its variables say about the word.

use super::Unrolling;
use crate::budget::{Budget, Stop};
use crate::logic::PredicateId;
use crate::sat::Lit;
use crate::search::plan::Purpose;
use crate::search::sink::{Cnf, constant};
use crate::wda::{BitId, Wda};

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
    unrolling.sink.add([!longer]);
    let (plan, mut legend) = (&unrolling.plan, Vec::new());
    for (slot, position) in unrolling.positions.iter().enumerate() {
        let mut meanings = vec![
            (position.alive, Meaning::Exists),
            (position.in_loop, Meaning::InLoop),
        ];
        for &(column, predicate) in plan.letters.iter().chain(&plan.sets) {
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
        } else if plan.reads(BitId::SAME) {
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
        other_letter: plan.other_letter,
        cnf: unrolling.sink.target,
    })
}
