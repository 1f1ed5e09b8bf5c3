//! Clauses that every run satisfies, and that the state equation alone does not imply.
//!
//! [`Cuts::clause`] gives a true clause for any cut that [`Cuts::is_valid`] accepts.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::equation::{Variables, equation};
use super::{END, Net, START};
use crate::base::arith::{Clause, System, Variable};
use crate::base::budget::Budget;
use crate::model::wda::Scope;
use crate::proof::{Checked, ensure};

/// A part of a run, and the end from which it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stretch {
    Prefix,
    /// Only on finite words.
    PrefixBackwards,
    Loop,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cut {
    /// Before anything is taken from these places, they were marked or were filled from outside. That
    /// covers connectivity and siphons, and backwards it covers traps.
    Siphon(Stretch, BTreeSet<usize>),
    /// A class among these holders, in the loop, leaves them or meets this class fairness set.
    Escape(u32, BTreeSet<usize>),
}

/// A class goes from one holder to another, or ends. Holders are the counters, and then the states
/// of the moves.
pub struct Passage<'a> {
    pub transition: usize,
    pub from: usize,
    pub to: Option<usize>,
    pub fair: &'a [u32],
}

pub struct Cuts<'a> {
    pub net: &'a Net,
    pub variables: &'a Variables,
    /// By transition: the places that it takes from, and those that it fills.
    pub arcs: Vec<[Vec<usize>; 2]>,
    /// By place: the transitions that take from it, and those that fill it.
    pub users: Vec<[Vec<usize>; 2]>,
    pub passages: Vec<Passage<'a>>,
}

impl<'a> Cuts<'a> {
    pub fn new(net: &'a Net, variables: &'a Variables) -> Self {
        let mut users = vec![[Vec::new(), Vec::new()]; net.states() + net.counters()];
        let mut arcs = Vec::new();
        for (index, transition) in net.transitions.iter().enumerate() {
            let ends = [
                (transition.from, &transition.needs),
                (transition.to, &transition.gives),
            ];
            arcs.push(ends.map(|(state, tokens)| {
                let counters = tokens.iter().map(|token| net.states() + token.0 as usize);
                Vec::from_iter(counters.chain([state as usize]))
            }));
            for (end, places) in arcs[index].iter().enumerate() {
                places
                    .iter()
                    .for_each(|&place| users[place][end].push(index));
            }
        }
        let passages = (0..variables.cycle.len()).flat_map(|transition| passages(net, transition));
        Self {
            net,
            variables,
            arcs,
            users,
            passages: passages.collect(),
        }
    }

    pub fn is_valid(&self, cut: &Cut) -> bool {
        let is_finite = self.net.is_finite();
        match cut {
            Cut::Siphon(_, places) if places.last() >= Some(&self.users.len()) => false,
            Cut::Siphon(Stretch::Prefix, places) => !places.contains(&(START as usize)),
            Cut::Siphon(Stretch::PrefixBackwards, places) => {
                is_finite && !places.contains(&(END as usize))
            }
            Cut::Siphon(Stretch::Loop, _) => !is_finite,
            Cut::Escape(set, holders) => {
                self.net.moves.fairness.get(*set as usize) == Some(&Scope::Class)
                    && !holders.iter().any(|&holder| self.is_lossy(holder))
            }
        }
    }

    pub fn clause(&self, cut: &Cut) -> Clause {
        let (premise, conclusion): (BTreeSet<_>, BTreeSet<_>) = match cut {
            Cut::Siphon(stretch, places) => {
                let (firings, input) = self.reading(*stretch);
                let users = |end: usize| {
                    places
                        .iter()
                        .flat_map(move |&place| &self.users[place][end])
                };
                let taking: BTreeSet<_> = users(input).map(|&user| firings[user]).collect();
                let filling = users(1 - input)
                    .map(|&user| firings[user])
                    .filter(|user| !taking.contains(user));
                let marked = places
                    .iter()
                    .filter_map(|&place| self.initially(*stretch, place));
                let conclusion = filling.chain(marked).collect();
                (taking, conclusion)
            }
            Cut::Escape(set, holders) => {
                let inside = self
                    .passages
                    .iter()
                    .filter(|passage| holders.contains(&passage.from));
                let escapes = |passage: &&Passage| {
                    passage.fair.contains(set) || passage.to.is_none_or(|to| !holders.contains(&to))
                };
                let firing = |passage: &Passage| self.variables.cycle[passage.transition];
                (
                    inside.clone().map(firing).collect(),
                    inside.filter(escapes).map(firing).collect(),
                )
            }
        };
        Clause {
            premises: vec![premise.into_iter().collect()],
            conclusion: conclusion.into_iter().collect(),
        }
    }

    /// The stretch's variables, and which end of an arc is its input.
    pub fn reading(&self, stretch: Stretch) -> (&'a [Variable], usize) {
        match stretch {
            Stretch::Prefix => (&self.variables.prefix, 0),
            Stretch::PrefixBackwards => (&self.variables.prefix, 1),
            Stretch::Loop => (&self.variables.cycle, 0),
        }
    }

    /// What the place holds where the stretch is begun, unless that is fixed.
    pub fn initially(&self, stretch: Stretch, place: usize) -> Option<Variable> {
        self.variables.left[place].filter(|_| stretch != Stretch::Prefix)
    }

    pub fn is_lossy(&self, holder: usize) -> bool {
        self.net.moves.is_lossy.get(holder) == Some(&true)
    }
}

fn passages(net: &Net, transition: usize) -> impl Iterator<Item = Passage<'_>> {
    net.moves_of(transition).flat_map(move |step| {
        let [take, put] =
            [step.take, step.put].map(|counter| counter.map(|counter| counter as usize));
        let [before, after] =
            [step.from, step.to].map(|state| Some(net.counters() + state as usize));
        let own = &step.fair[..];
        let ways = match (net.moves.holds, step.stays) {
            (false, _) => [(take, put, own), (None, None, own)],
            (true, true) => [(before, after, own), (None, None, own)],
            (true, false) => [(take, after, own), (before, put, &[][..])],
        };
        let passage = move |(from, to, fair): (Option<usize>, _, _)| {
            Some(Passage {
                transition,
                from: from?,
                to,
                fair,
            })
        };
        ways.into_iter().filter_map(passage)
    })
}

impl Net {
    /// The equation with these cuts. If it has no solution, the net has no run.
    pub fn system(&self, cuts: &[Cut], budget: &Budget) -> Checked<System> {
        let (mut system, variables) = equation(self, budget)?;
        let known = Cuts::new(self, &variables);
        for cut in cuts {
            budget.spend(system.costs.len())?;
            ensure(known.is_valid(cut), "a cut does not hold of every run")?;
            system.clauses.push(known.clause(cut));
        }
        Ok(system)
    }
}
