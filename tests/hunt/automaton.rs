//! Weak data automata as text, and as a formula whose letters are the transitions.

use crate::formula::Formula::{First, Last, Letters, Set};
use crate::formula::Var::X;
use crate::formula::{File, Mask, Vocabulary, forall};
use crate::patterns::{self, Link};
use crate::text::{list, words_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub letter: usize,
    pub link: Link,
    pub output: usize,
}

/// The sides are outputs.
#[derive(Clone, Copy, Debug)]
pub enum Constraint {
    Key(Mask),
    Inclusion(Mask, Mask),
    Denial(Mask, Mask),
}

/// Its letters are `a` and `b`, and it starts in state 0.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub is_infinite: bool,
    pub states: usize,
    pub outputs: usize,
    pub accepting: Mask,
    pub transitions: Vec<Transition>,
    pub constraints: Vec<Constraint>,
}

impl Automaton {
    pub fn text(&self) -> String {
        let mut lines = vec![
            format!(
                "automaton weak; {} alphabet a, b;",
                words_line(self.is_infinite)
            ),
            format!("outputs {};", list("o", (1 << self.outputs) - 1)),
            format!("states {};", list("q", (1 << self.states) - 1)),
            format!("initial q0; accepting {};", list("q", self.accepting)),
        ];
        lines.extend(self.transitions.iter().map(|transition| {
            let Transition {
                from, to, output, ..
            } = transition;
            let letter = ["a", "b"][transition.letter];
            let profile = transition.link.profile();
            format!("q{from} -> q{to}: {letter}{profile} / o{output};")
        }));
        let side = |mask| format!("{{{}}}", list("o", mask));
        lines.extend(self.constraints.iter().map(|constraint| match *constraint {
            Constraint::Key(a) => format!("key {};", side(a)),
            Constraint::Inclusion(a, b) => format!("inclusion {} in {};", side(a), side(b)),
            Constraint::Denial(a, b) => format!("denial {}, {};", side(a), side(b)),
        }));
        lines.join("\n") + "\n"
    }

    /// The models are the accepting runs. On infinite words, set 0 marks accepting transitions.
    pub fn runs(&self) -> File {
        let those = |wanted: &dyn Fn(&Transition) -> bool| -> Mask {
            let indices = (0..self.transitions.len()).filter(|&i| wanted(&self.transitions[i]));
            indices.map(|index| 1 << index).sum()
        };
        let accepts = |t: &Transition| self.accepting >> t.to & 1 == 1;
        let mut statements = vec![
            forall(X, First(X).implies(Letters(those(&|t| t.from == 0), X))),
            forall(
                X,
                match self.is_infinite {
                    true => Set(0, X).implies(Letters(those(&accepts), X)),
                    false => {
                        Last(X).implies(Letters(those(&|t| accepts(t) && t.link != Link::Same), X))
                    }
                },
            ),
        ];
        for (index, transition) in self.transitions.iter().enumerate() {
            let next = those(&|t| t.from == transition.to);
            statements.push(patterns::followed_by(
                1 << index,
                &[(next, transition.link)],
            ));
        }
        let writing = |outputs: Mask| those(&|t| outputs >> t.output & 1 == 1);
        statements.extend(self.constraints.iter().map(|constraint| match *constraint {
            Constraint::Key(a) => patterns::key(writing(a)),
            Constraint::Inclusion(a, b) => patterns::inclusion(writing(a), writing(b)),
            Constraint::Denial(a, b) => patterns::denial(writing(a), writing(b)),
        }));
        let vocabulary = Vocabulary {
            is_infinite: self.is_infinite,
            letters: self.transitions.len(),
            sets: self.is_infinite.into(),
            infinite_sets: self.is_infinite.into(),
        };
        File {
            vocabulary,
            statements,
        }
    }
}
