//! Joins moves that always follow each other, so that one transition does a whole piece of work.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::marking::{sum, without};
use super::{END, Moves, Net, START, Transition};
use crate::base::budget::{Budget, Stop};

impl Transition {
    fn then(&self, next: &Self) -> Self {
        Self {
            from: self.from,
            to: next.to,
            needs: sum(&self.needs, &without(&next.needs, &self.gives)),
            gives: sum(&next.gives, &without(&self.gives, &next.needs)),
            moves: [&self.moves[..], &next.moves].concat(),
        }
    }
}

impl Net {
    /// The moves, without the states that have no loop and only one way in or out.
    pub fn of(moves: Moves, budget: &Budget) -> Result<Self, Stop> {
        let one = |counter: Option<u32>| counter.map(|counter| (counter, 1)).into_iter().collect();
        let transitions = (0..).zip(&moves.list).map(|(index, step)| Transition {
            from: step.from,
            to: step.to,
            needs: one(step.take),
            gives: one(step.put),
            moves: vec![index],
        });
        let mut transitions: Vec<_> = transitions.map(Some).collect();
        // By state, the transitions that enter it and those that leave it.
        let mut ends = vec![[BTreeSet::new(), BTreeSet::new()]; moves.states];
        for (index, step) in moves.list.iter().enumerate() {
            ends[step.to as usize][0].insert(index);
            ends[step.from as usize][1].insert(index);
        }
        for limit in [1, usize::MAX] {
            for state in END as usize + 1..moves.states {
                budget.spend(10)?;
                let [entering, leaving] = &ends[state];
                let degrees = [entering.len(), leaving.len()];
                if degrees[0].min(degrees[1]) > 1
                    || degrees[0].max(degrees[1]) > limit
                    || !entering.is_disjoint(leaving)
                {
                    continue;
                }
                let [entering, leaving] = std::mem::take(&mut ends[state]).map(|indices| {
                    let old = indices
                        .into_iter()
                        .filter_map(|index| Some((index, transitions[index].take()?)));
                    old.collect::<Vec<_>>()
                });
                for (index, old) in entering.iter().chain(&leaving) {
                    ends[old.to as usize][0].remove(index);
                    ends[old.from as usize][1].remove(index);
                }
                for (_, first) in &entering {
                    for (_, second) in &leaving {
                        budget.spend(40 + (first.moves.len() + second.moves.len()) / 8)?;
                        ends[second.to as usize][0].insert(transitions.len());
                        ends[first.from as usize][1].insert(transitions.len());
                        transitions.push(Some(first.then(second)));
                    }
                }
            }
        }
        Ok(Self::renumbered(
            Rc::new(moves),
            transitions.into_iter().flatten(),
        ))
    }

    /// The net of these transitions, with no gaps between its states.
    pub(super) fn renumbered(
        moves: Rc<Moves>,
        transitions: impl Iterator<Item = Transition>,
    ) -> Self {
        let mut states =
            indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::from_iter([START, END]);
        let transitions = transitions.map(|transition| Transition {
            from: states.insert_full(transition.from).0 as u32,
            to: states.insert_full(transition.to).0 as u32,
            ..transition
        });
        let transitions = transitions.collect();
        Self::new(moves, states.len(), transitions)
    }
}
