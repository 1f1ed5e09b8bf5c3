//! Random data automata and register automata, around a run.

use std::collections::BTreeMap;

use super::Generator;
use crate::case::{Case, Subject};
use crate::formula::Mask;
use crate::machine::{Action, ClassAutomaton, Machine, Move};
use crate::patterns::Link;
use crate::word::{Position, Word};

impl Generator {
    pub(super) fn machine(&mut self, has_registers: bool) -> Case {
        let has_few_classes = self.rng.bool();
        // Its letters are the states of the run, until they are replaced.
        let mut planted = self.regular_word(has_few_classes);
        let (states, width) = (self.vocabulary.letters + 1, self.rng.usize(2..=3));
        let (actions, class) = match has_registers {
            true => (self.tests(&planted, width), None),
            false => self.outputs(&planted, width),
        };
        let path = Vec::from_iter(planted.positions.iter().map(|position| position.letter));
        let mut moves = Vec::new();
        for (index, action) in actions.into_iter().enumerate() {
            let (from, to) = (path[index], *path.get(index + 1).unwrap_or(&(states - 1)));
            let letter = self.rng.usize(..2);
            planted.positions[index].letter = letter;
            moves.push(Move {
                from,
                to,
                letter,
                action,
            });
        }
        let mut machine = Machine {
            states,
            accepting: 1 << (states - 1),
            moves,
            width,
            class,
        };
        for _ in 0..self.pick(&[0, 0, 1, 2, 3]) {
            self.spoil(&mut machine);
        }
        let subject = Subject::Machine(machine);
        Case { subject, planted }
    }

    /// Tests that the word passes.
    fn tests(&mut self, word: &Word, registers: usize) -> Vec<Action> {
        let mut contents = vec![None; registers];
        let action = |position: &Position| {
            let holding = (0..registers).filter(|&r| contents[r] == Some(position.data));
            let hits: Mask = holding.map(|register| 1 << register).sum();
            let tested = self.rng.u32(..1 << registers) | self.pick(&[0, hits, hits]);
            let store = (!self.one_in(3)).then(|| self.rng.usize(..registers));
            store.inspect(|&register| contents[register] = Some(position.data));
            Action::Test([tested & hits, tested & !hits], store)
        };
        word.positions.iter().map(action).collect()
    }

    /// Outputs along the word, and a class automaton that accepts little else.
    fn outputs(&mut self, word: &Word, outputs: usize) -> (Vec<Action>, Option<ClassAutomaton>) {
        let (mut states, mut moves, mut actions) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (index, position) in word.positions.iter().enumerate() {
            let next = word.positions.get(index + 1);
            let link = match next.is_some_and(|next| next.data == position.data) {
                _ if !self.one_in(3) => Link::Free,
                true => Link::Same,
                false => Link::Different,
            };
            let (state, output) = (
                states.entry(position.data).or_insert(0),
                position.letter % outputs,
            );
            let known = moves
                .iter()
                .find(|m: &&[usize; 3]| m[..2] == [*state, output]);
            let to = match known {
                Some(&[.., to]) if !self.one_in(4) => to,
                _ if self.one_in(4) => self.rng.usize(..2 * outputs),
                _ => moves.len() % (2 * outputs - 1) + 1,
            };
            if !moves.contains(&[*state, output, to]) {
                moves.push([*state, output, to]);
            }
            *state = to;
            actions.push(Action::Write(link, output));
        }
        let accepting = states.values().fold(0, |all, state| all | 1 << state);
        (actions, Some(ClassAutomaton { accepting, moves }))
    }

    /// One small change, after which the word may well be rejected.
    fn spoil(&mut self, machine: &mut Machine) {
        let (index, other) = (
            self.rng.usize(..machine.moves.len()),
            self.rng.usize(..machine.width),
        );
        match (&mut machine.moves[index].action, &mut machine.class) {
            (_, Some(class)) if class.moves.len() > 1 && self.rng.bool() => {
                class.moves.swap_remove(self.rng.usize(..class.moves.len()));
            }
            (_, Some(class)) if self.rng.bool() => {
                class.accepting &= class.accepting.wrapping_sub(1)
            }
            (Action::Write(_, output), _) => *output = other,
            (Action::Test(_, store), _) if self.one_in(3) => *store = None,
            (Action::Test(tests, _), _) => {
                let side = usize::from(tests[0] >> other & 1 == 1);
                tests[side] |= 1 << other;
                tests[1 - side] &= !(1 << other);
            }
        }
    }
}
