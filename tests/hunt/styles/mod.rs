//! The generator. A seed gives a style, a word, and statements that the word satisfies or nearly so.
//!
//! A wrong `unsat` shows only on a file with few models, and a wrong model only on a file with few
//! or none. So statements are fitted around the word, and then one that it breaks may be added.

mod automata;
mod machines;
mod protocols;
mod statements;
mod structure;
mod temporal;
mod words;

use fastrand::Rng;
pub use words::{damaged, fitted};

use crate::case::{Case, Subject};
use crate::formula::{File, Formula, Mask, Vocabulary};
use crate::word::Word;

/// How often to draw a statement before giving up on one with the wanted truth value.
const DRAWS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Nested quantifiers over every relation.
    Nested,
    /// A few statements in the shapes of the translation's rules.
    Rules,
    /// A sparse graph of successors with keys and inclusions.
    Graph,
    /// Few classes, and neighbours that must differ.
    Classes,
    /// The same on a word whose letters all differ, so that only its values are open.
    Chain,
    Sets,
    Automaton,
    /// Like `Nested`, with order. For this kind and the next four, no engine is complete.
    Order,
    /// Rules on what comes earlier and later, around ids that follow scripts.
    Protocol,
    /// Few ways for a class to go on, and for the word.
    Lives,
    /// A protocol with a counter, so that no model is short.
    Long,
    Data,
    Register,
    /// Rules without variables.
    Temporal,
    /// Counting quantifiers.
    Tally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Style {
    pub is_infinite: bool,
    pub kind: Kind,
}

impl Style {
    /// One seed in 13 has order, unless all must.
    pub fn of(seed: u64, all_ordered: bool) -> Self {
        use Kind::*;
        const TURNS: [Kind; 13] = [
            Nested, Rules, Graph, Classes, Sets, Automaton, Order, Nested, Rules, Chain, Automaton,
            Graph, Chain,
        ];
        const ORDERED: [Kind; 14] = [
            Order, Protocol, Lives, Long, Data, Order, Protocol, Lives, Register, Order, Protocol,
            Temporal, Tally, Temporal,
        ];
        let turn = |kinds: &[Kind]| kinds[(seed % kinds.len() as u64) as usize];
        let kind = match turn(&TURNS) {
            kind if kind != Order && !all_ordered => kind,
            _ => turn(&ORDERED),
        };
        Self {
            is_infinite: seed % 5 >= 3 && !matches!(kind, Data | Register),
            kind,
        }
    }

    pub fn name(self) -> String {
        let kind = format!("{:?}", self.kind).to_lowercase();
        kind + if self.is_infinite { ", infinite" } else { "" }
    }
}

pub struct Generator {
    pub rng: Rng,
    vocabulary: Vocabulary,
    has_order: bool,
}

pub fn generate(Style { is_infinite, kind }: Style, seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed).fork();
    let (letters, sets) = match kind {
        Kind::Nested => (rng.usize(1..=3), 0),
        Kind::Order => (rng.usize(1..=3), rng.usize(..4) / 3),
        Kind::Protocol | Kind::Lives | Kind::Data | Kind::Register => (rng.usize(2..=5), 0),
        Kind::Long => (rng.usize(2..=4), if is_infinite { 4 } else { 6 }),
        Kind::Temporal | Kind::Tally => (rng.usize(2..=3), rng.usize(..4) / 3),
        Kind::Rules => (rng.usize(2..=3), 0),
        Kind::Graph | Kind::Automaton => (rng.usize(2..=6), 0),
        Kind::Classes => (rng.usize(2..=5), 0),
        Kind::Chain => (rng.usize(3..=if is_infinite { 5 } else { 7 }), 0),
        Kind::Sets => (rng.usize(1..=2), rng.usize(1..=3)),
    };
    let vocabulary = Vocabulary {
        is_infinite,
        letters,
        sets,
        infinite_sets: if is_infinite { rng.u32(..1 << sets) } else { 0 },
    };
    let mut generator = Generator::new(rng, vocabulary);
    generator.has_order = kind >= Kind::Order;
    match kind {
        Kind::Automaton => generator.automaton(),
        Kind::Data | Kind::Register => generator.machine(kind == Kind::Register),
        _ => generator.formulas(kind),
    }
}

