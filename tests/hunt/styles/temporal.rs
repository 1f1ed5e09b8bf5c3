//! Random rules without variables, and counting quantifiers.

use super::Generator;
use crate::formula::Formula::{self, *};
use crate::formula::Var::{self, X, Y};
use crate::formula::{Connective, exists, forall};
use crate::rule::{Regex, Rule};

const PREFIXES: [&str; 17] = [
    "!",
    "!",
    "own",
    "own",
    "own",
    "next",
    "X",
    "previously",
    "Y",
    "eventually",
    "F",
    "once",
    "O",
    "always",
    "G",
    "historically",
    "H",
];
const INFIXES: [&str; 7] = ["until", "U", "unless", "W", "since", "S", "xor"];

fn apply(name: &'static str, operand: Rule) -> Rule {
    Rule::Apply(name, vec![operand])
}

impl Generator {
    pub(super) fn temporal_statement(&mut self) -> Formula {
        let size = self.rng.usize(1..=4);
        let mut rule = match self.rng.usize(..6) {
            0 | 1 => Rule::Matches(self.regex(size + 2)),
            2 => self.temporal(size + 1),
            _ => {
                let (premise, conclusion) = (self.temporal(0), self.temporal(size));
                apply(
                    "always",
                    Rule::Join(Connective::Implies, premise.into(), conclusion.into()),
                )
            }
        };
        if self.one_in(5) {
            rule = self.joined(rule, 1);
        }
        if let Some(name) =
            self.pick(&[None, None, Some("per id"), Some("per id"), Some("some id")])
        {
            rule = apply(name, rule);
        }
        Temporal(if self.one_in(4) {
            apply("!", rule)
        } else {
            rule
        })
    }

    fn joined(&mut self, right: Rule, size: usize) -> Rule {
        use Connective::*;
        Rule::Join(
            self.pick(&[And, Or, Implies, Iff]),
            self.temporal(size).into(),
            right.into(),
        )
    }

    /// A rule with so many operators.
    fn temporal(&mut self, size: usize) -> Rule {
        let Some(rest) = size.checked_sub(1) else {
            return match self.vocabulary.sets {
                sets if sets > 0 && self.rng.usize(..3) == 0 => Rule::Set(self.rng.usize(..sets)),
                _ => Rule::Letters(self.some_of(self.vocabulary.letters)),
            };
        };
        let left = self.rng.usize(..=rest);
        match self.rng.usize(..20) {
            0 => {
                let (both, connective) = (
                    self.temporal(rest),
                    self.pick(&[Connective::And, Connective::Or]),
                );
                let names = self.pick(&[["once", "eventually"], ["always", "historically"]]);
                let [a, b] = names.map(|name| apply(name, both.clone()).into());
                Rule::Join(connective, a, b)
            }
            1 => apply(self.pick(&["per id", "some id"]), self.temporal(rest)),
            2..6 => {
                let right = self.temporal(rest - left);
                self.joined(right, left)
            }
            6..12 => Rule::Apply(
                self.pick(&INFIXES),
                vec![self.temporal(left), self.temporal(rest - left)],
            ),
            _ => apply(self.pick(&PREFIXES), self.temporal(rest)),
        }
    }

    fn regex(&mut self, size: usize) -> Regex {
        let Some(rest) = size.checked_sub(1) else {
            let set = (self.vocabulary.sets > 0 && self.one_in(3)).then_some(0);
            let mask = self.some_of(self.vocabulary.letters);
            return Regex::One(if self.one_in(25) { 0 } else { mask }, set);
        };
        let left = self.rng.usize(..=rest);
        match self.rng.usize(..5) {
            0 | 1 => Regex::Then(self.regex(left).into(), self.regex(rest - left).into()),
            2 => Regex::Or(self.regex(left).into(), self.regex(rest - left).into()),
            _ => {
                let (least, most) = self.pick(&[
                    (0, None),
                    (0, None),
                    (0, None),
                    (1, None),
                    (2, None),
                    (0, Some(1)),
                    (2, Some(2)),
                    (1, Some(3)),
                    (0, Some(0)),
                ]);
                Regex::Repeat(self.regex(rest).into(), least, most)
            }
        }
    }

    pub(super) fn counting_statement(&mut self) -> Formula {
        let (witness, number) = (self.pick(&[X, Y]), self.rng.usize(..=3));
        let (least, most) = self.pick(&[
            (number + 1, None),
            (0, Some(number)),
            (number, Some(number)),
        ]);
        let (subject, size) = (witness.other(), self.rng.usize(1..=4));
        if self.one_in(6) {
            return Count(least, most, witness, self.property(witness).into());
        }
        let counted = Count(least, most, witness, self.countable(witness, size).into());
        match self.rng.bool() {
            true => forall(subject, self.property(subject).implies(counted)),
            false => exists(subject, self.property(subject) & counted),
        }
    }

    /// A body with so many atoms, whose far witnesses need not have another value.
    fn countable(&mut self, witness: Var, size: usize) -> Formula {
        if size > 1 {
            let left = self.rng.usize(1..size);
            let (a, b) = (
                self.countable(witness, left),
                self.countable(witness, size - left),
            );
            return if self.one_in(3) { a | b } else { a & b };
        }
        let var = self.pick(&[X, Y]);
        let atom = match self.rng.usize(..14) {
            0..3 => return SameValue,
            3 => return Precedes(var) & !SameValue,
            4 => self.property(witness.other()),
            5 => Shifted(
                self.pick(&[-3, -2, -1, 2, 3]),
                self.rng.usize(..self.vocabulary.letters),
                var,
            ),
            6..9 => self.property(witness),
            _ => self.pick(&[
                Equal,
                Far,
                Precedes(var),
                Before(var),
                Before(var),
                ClassNext(var),
            ]),
        };
        if self.one_in(3) { !atom } else { atom }
    }
}
