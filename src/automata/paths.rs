//! The accepting paths of a finite automaton over a given number of steps, as clauses.
//!
//! What is forced takes no variable, so a deterministic automaton on a long log costs the solver nothing.

use std::hash::Hash;

use super::{Nfa, Rejection, StateId, Transition};
use crate::budget::{Budget, Stop};
use crate::sat::{Clauses, Lit, Solver, Varisat};

pub struct Encoder {
    pub solver: Varisat,
    pub truth: Lit,
}

impl Encoder {
    pub fn new(budget: &Budget) -> Self {
        let mut solver = Varisat::new(budget);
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
    pub fn some_of(&mut self, mut lits: Vec<Lit>) -> Lit {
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
        let mut lits = lits.into_iter();
        let Some(mut earlier) = lits.next() else {
            return;
        };
        for lit in lits {
            let so_far = self.solver.fresh();
            self.implies(earlier, !lit);
            self.implies(earlier, so_far);
            self.implies(lit, so_far);
            earlier = so_far;
        }
    }
}

/// The transitions with a true literal contain an accepting path.
pub struct Paths<'a, L> {
    initial: StateId,
    pub steps: Vec<Vec<(Lit, &'a Transition<L>)>>,
}

impl<'a, L: Clone + Ord + Hash> Paths<'a, L> {
    /// `fits` says whether a label may be read at a step.
    pub fn new(
        encoder: &mut Encoder,
        nfa: &'a Nfa<L>,
        length: usize,
        fits: impl Fn(usize, &L) -> bool,
        budget: &Budget,
    ) -> Result<Result<Self, Rejection>, Stop> {
        let mut steps: Vec<Vec<(Lit, &Transition<L>)>> = Vec::new();
        let mut states = vec![nfa.initial];
        for step in 0..length {
            let leaving = states.iter().flat_map(|&state| nfa.leaving(state));
            budget.spend(10 + leaving.clone().count())?;
            let fitting = leaving.filter(|t| fits(step, &t.label));
            let choices: Vec<_> = fitting.map(|t| (encoder.truth, t)).collect();
            if choices.is_empty() {
                return Ok(Err(Rejection::Stuck(step)));
            }
            states.clear();
            states.extend(choices.iter().map(|(_, t)| t.to));
            states.sort_unstable();
            states.dedup();
            steps.push(choices);
        }
        // The useful states after the step at hand, in order, each with a literal that implies a way on.
        let accepting = states.into_iter().filter(|&state| nfa.accepts_in(state));
        let mut onward: Vec<_> = accepting.map(|state| (state, encoder.truth)).collect();
        if onward.is_empty() {
            return Ok(Err(Rejection::NotAccepting));
        }
        for choices in steps.iter_mut().rev() {
            budget.spend(50 * choices.len())?;
            choices.retain(|(_, t)| literal_of(&onward, t.to).is_some());
            let count = choices.len();
            for (taken, transition) in choices.iter_mut() {
                *taken = encoder.alternative(count);
                let goes_on = literal_of(&onward, transition.to).unwrap_or(!encoder.truth);
                encoder.implies(*taken, goes_on);
            }
            onward.clear();
            for ways in choices.chunk_by(|a, b| a.1.from == b.1.from) {
                let some_way = encoder.some_of(ways.iter().map(|way| way.0).collect());
                onward.push((ways[0].1.from, some_way));
            }
        }
        encoder.implies(encoder.truth, onward[0].1);
        Ok(Ok(Self {
            initial: nfa.initial,
            steps,
        }))
    }

    /// The path in the solver's model.
    pub fn chosen(&self, encoder: &Encoder) -> impl Iterator<Item = &'a Transition<L>> {
        self.steps.iter().scan(self.initial, |state, choices| {
            let mut choices = choices.iter();
            let (_, transition) =
                choices.find(|(taken, t)| t.from == *state && encoder.solver.value(*taken))?;
            *state = transition.to;
            Some(*transition)
        })
    }
}

pub fn literal_of<K: Ord + Copy>(sorted: &[(K, Lit)], key: K) -> Option<Lit> {
    let index = sorted.binary_search_by_key(&key, |entry| entry.0).ok()?;
    Some(sorted[index].1)
}
