//! Sets of positions that no run can contain, and what must be shown to believe that.

use crate::base::circuit::moved;
use serde::{Deserialize, Serialize};

use super::system::System;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::model::wda::{Gate, Place};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma<Set = Gate> {
    pub reason: Reason,
    /// Conditions on one position.
    pub excluded: Vec<Set>,
}

/// Why no run contains a position from any of a lemma's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    /// No run starts in them or enters them.
    Unreachable,
    /// No run leaves them, and in them it misses this item's fairness set. With no item: it cannot
    /// end there if words are finite, and cannot go on if they are infinite.
    Misses(Option<usize>),
    /// An infinite run is out of them for good once it has met this item's fairness set. From this
    /// lemma on, a proof speaks only of late positions.
    Transient(Option<usize>),
}

/// One set's share in the induction that proves a lemma. The gates read a pair of neighbours.
pub struct Case {
    /// What all cases of the lemma may assume.
    pub hypothesis: Gate,
    /// What must then be impossible.
    pub exceptions: Vec<Gate>,
    /// What later lemmas may assume.
    pub conclusion: Gate,
}

/// The positions that the lemmas must rule out in the end: the first, or any late one. `None` if
/// they argue about late positions in a way that needs a first one, or a last.
pub fn beginning<Set>(lemmas: &[Lemma<Set>], system: &System) -> Option<Gate> {
    let Some(first_late) = lemmas.iter().position(Lemma::is_transient) else {
        return Some(system.first);
    };
    let looks_back = |lemma: &Lemma<Set>| lemma.reason == Reason::Unreachable;
    let is_sound = system.words == Words::Infinite && !lemmas[first_late..].iter().any(looks_back);
    is_sound.then_some(Gate::TRUE)
}

impl<Set> Lemma<Set> {
    fn is_transient(&self) -> bool {
        matches!(self.reason, Reason::Transient(_))
    }
}

impl Lemma {
    /// `None` if the reason names no goal of the system.
    pub fn cases(&self, system: &mut System, budget: &Budget) -> Result<Option<Vec<Case>>, Stop> {
        let goal = match self.reason {
            Reason::Unreachable => None,
            Reason::Misses(item) | Reason::Transient(item) => {
                match system.goals.iter().find(|goal| goal.item == item) {
                    Some(goal) => Some(goal.gate),
                    None => return Ok(None),
                }
            }
        };
        let circuit = &mut system.circuit;
        let at_next = moved(circuit, &self.excluded, Place::There, budget)?;
        let cases = self.excluded.iter().zip(at_next).map(|(&here, there)| {
            let (hypothesis, exceptions) = match goal {
                // A run's earliest position in the sets would be the first, or follow one outside.
                // The hypothesis must say nothing of the first, or it would prove its own base case.
                None => {
                    let ways_in = [[system.first, here], [!system.last, there]];
                    let hypothesis = circuit.or([system.first, !here]);
                    (hypothesis, ways_in.map(|way| circuit.and(way)).into())
                }
                Some(goal) if self.is_transient() => {
                    let ways_in = [[goal, there], [!here, there]];
                    (Gate::TRUE, ways_in.map(|way| circuit.and(way)).into())
                }
                // To meet the goal, a run would have to meet it inside the sets, or leave them.
                Some(goal) => (circuit.or([goal, !there]), vec![here]),
            };
            Case {
                hypothesis,
                exceptions,
                conclusion: circuit.and([!here, !there]),
            }
        });
        Ok(Some(cases.collect()))
    }
}
