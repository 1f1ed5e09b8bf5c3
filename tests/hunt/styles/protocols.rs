//! Words in which ids follow a few scripts, and rules about their order.

use super::Generator;
use crate::formula::Formula::{self, *};
use crate::formula::Var::{X, Y};
use crate::formula::{Connective, Mask, exists, forall};
use crate::patterns::{Link, each_has, no_pair};
use crate::word::{Position, Word};

/// The step of moving values, and so the most scripts on a loop.
const FAMILIES: u64 = 6;

fn event(letter: usize, data: u64, step: u64) -> Position {
    Position {
        letter,
        data,
        step,
        sets: 0,
    }
}

fn iff(left: Formula, right: Formula) -> Formula {
    Join(Connective::Iff, left.into(), right.into())
}

impl Generator {
    /// The letters of one id. Most scripts go up the alphabet.
    fn script(&mut self) -> Vec<usize> {
        let letters = self.vocabulary.letters;
        let mut script =
            Vec::from_iter((0..self.rng.usize(1..=4)).map(|_| self.rng.usize(..letters)));
        if !self.one_in(4) {
            script.sort_unstable();
        }
        script
    }

    /// Interleaves the lists, and keeps the order of each.
    fn shuffled(&mut self, mut lists: Vec<Vec<Position>>) -> Vec<Position> {
        let (policy, mut merged, mut turn) = (self.rng.usize(..4), Vec::new(), 0);
        while !lists.is_empty() {
            turn = match policy {
                0 => (0..lists.len())
                    .min_by_key(|&i| lists[i][0].letter)
                    .unwrap_or(0),
                1 => (turn + 1) % lists.len(),
                _ => self.rng.usize(..lists.len().min(policy)),
            };
            merged.push(lists[turn].remove(0));
            lists.retain(|list| !list.is_empty());
        }
        merged
    }

    /// A finite word, or a loop, of about this length.
    pub(super) fn protocol_word(&mut self, length: usize) -> Word {
        let scripts = Vec::from_iter((0..self.rng.usize(1..=3)).map(|_| self.script()));
        let (mut prefix, mut lives) = (Vec::new(), Vec::<Vec<Position>>::new());
        let is_infinite = self.vocabulary.is_infinite;
        while lives.iter().map(Vec::len).sum::<usize>() < length {
            let (script, id) = (self.pick(&scripts), lives.len() as u64);
            if !is_infinite || id >= FAMILIES || self.one_in(4) {
                let value = if id < FAMILIES || !is_infinite {
                    id
                } else {
                    id % FAMILIES
                };
                lives.push(Vec::from_iter(script.iter().map(|&l| event(l, value, 0))));
                continue;
            }
            // From this stage on, an id is a round late. The prefix begins the first one's life.
            let late = self.rng.usize(1..=script.len());
            let (early, rest) = script.split_at(late);
            prefix.extend(early.iter().map(|&letter| event(letter, id, 0)));
            let speed = if !rest.is_empty() && self.one_in(6) {
                2
            } else {
                1
            };
            let mut life = Vec::new();
            for copy in 1..=speed {
                let begins = |&letter| event(letter, id + copy * FAMILIES, speed * FAMILIES);
                life.extend(early.iter().map(begins));
            }
            let at = if self.rng.bool() { 0 } else { life.len() };
            life.splice(
                at..at,
                rest.iter().map(|&letter| event(letter, id, FAMILIES)),
            );
            lives.push(life);
        }
        let loop_start = prefix.len();
        prefix.extend(self.shuffled(lives));
        Word {
            loop_start: if is_infinite {
                loop_start
            } else {
                prefix.len()
            },
            positions: prefix,
        }
    }

    /// Makes the sets count positions, and states that the word has its length, or a lasso its
    /// period, up to multiples of the counter's range.
    pub(super) fn counter(&mut self, word: &mut Word) -> Vec<Formula> {
        let (digits, range) = (self.vocabulary.sets, 1 << self.vocabulary.sets);
        while word.is_infinite() && word.round().len() != range {
            match word.round().len() < range {
                true => word.positions.push(word.positions[word.len() - 1]),
                false => drop(word.positions.pop()),
            }
        }
        for (index, position) in word.positions.iter_mut().enumerate() {
            position.sets = (index % range) as Mask;
        }
        let reads = |number: Mask| {
            let digit = |set| {
                if number >> set & 1 == 1 {
                    Set(set, X)
                } else {
                    !Set(set, X)
                }
            };
            (0..digits)
                .map(digit)
                .fold(Const(true), |all, digit| all & digit)
        };
        let mut statements = vec![forall(X, First(X).implies(reads(0)))];
        if !word.is_infinite() {
            let end = word.positions[word.len() - 1].sets;
            statements.push(forall(X, Last(X).implies(reads(end))));
        }
        for set in 0..digits {
            let carry = (0..set).fold(Const(true), |all, lower| all & Set(lower, X));
            let counts = iff(Set(set, Y), iff(Set(set, X), !carry));
            statements.push(forall(X, forall(Y, Precedes(X).implies(counts))));
        }
        statements
    }

    /// Allows a class little more than the beginnings, steps and ends that the word's classes have.
    pub(super) fn lives(&mut self, word: &Word) -> Vec<Formula> {
        let letters = self.vocabulary.letters;
        let (mut ends, mut follows) = ([0; 2], vec![0; letters]);
        let settled = word.len() + 3 * word.round().len();
        for index in 0..settled {
            let here = word.at(index);
            let is_classmate = |other: &usize| word.at(*other).data == here.data;
            if !(0..index).any(|other| is_classmate(&other)) {
                ends[0] |= 1 << here.letter;
            }
            match (index + 1..settled + 8 * word.round().len()).find(is_classmate) {
                Some(next) => follows[here.letter] |= 1 << word.at(next).letter,
                None => ends[1] |= 1 << here.letter,
            }
        }
        let mut statements = vec![
            forall(X, ClassFirst(X).implies(Letters(ends[0], X))),
            forall(X, ClassLast(X).implies(Letters(ends[1], X))),
        ];
        for (letter, next) in follows.into_iter().enumerate() {
            let step = (ClassNext(X) & Letters(1 << letter, X)).implies(Letters(next, Y));
            statements.push(forall(X, forall(Y, step)));
        }
        statements.retain(|_| !self.one_in(12));
        statements
    }

    /// Where y lies, seen from x.
    fn elsewhere(&mut self) -> Formula {
        let var = self.pick(&[X, Y]);
        match self.rng.usize(..12) {
            0..3 => ClassNext(var),
            3 => Precedes(var) & self.pick(&Link::ALL).formula(),
            4 => Before(var) & SameValue & !self.pick(&[ClassNext(var), Precedes(var)]),
            5 => Before(var) & !SameValue,
            6 | 7 => Before(var),
            _ => Before(var) & SameValue,
        }
    }

    pub(super) fn protocol_rule(&mut self) -> Formula {
        let (own, other) = (self.property(X), self.property(Y));
        let partner = self.elsewhere() & other;
        match self.rng.usize(..12) {
            0..4 => each_has(own, partner),
            4..7 => no_pair(own & partner),
            7 => exists(X, own & exists(Y, partner)),
            8 => exists(X, own & !exists(Y, partner)),
            9 => forall(X, own.implies(exists(Y, partner) | self.property(X))),
            _ => {
                let third = exists(X, self.elsewhere() & self.property(X));
                let partner = partner & if self.rng.bool() { third } else { !third };
                match self.rng.bool() {
                    true => each_has(own, partner),
                    false => no_pair(own & partner),
                }
            }
        }
    }
}
