//! The accepting paths of a finite automaton over a given number of steps, as clauses.
//!
//! What is forced takes no variable, so a deterministic automaton on a long log costs the solver nothing.

use std::hash::Hash;
use std::ops::Range;

use smallvec::SmallVec;

use super::{Nfa, Rejection, StateId, Transition};
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{Clauses, Lit, OneShot};

pub struct Encoder {
    pub solver: OneShot,
    pub truth: Lit,
}

impl Encoder {
    pub fn new() -> Self {
        let mut solver = OneShot::default();
        let truth = solver.fresh();
        solver.add(&[truth]);
        Self { solver, truth }
    }

    /// A literal for one of so many alternatives, of which one must be taken.
    pub fn alternative(&mut self, count: usize) -> Lit {
        if count == 1 {
            self.truth
        } else {
            self.solver.fresh()
        }
    }

    pub fn implies(&mut self, premise: Lit, conclusion: Lit) {
        if conclusion != self.truth && premise != !self.truth {
            self.solver.add(&[!premise, conclusion]);
        }
    }

    /// A literal that implies one of these.
    pub fn some_of(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut lits = SmallVec::<[Lit; 8]>::from_iter(lits);
        match lits[..] {
            [] => !self.truth,
            [only] => only,
            _ if lits.contains(&self.truth) => self.truth,
            _ => {
                let some = self.solver.fresh();
                lits.push(!some);
                self.solver.add(&lits);
                some
            }
        }
    }

    /// A literal that implies none of these.
    pub fn none_of(&mut self, lits: &[Lit]) -> Lit {
        if lits.is_empty() {
            return self.truth;
        }
        let none = self.solver.fresh();
        lits.iter().for_each(|&lit| self.implies(none, !lit));
        none
    }

    pub fn at_most_one(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.solver.at_most_one(&Vec::from_iter(lits));
    }
}

pub struct Choice<'a, L> {
    pub transition: &'a Transition<L>,
    /// Given by [`Paths::encode`].
    pub taken: Option<Lit>,
}

/// For some sequences of steps, the transitions that lie on an accepting path through each.
pub struct Paths<'a, L> {
    nfa: &'a Nfa<L>,
    choices: Vec<Choice<'a, L>>,
    /// By step, where its choices start and end.
    steps: Vec<Range<u32>>,
}

impl<'a, L: Clone + Ord + Hash> Paths<'a, L> {
    pub fn new(nfa: &'a Nfa<L>) -> Self {
        Self {
            nfa,
            choices: Vec::new(),
            steps: Vec::new(),
        }
    }

    fn range(&self, step: usize) -> Range<usize> {
        self.steps[step].start as usize..self.steps[step].end as usize
    }

    pub fn choices(&self, step: usize) -> &[Choice<'a, L>] {
        &self.choices[self.range(step)]
    }

    /// Adds a sequence, and returns its steps. `fits` says whether a label may be read at a step,
    /// counted from the start of the sequence.
    pub fn add(
        &mut self,
        length: usize,
        mut fits: impl FnMut(usize, &L) -> bool,
        budget: &Budget,
    ) -> Result<Result<Range<usize>, Rejection>, Stop> {
        let (nfa, first) = (self.nfa, self.steps.len());
        let mut states = SmallVec::<[StateId; 8]>::from_elem(nfa.initial, 1);
        for step in 0..length {
            let start = self.choices.len();
            for state in states.drain(..) {
                let leaving = nfa.leaving(state);
                budget.spend(10 + leaving.len())?;
                let fitting = leaving.iter().filter(|t| fits(step, &t.label));
                self.choices.extend(fitting.map(|transition| Choice {
                    transition,
                    taken: None,
                }));
            }
            states.extend(self.choices[start..].iter().map(|c| c.transition.to));
            if states.is_empty() {
                return Ok(Err(Rejection::Stuck(step)));
            }
            states.sort_unstable();
            states.dedup();
            let end = u32::try_from(self.choices.len()).or(Err(Stop::TooLarge("the run")))?;
            self.steps.push(start as u32..end);
        }
        states.retain(|state| nfa.accepts_in(*state));
        if states.is_empty() {
            return Ok(Err(Rejection::NotAccepting));
        }
        for step in (first..first + length).rev() {
            let mut end = self.range(step).start;
            for index in self.range(step) {
                if states
                    .binary_search(&self.choices[index].transition.to)
                    .is_ok()
                {
                    self.choices.swap(end, index);
                    end += 1;
                }
            }
            self.steps[step].end = end as u32;
            states.clear();
            states.extend(self.choices(step).iter().map(|c| c.transition.from));
            states.dedup();
        }
        Ok(Ok(first..first + length))
    }

    /// Requires that the choices which are taken contain an accepting path through a sequence.
    /// `slot` says which slot of the word a step of it reads.
    pub fn encode(
        &mut self,
        steps: Range<usize>,
        slot: impl Fn(usize) -> usize,
        encoder: &mut Encoder,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for step in steps.clone() {
            let range = self.range(step);
            budget.spend(10 * range.len())?;
            for choice in &mut self.choices[range.clone()] {
                choice.taken = Some(encoder.alternative(range.len()));
            }
            encoder.solver.slot = Some(slot(step - steps.start) as u32);
            let ways = self
                .choices(step)
                .chunk_by(|a, b| a.transition.from == b.transition.from);
            let mut onward = SmallVec::<[_; 8]>::new();
            for ways in ways {
                let some_way = encoder.some_of(ways.iter().filter_map(|way| way.taken));
                onward.push((ways[0].transition.from, some_way));
            }
            if step == steps.start {
                encoder.implies(encoder.truth, onward[0].1);
                continue;
            }
            for before in self.choices(step - 1) {
                let goes_on = literal_of(&onward, before.transition.to).unwrap_or(!encoder.truth);
                encoder.implies(before.taken.unwrap_or(encoder.truth), goes_on);
            }
        }
        Ok(())
    }

    /// A path through a sequence, along choices that `is_taken` allows.
    pub fn path(
        &self,
        steps: Range<usize>,
        is_taken: impl Fn(Lit) -> bool,
    ) -> impl Iterator<Item = &'a Transition<L>> {
        steps.scan(self.nfa.initial, move |state, step| {
            let mut choices = self.choices(step).iter();
            let choice =
                choices.find(|c| c.transition.from == *state && c.taken.is_none_or(&is_taken))?;
            *state = choice.transition.to;
            Some(choice.transition)
        })
    }
}

pub fn literal_of<K: Ord + Copy>(sorted: &[(K, Lit)], key: K) -> Option<Lit> {
    let index = sorted.binary_search_by_key(&key, |entry| entry.0).ok()?;
    Some(sorted[index].1)
}
