//! Sets of positions that no run can contain, and what must be shown to believe that.

use crate::base::circuit::moved;
use serde::{Deserialize, Serialize};

use super::system::System;
use crate::base::budget::{Budget, Stop};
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

impl Lemma {
    /// `None` if the reason names no goal of the system.
    pub fn cases(&self, system: &mut System, budget: &Budget) -> Result<Option<Vec<Case>>, Stop> {
        let goal = match self.reason {
            Reason::Unreachable => None,
            Reason::Misses(item) => match system.goals.iter().find(|goal| goal.item == item) {
                Some(goal) => Some(goal.gate),
                None => return Ok(None),
            },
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
