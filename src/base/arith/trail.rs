//! The cases assumed on the current branch, and the lemmas learnt from branches that failed.

use std::collections::BTreeSet;

use super::lemma::{Lemma, Reason};
use super::proof::Case;

#[derive(Clone, Copy)]
struct Assumption {
    case: Case,
    level: usize,
    /// The lemma that rules out the opposite; none for a decision. At level 0 it has no other case.
    cause: Option<usize>,
}

#[derive(Default)]
pub struct Trail {
    pub lemmas: Vec<Lemma>,
    assumed: Vec<Assumption>,
    /// By split, its place in `assumed`.
    places: Vec<Option<usize>>,
    /// By case, the kept lemmas that have it.
    mentions: Vec<Vec<usize>>,
    /// By split, the number of the last conflict that it took part in.
    last_conflict: Vec<usize>,
    conflicts: usize,
    level: usize,
    propagated: usize,
}

impl Trail {
    pub fn add_split(&mut self) {
        self.places.push(None);
        self.last_conflict.push(0);
        self.mentions.extend([Vec::new(), Vec::new()]);
    }

    pub fn len(&self) -> usize {
        self.assumed.len()
    }

    pub fn case(&self, place: usize) -> Option<Case> {
        self.assumed.get(place).map(|assumption| assumption.case)
    }

    pub fn level(&self) -> usize {
        self.level
    }

    pub fn holds(&self, case: Case) -> Option<bool> {
        self.places[case.split()].map(|place| self.assumed[place].case == case)
    }

    /// Larger for cases that took part in later conflicts.
    pub fn recency(&self, case: Case) -> usize {
        self.last_conflict[case.split()]
    }

    pub fn record(&mut self, cases: Vec<Case>, reason: Reason) -> usize {
        self.lemmas.push(Lemma { cases, reason });
        self.lemmas.len() - 1
    }

    /// Lets a lemma take part in propagation from now on.
    pub fn keep(&mut self, lemma: usize) {
        for case in &self.lemmas[lemma].cases {
            self.mentions[case.0 as usize].push(lemma);
        }
    }

    pub fn decide(&mut self, case: Case) {
        self.level += 1;
        self.assume(case, None);
    }

    fn assume(&mut self, case: Case, cause: Option<usize>) {
        debug_assert!(self.holds(case).is_none());
        self.places[case.split()] = Some(self.assumed.len());
        let level = self.level;
        self.assumed.push(Assumption { case, level, cause });
    }

    /// Assumes the opposite of a lemma's one open case. Fails with the lemma if all its cases hold.
    pub fn apply(&mut self, mut lemma: usize) -> Result<(), usize> {
        let mut open = None;
        for &case in &self.lemmas[lemma].cases {
            match self.holds(case) {
                Some(true) => {}
                None if open.is_none_or(|other| other == case) => open = Some(case),
                _ => return Ok(()),
            }
        }
        let open = open.ok_or(lemma)?;
        if self.level == 0 && self.lemmas[lemma].cases.len() > 1 {
            let facts = self.lemmas[lemma].cases.iter();
            let facts = facts.filter_map(|case| Some(self.assumed[self.places[case.split()]?]));
            let others = facts
                .filter_map(|fact| Some((fact.case, fact.cause?)))
                .collect();
            let from = lemma;
            lemma = self.record(vec![open], Reason::Split { from, others });
        }
        self.assume(open.opposite(), Some(lemma));
        Ok(())
    }

    /// Applies the kept lemmas, and adds the cases that it looks at to `work`.
    pub fn propagate(&mut self, work: &mut usize) -> Result<(), usize> {
        while let Some(case) = self.case(self.propagated) {
            self.propagated += 1;
            for index in 0..self.mentions[case.0 as usize].len() {
                *work += 2;
                self.apply(self.mentions[case.0 as usize][index])?;
            }
        }
        Ok(())
    }

    pub fn backtrack(&mut self, level: usize) {
        while let Some(undone) = self.assumed.pop_if(|last| last.level > level) {
            self.places[undone.case.split()] = None;
        }
        self.level = level;
        self.propagated = self.propagated.min(self.assumed.len());
    }

    /// Resolves a lemma whose cases all hold up to the first unique implication point, and jumps
    /// back to where the result applies. Fails with a lemma that has no cases, if it comes to one.
    pub fn learn(&mut self, conflict: usize, work: &mut usize) -> Result<(), usize> {
        self.conflicts += 1;
        let place = |case: &Case| self.places[case.split()];
        let mut open: BTreeSet<usize> = self.lemmas[conflict]
            .cases
            .iter()
            .filter_map(place)
            .collect();
        let (mut others, mut kept) = (Vec::new(), Vec::new());
        while let Some(last) = open.pop_last() {
            *work += 10;
            let Assumption { case, level, cause } = self.assumed[last];
            self.last_conflict[case.split()] = self.conflicts;
            let has_peer = open.last().is_some_and(|&p| self.assumed[p].level == level);
            match cause {
                Some(cause) if level == 0 || (kept.is_empty() && has_peer) => {
                    others.push((case, cause));
                    let causes = self.lemmas[cause].cases.iter().filter_map(place);
                    open.extend(causes.filter(|&other| other != last));
                }
                _ => kept.push(self.assumed[last]),
            }
        }
        let cases = kept.iter().map(|assumption| assumption.case).collect();
        let from = conflict;
        let lemma = match others.is_empty() {
            true => conflict,
            false => self.record(cases, Reason::Split { from, others }),
        };
        if kept.is_empty() {
            return Err(lemma);
        }
        self.backtrack(kept.get(1).map_or(0, |second| second.level));
        self.keep(lemma);
        self.apply(lemma)
    }
}
