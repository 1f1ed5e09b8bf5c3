//! Random weak data automata, around a run.

use super::{DRAWS, Generator};
use crate::automaton::{Automaton, Constraint, Transition};
use crate::case::{Case, Subject};
use crate::patterns::Link;
use crate::word::Word;

impl Generator {
    pub(super) fn automaton(&mut self) -> Case {
        let mut run = match self.rng.usize(..4) {
            0 => self.regular_word(false),
            1 => self.regular_word(true),
            _ => self.chain(),
        };
        let mut automaton = self.transducer(&mut run);
        let broken = self.pick(&[0, 0, 1, 2]);
        for index in 0..self.rng.usize(1..=6) {
            for _ in 0..DRAWS {
                let [a, b] = [(); 2].map(|()| self.some_of(automaton.outputs));
                let (key, inclusion) = (Constraint::Key(a), Constraint::Inclusion(a, b));
                let all_within = Constraint::Inclusion((1 << automaton.outputs) - 1, b);
                let constraint = self.pick(&[
                    key,
                    key,
                    inclusion,
                    inclusion,
                    all_within,
                    Constraint::Denial(a, b),
                ]);
                automaton.constraints.push(constraint);
                let statement = automaton
                    .runs()
                    .statements
                    .pop()
                    .expect("one was just added");
                if run.seems_to_satisfy(&statement) == (index >= broken) {
                    break;
                }
                automaton.constraints.pop();
            }
        }
        Case {
            subject: Subject::Automaton(automaton),
            planted: run,
        }
    }

    /// Reads the word's letters as states, and replaces them with the transitions taken.
    fn transducer(&mut self, run: &mut Word) -> Automaton {
        let (states, outputs) = (self.vocabulary.letters, self.rng.usize(2..=4));
        let mut transitions = Vec::new();
        let original = run.clone();
        let mut to = 0;
        for (index, position) in run.positions.iter_mut().enumerate() {
            let next = (original.is_infinite() || index + 1 < original.len())
                .then(|| original.at(index + 1));
            to = next.map_or_else(|| self.rng.usize(..states), |next| next.letter);
            let link = match next.is_some_and(|next| next.data == position.data) {
                true if self.rng.bool() => Link::Free,
                true => Link::Same,
                false if self.one_in(4) => Link::Free,
                false => Link::Different,
            };
            let fresh = self.transition([position.letter, to], link, outputs);
            let serves = |t: &Transition| {
                (t.from, t.to) == (fresh.from, to) && [link, Link::Free].contains(&t.link)
            };
            position.letter = transitions
                .iter()
                .position(serves)
                .unwrap_or(transitions.len());
            if position.letter == transitions.len() {
                transitions.push(fresh);
            }
        }
        if original.is_infinite() {
            run.positions[original.len() - 1].sets = 1;
        }
        // Rivals of a transition that the run needs are what the zone graph may wrongly prefer.
        for _ in 0..self.rng.usize(..4) {
            let (rival, link) = (
                self.pick(&transitions),
                self.pick(&[Link::Different, Link::Different, Link::Same, Link::Free]),
            );
            let ends = match self.one_in(3) {
                true => [(); 2].map(|()| self.rng.usize(..states)),
                false => [rival.from, rival.to],
            };
            transitions.push(self.transition(ends, link, outputs));
        }
        Automaton {
            is_infinite: original.is_infinite(),
            states,
            outputs,
            accepting: if self.one_in(4) {
                self.some_of(states)
            } else {
                1 << to
            },
            transitions,
            constraints: Vec::new(),
        }
    }

    fn transition(&mut self, [from, to]: [usize; 2], link: Link, outputs: usize) -> Transition {
        Transition {
            from,
            to,
            letter: self.rng.usize(..2),
            link,
            output: self.rng.usize(..outputs),
        }
    }
}
