//! Clauses that every run satisfies, and that the state equation alone does not imply.
//!
//! [`Cuts::clause`] gives a true clause for any cut that [`Cuts::is_valid`] accepts. The rest of this
//! file only looks for useful ones.

use std::collections::BTreeSet;

use super::equation::Variables;
use super::{END, Net, START};
use crate::arith::{Clause, Variable};
use crate::wda::Scope;

/// A part of a run, and the end from which it is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stretch {
    Prefix,
    /// Only on finite words.
    PrefixBackwards,
    Loop,
}

#[derive(Clone)]
pub enum Cut {
    /// Before anything is taken from these places, they were marked or were filled from outside. That
    /// covers connectivity and siphons, and backwards it covers traps.
    Siphon(Stretch, BTreeSet<usize>),
    /// A class among these holders, in the loop, leaves them or meets this class fairness set.
    Escape(u32, BTreeSet<usize>),
}

/// A class goes from one holder to another, or ends. Holders are the counters, and then the states
/// of the moves.
struct Passage<'a> {
    transition: usize,
    from: usize,
    to: Option<usize>,
    fair: &'a [u32],
}

pub struct Cuts<'a> {
    net: &'a Net,
    variables: &'a Variables,
    /// By transition: the places that it takes from, and those that it fills.
    arcs: Vec<[Vec<usize>; 2]>,
    /// By place: the transitions that take from it, and those that fill it.
    users: Vec<[Vec<usize>; 2]>,
    passages: Vec<Passage<'a>>,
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
            Cut::Siphon(Stretch::Prefix, places) => !places.contains(&(START as usize)),
            Cut::Siphon(Stretch::PrefixBackwards, places) => {
                is_finite && !places.contains(&(END as usize))
            }
            Cut::Siphon(Stretch::Loop, _) => !is_finite,
            Cut::Escape(set, holders) => {
                self.net.moves.fairness[*set as usize] == Scope::Class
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
    fn reading(&self, stretch: Stretch) -> (&'a [Variable], usize) {
        match stretch {
            Stretch::Prefix => (&self.variables.prefix, 0),
            Stretch::PrefixBackwards => (&self.variables.prefix, 1),
            Stretch::Loop => (&self.variables.cycle, 0),
        }
    }

    /// What the place holds where the stretch is begun, unless that is fixed.
    fn initially(&self, stretch: Stretch, place: usize) -> Option<Variable> {
        self.variables.left[place].filter(|_| stretch != Stretch::Prefix)
    }

    fn is_lossy(&self, holder: usize) -> bool {
        self.net.moves.is_lossy.get(holder) == Some(&true)
    }

    /// Cuts that fail if just these variables are not zero.
    pub fn violated(&self, support: &[bool]) -> Vec<Cut> {
        let other = if self.net.is_finite() {
            Stretch::PrefixBackwards
        } else {
            Stretch::Loop
        };
        let siphons = [Stretch::Prefix, other].map(|stretch| self.siphon(stretch, support));
        let sets = (0..)
            .zip(&self.net.moves.fairness)
            .filter(|set| *set.1 == Scope::Class);
        let escapes = sets.map(|(set, _)| self.trapped(set, support));
        siphons.into_iter().chain(escapes).flatten().collect()
    }

    /// A siphon of the whole net makes the better cut, and else one of the used transitions must do.
    fn siphon(&self, stretch: Stretch, support: &[bool]) -> Option<Cut> {
        let (firings, input) = self.reading(stretch);
        let is_used = |transition: usize| support[firings[transition].index()];
        let among = |is_allowed: &dyn Fn(usize) -> bool| {
            let is_reached = self.reached(stretch, support, is_allowed);
            let lacking = |transition: usize| {
                self.arcs[transition][input]
                    .iter()
                    .copied()
                    .find(|&place| !is_reached[place])
            };
            let mut pending = vec![
                (0..firings.len())
                    .filter(|&t| is_used(t))
                    .find_map(lacking)?,
            ];
            let mut places = BTreeSet::from([pending[0]]);
            while let Some(place) = pending.pop() {
                for &filler in self.users[place][1 - input]
                    .iter()
                    .filter(|&&t| is_allowed(t))
                {
                    if !self.arcs[filler][input]
                        .iter()
                        .any(|place| places.contains(place))
                    {
                        pending.extend(lacking(filler));
                        places.extend(lacking(filler));
                    }
                }
            }
            Some(Cut::Siphon(stretch, places))
        };
        among(&is_used).map(|weak| among(&|_| true).unwrap_or(weak))
    }

    /// By place: whether the allowed transitions can fill it, if no token were ever used up.
    fn reached(
        &self,
        stretch: Stretch,
        support: &[bool],
        is_allowed: &dyn Fn(usize) -> bool,
    ) -> Vec<bool> {
        let input = self.reading(stretch).1;
        let is_marked = |&place: &usize| {
            self.initially(stretch, place)
                .is_some_and(|v| support[v.index()])
        };
        let mut pending: Vec<_> = (0..self.users.len()).filter(is_marked).collect();
        pending.extend((stretch != Stretch::Loop).then_some([START, END][input] as usize));
        let mut lacking: Vec<_> = self.arcs.iter().map(|arcs| arcs[input].len()).collect();
        let mut is_reached = vec![false; self.users.len()];
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_reached[place], true) {
                for &transition in &self.users[place][input] {
                    lacking[transition] -= 1;
                    if lacking[transition] == 0 && is_allowed(transition) {
                        pending.extend(&self.arcs[transition][1 - input]);
                    }
                }
            }
        }
        is_reached
    }

    /// Holders among which the loop keeps a class for ever, away from the fairness set.
    fn trapped(&self, set: u32, support: &[bool]) -> Option<Cut> {
        let is_used =
            |passage: &&Passage| support[self.variables.cycle[passage.transition].index()];
        let used: Vec<_> = self.passages.iter().filter(is_used).collect();
        let mut holders: BTreeSet<_> = used
            .iter()
            .map(|passage| passage.from)
            .filter(|&holder| !self.is_lossy(holder))
            .collect();
        loop {
            let known = holders.len();
            for passage in &used {
                if passage.fair.contains(&set) || passage.to.is_none_or(|to| !holders.contains(&to))
                {
                    holders.remove(&passage.from);
                }
            }
            if holders.len() == known {
                return (known > 0).then_some(Cut::Escape(set, holders));
            }
        }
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
