//! Looks for cuts that a solution of the state equation breaks.

use std::collections::BTreeSet;

use crate::model::wda::Scope;
use crate::proof::order::net::{Cut, Cuts, END, START, Stretch};

impl Cuts<'_> {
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
        let is_used = |transition: usize| support[self.variables.cycle[transition].index()];
        let used = Vec::from_iter(
            self.passages
                .iter()
                .filter(|passage| is_used(passage.transition)),
        );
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
