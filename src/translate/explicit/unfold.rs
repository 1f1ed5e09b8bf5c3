//! The last step of Theorems 4 and 6: a symbolic WDA becomes one in the paper's sense.
//!
//! An output says which sides of the class constraints a position satisfies. A state holds what the
//! next position can be, what each word constraint has seen, and which fairness set is due.
//!
//! Positions that agree in all of this share a transition, as in a subset construction. That is
//! exact on infinite words too: a run fixes where the fairness sets are met, every prefix of it has
//! bits that fit, and so by König's lemma the whole run has. Where subsets grow too many, the
//! construction starts again and guesses the position.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::diagrams::Diagrams;
use super::outputs::name_outputs;
use super::{MOST_STATES, MOST_TRANSITIONS, Refusal, WORK_PER_ATTEMPT};
use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::model::automata::{
    Constraint, Move, Nfa, OutputId, Seen, Size, StateId, Transducer, Transition, WeakAutomaton,
};
use crate::model::logic::{PredicateId, Problem, Words};
use crate::model::wda::Wda;

#[derive(Clone, Copy)]
enum Successors {
    Subsets,
    Guessed,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    next: Bdd,
    /// By word constraint.
    seen: Vec<Seen>,
    /// The fairness sets before this one have been met since the last accepting state.
    due: usize,
    accepting: bool,
}

/// For each class constraint, whether a position lies in its left and its right side.
type Signature = Vec<[bool; 2]>;

struct Unfolding<'a> {
    diagrams: &'a mut Diagrams,
    budget: &'a Budget,
    words: Words,
    successors: Successors,
    states: IndexSet<State, FxBuildHasher>,
    signatures: IndexSet<Signature, FxBuildHasher>,
    transitions: Vec<Transition<Move>>,
}

/// A reduced, extended automaton with the language of `wda`, which was made from `problem`.
pub fn unfold(problem: &Problem, wda: &Wda, budget: &Budget) -> Result<WeakAutomaton, Refusal> {
    if wda.follows_classes() {
        return Err(Refusal::Order);
    }
    let bits = wda.bits.len();
    let Ok(mut diagrams) = Diagrams::new(wda, &budget.with_work_limit(WORK_PER_ATTEMPT)) else {
        budget.check()?;
        return Err(Refusal::TooLarge(format!(
            "a position has {bits} bits, so there are up to 2^{bits} states, too many even as a decision diagram"
        )));
    };
    let mut reached = None;
    for successors in [Successors::Subsets, Successors::Guessed] {
        let attempt = budget.with_work_limit(WORK_PER_ATTEMPT);
        diagrams.bdds.set_budget(&attempt);
        let mut unfolding = Unfolding {
            diagrams: &mut diagrams,
            budget: &attempt,
            words: wda.words,
            successors,
            states: IndexSet::default(),
            signatures: IndexSet::default(),
            transitions: Vec::new(),
        };
        if unfolding.explore().is_ok() {
            let letters = problem
                .letters()
                .map(|letter| problem.name(letter).to_owned());
            let mut automaton = unfolding.finish(letters.collect());
            automaton.reduce(budget)?;
            name_outputs(&mut automaton.transducer);
            return Ok(automaton);
        }
        budget.check()?;
        reached.get_or_insert(unfolding.size());
    }
    Err(Refusal::TooLarge(format!(
        "a position has {bits} bits and there are {} word constraints; the construction gave up at {}",
        diagrams.word_constraints.len(),
        reached.expect("there was an attempt")
    )))
}