impl Generator {
    pub fn new(rng: Rng, vocabulary: Vocabulary) -> Self {
        Self {
            rng,
            vocabulary,
            has_order: false,
        }
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.rng.usize(..odds) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Some of so many things, mostly one.
    fn some_of(&mut self, count: usize) -> Mask {
        match self.one_in(3) {
            true => self.rng.u32(1..1 << count),
            false => 1 << self.rng.usize(..count),
        }
    }

    fn formulas(&mut self, kind: Kind) -> Case {
        let mut planted = match kind {
            Kind::Graph | Kind::Classes => self.regular_word(kind == Kind::Classes),
            Kind::Chain => self.chain(),
            Kind::Protocol | Kind::Lives | Kind::Long => {
                let length = self.rng.usize(match (kind, self.vocabulary.is_infinite) {
                    (Kind::Long, false) => 30..=60,
                    (Kind::Long, true) => 10..=13,
                    (_, false) => 3..=12,
                    (_, true) => 2..=5,
                });
                self.protocol_word(length)
            }
            _ => self.random_word(),
        };
        let mut statements = match kind {
            Kind::Chain => self.structure(&planted, true),
            Kind::Graph | Kind::Classes => {
                let is_strict = self.rng.bool();
                self.structure(&planted, is_strict)
            }
            Kind::Nested | Kind::Sets | Kind::Order if self.one_in(4) => {
                self.structure(&planted, false)
            }
            Kind::Lives => [self.structure(&planted, true), self.lives(&planted)].concat(),
            Kind::Long if self.rng.bool() => {
                [self.counter(&mut planted), self.lives(&planted)].concat()
            }
            Kind::Long => self.counter(&mut planted),
            Kind::Protocol if self.one_in(3) => self.lives(&planted),
            _ => Vec::new(),
        };
        let (count, draw): (_, fn(&mut Self) -> Formula) = match kind {
            Kind::Rules => (1..=self.pick(&[1, 4]), Self::rule),
            Kind::Graph => (3..=9, Self::constraint),
            Kind::Classes => (2..=7, Self::few_classes),
            Kind::Chain => (2..=7, Self::colouring),
            Kind::Sets => (2..=5, Self::about_sets),
            Kind::Protocol | Kind::Long => (3..=8, Self::protocol_rule),
            Kind::Lives => (1..=3, Self::protocol_rule),
            Kind::Temporal => (1..=4, Self::temporal_statement),
            Kind::Tally => (1..=3, Self::counting_statement),
            _ => (1..=3, Self::nested),
        };
        let count = self.rng.usize(count);
        let broken = self.pick(&[0, 0, 0, 1, 1, 2]);
        for index in 0..count {
            let wanted = index >= broken;
            let mut statement = draw(self);
            for _ in 0..DRAWS {
                if self.fits(&statement, &planted, wanted) && !statements.contains(&statement) {
                    statements.push(statement);
                    break;
                }
                statement = draw(self);
            }
        }
        if statements.is_empty() {
            statements.push(draw(self));
        }
        while self.has_order && kind != Kind::Tally && !statements.iter().any(Formula::uses_order) {
            let statement = self.protocol_rule();
            if planted.seems_to_satisfy(&statement) || self.one_in(DRAWS) {
                statements.push(statement);
            }
        }
        let vocabulary = self.vocabulary.clone();
        let subject = Subject::Formulas(File {
            vocabulary,
            statements,
        });
        Case { subject, planted }
    }

    /// Whether the statement has this truth value on the word. One that is true in any case is dull,
    /// so it should also be false on some word nearby.
    fn fits(&mut self, statement: &Formula, word: &Word, wanted: bool) -> bool {
        word.seems_to_satisfy(statement) == wanted
            && (0..6).any(|distance| {
                let mut other = word.clone();
                for _ in 0..=distance {
                    other = damaged(&other, &self.vocabulary, &mut self.rng);
                }
                other.seems_to_satisfy(statement) != wanted
            })
    }
}