impl Unfolding<'_> {
    fn size(&self) -> Size {
        Size {
            states: self.states.len(),
            transitions: self.transitions.len(),
            outputs: self.signatures.len(),
            constraints: self.diagrams.class_constraints.len(),
        }
    }

    fn explore(&mut self) -> Result<(), Stop> {
        let seen = vec![Seen::Neither; self.diagrams.word_constraints.len()];
        self.states.insert(State {
            next: self.diagrams.start,
            due: 0,
            // A formula has no empty model. A Büchi run is free to start in an accepting state.
            accepting: self.words == Words::Infinite && self.diagrams.fairness.is_empty(),
            seen,
        });
        let mut from = StateId(0);
        while let Some(state) = self.states.get_index(from.index()).cloned() {
            for letter in 0..self.diagrams.letters.len() {
                let positions = self
                    .diagrams
                    .bdds
                    .and(state.next, self.diagrams.letters[letter])?;
                let letter = PredicateId(letter as u32);
                self.budget.spend(1)?;
                if !positions.is_false() {
                    self.read(from, &state, letter, positions)?;
                }
            }
            from.0 += 1;
        }
        Ok(())
    }

    /// Adds the transitions for these positions, which have one letter.
    fn read(
        &mut self,
        from: StateId,
        state: &State,
        letter: PredicateId,
        positions: Bdd,
    ) -> Result<(), Stop> {
        let mut pending = vec![(Signature::new(), positions)];
        while let Some((signature, positions)) = pending.pop() {
            self.budget.spend(20 + signature.len() / 4)?;
            if let Some(constraint) = self.diagrams.class_constraints.get(signature.len()) {
                for (within, part) in self
                    .by_sides(positions, constraint.sides)?
                    .into_iter()
                    .rev()
                {
                    pending.push(([&signature[..], &[within]].concat(), part));
                }
                continue;
            }
            let output = OutputId(self.signatures.insert_full(signature).0 as u32);
            for (seen, positions) in self.by_word_constraints(&state.seen, positions)? {
                for (same, target) in self.targets(state.due, seen, positions)? {
                    let to = StateId(self.states.insert_full(target).0 as u32);
                    let label = Move {
                        letter,
                        output,
                        same,
                    };
                    self.transitions.push(Transition { from, to, label });
                }
                if self.states.len() > MOST_STATES || self.transitions.len() > MOST_TRANSITIONS {
                    return Err(Stop::TooLarge("the automaton"));
                }
            }
        }
        Ok(())
    }

    fn by_sides(
        &mut self,
        positions: Bdd,
        [left, right]: [Bdd; 2],
    ) -> Result<Vec<([bool; 2], Bdd)>, Stop> {
        let mut parts = Vec::new();
        for (in_left, part) in self.diagrams.split(positions, left)? {
            let halves = self.diagrams.split(part, right)?;
            parts.extend(halves.map(|(in_right, half)| ([in_left, in_right], half)));
        }
        Ok(parts)
    }

    /// The positions that break no word constraint, by what these have seen afterwards.
    fn by_word_constraints(
        &mut self,
        before: &[Seen],
        positions: Bdd,
    ) -> Result<Vec<(Vec<Seen>, Bdd)>, Stop> {
        let mut parts = vec![(before.to_vec(), positions)];
        for (index, &seen_before) in before.iter().enumerate() {
            let constraint = &self.diagrams.word_constraints[index];
            let (kind, sides) = (constraint.kind, constraint.sides);
            let mut refined: IndexMap<Vec<Seen>, Bdd, FxBuildHasher> = IndexMap::default();
            for (mut seen, positions) in parts {
                self.budget.spend(30 + seen.len() / 2)?;
                for ([left, right], part) in self.by_sides(positions, sides)? {
                    if let Some(after) = kind.after(seen_before, left, right) {
                        seen[index] = after;
                        let all = refined.entry(seen.clone()).or_insert(Bdd::FALSE);
                        *all = self.diagrams.bdds.or(*all, part)?;
                    }
                }
            }
            parts = refined.into_iter().collect();
        }
        Ok(parts)
    }

    /// The states after these positions, each with its profile.
    fn targets(
        &mut self,
        due: usize,
        seen: Vec<Seen>,
        positions: Bdd,
    ) -> Result<Vec<(bool, State)>, Stop> {
        let mut monitors = self.diagrams.word_constraints.iter().zip(&seen);
        let content = monitors.all(|(constraint, &seen)| constraint.kind.is_content(seen));
        // No word ends after `same`, so there the target may accept as it does otherwise.
        let may_end = content
            && !self
                .diagrams
                .bdds
                .and(positions, self.diagrams.last)?
                .is_false();
        let mut targets = Vec::new();
        for (same, positions) in self.diagrams.split(positions, self.diagrams.same)? {
            // What a word constraint has seen changes finitely often, so fairness can wait for it.
            let parts = match content {
                true => self.by_fairness(due, positions)?,
                false => vec![(0, positions)],
            };
            for (due, positions) in parts {
                let accepting = match self.words {
                    Words::Finite => may_end,
                    Words::Infinite => content && due == self.diagrams.fairness.len(),
                };
                let mut images = match self.successors {
                    Successors::Subsets => vec![self.diagrams.image(positions)?],
                    Successors::Guessed => self.diagrams.single_images(positions)?,
                };
                images.retain(|image| !image.is_false());
                if images.is_empty() && may_end && !same {
                    images.push(Bdd::FALSE);
                }
                for next in images {
                    self.budget.spend(30 + seen.len())?;
                    let seen = if next.is_false() {
                        Vec::new()
                    } else {
                        seen.clone()
                    };
                    targets.push((
                        same,
                        State {
                            next,
                            seen,
                            due,
                            accepting,
                        },
                    ));
                }
            }
        }
        Ok(targets)
    }

    /// The positions, by the fairness set that is due after them.
    fn by_fairness(&mut self, due: usize, mut positions: Bdd) -> Result<Vec<(usize, Bdd)>, Stop> {
        let Diagrams { bdds, fairness, .. } = &mut *self.diagrams;
        let start = if due == fairness.len() { 0 } else { due };
        let mut parts = Vec::new();
        for (due, &set) in fairness.iter().enumerate().skip(start) {
            parts.push((due, bdds.and(positions, !set)?));
            positions = bdds.and(positions, set)?;
        }
        parts.push((fairness.len(), positions));
        parts.retain(|(_, part)| !part.is_false());
        Ok(parts)
    }

    fn finish(self, letters: Vec<String>) -> WeakAutomaton {
        let outputs_in = |constraint: usize, side: usize| {
            let signatures = self.signatures.iter().zip(0..);
            let within = signatures.filter(|(signature, _)| signature[constraint][side]);
            within.map(|(_, output)| OutputId(output)).collect()
        };
        let constraints = self.diagrams.class_constraints.iter().enumerate();
        let constraints = constraints
            .map(|(index, c)| Constraint::of(c.kind, [0, 1].map(|side| outputs_in(index, side))))
            .collect();
        let accepting = self.states.iter().map(|state| state.accepting).collect();
        WeakAutomaton {
            words: self.words,
            transducer: Transducer {
                letters,
                outputs: vec![String::new(); self.signatures.len()],
                nfa: Nfa::numbered("q", accepting, self.transitions),
            },
            constraints,
        }
    }
}
