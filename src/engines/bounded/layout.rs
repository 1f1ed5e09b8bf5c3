//! Where the bits and the items of an automaton go in its clauses.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::template::Gates;
use crate::base::budget::Stop;
use crate::base::sat::{ClauseWriter, constant};
use crate::base::sat::{Clauses, Lit};
use crate::model::logic::PredicateId;
use crate::model::wda::{Bit, BitId, Condition, Direction, Gate, Scope, Wda};

const WORK_PER_ITEM: usize = 20;

type Numbering<T> = IndexSet<T, FxBuildHasher>;

/// An output of the template for one position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Side(usize);

impl Side {
    pub fn index(self) -> usize {
        self.0
    }

    /// For a trigger: a literal that is true wherever the gate is.
    pub fn triggered(self, outputs: &[Lit]) -> Lit {
        !outputs[self.0]
    }

    /// For an offer: a literal that is true only where the gate is.
    pub fn offered(self, outputs: &[Lit]) -> Lit {
        outputs[self.0]
    }
}

/// A gate's value, as a literal that implies it and one that implies its negation.
#[derive(Clone, Copy)]
pub struct Truth {
    pub holds: Lit,
    pub fails: Lit,
}

impl From<Lit> for Truth {
    fn from(holds: Lit) -> Self {
        Self {
            holds,
            fails: !holds,
        }
    }
}

impl Truth {
    /// Requires that both have one value, unless a literal of `unless` holds.
    pub fn agrees<C: Clauses>(self, writer: &mut ClauseWriter<C>, unless: &[Lit], other: Self) {
        writer.add(unless.iter().copied().chain([self.fails, other.holds]));
        writer.add(unless.iter().copied().chain([self.holds, other.fails]));
    }
}

/// One bit that each position sends to the next of its class.
pub struct Link {
    pub on: Lit,
    /// Nothing is received at the start of a class (`Left`), or sent at its end (`Right`).
    pub direction: Direction,
    /// What is received and what is sent, each with its negation.
    pub sides: [[Side; 2]; 2],
}

impl Link {
    /// What a position receives and what it sends.
    pub fn ends(&self, output: impl Fn(Side) -> Lit) -> [Truth; 2] {
        self.sides.map(|[holds, fails]| Truth {
            holds: output(holds),
            fails: output(fails),
        })
    }
}

/// The constraints of one scope. Each has the literal that switches it on, and its sides as indices.
#[derive(Default)]
pub struct Constraints {
    /// The sides whose occurrence can break a constraint.
    pub triggers: Numbering<Side>,
    /// The right sides of inclusions.
    pub offers: Numbering<Side>,
    pub keys: Vec<(Lit, usize)>,
    /// A trigger and an offer.
    pub inclusions: Vec<(Lit, usize, usize)>,
    pub denials: Vec<(Lit, usize, usize)>,
}

impl Constraints {
    /// The triggers, marked `true`, and then the offers.
    pub fn sides(&self) -> impl Iterator<Item = (Side, bool)> {
        let triggers = self.triggers.iter().map(|&side| (side, true));
        triggers.chain(self.offers.iter().map(|&side| (side, false)))
    }

    pub fn is_empty(&self) -> bool {
        self.triggers.is_empty()
    }
}

#[derive(Default)]
pub struct Layout {
    pub position: Gates,
    pub step: Gates,
    pub class: Constraints,
    pub word: Constraints,
    pub fair: Vec<(Lit, Side)>,
    pub links: Vec<Link>,
    pub class_fair: Vec<(Lit, Side)>,
    /// By item, the literal that switches it on.
    pub selectors: Vec<Lit>,
    /// By bit, whether an item reads it.
    is_read: Vec<bool>,
    /// The bits that have a place in a frame: `first`, `last`, `same`, and all others that are read.
    pub columns: Vec<BitId>,
    column_of: Vec<u32>,
    /// The letters that are read, with their columns.
    pub letters: Vec<(usize, PredicateId)>,
    pub sets: Vec<(usize, PredicateId)>,
    /// A letter that no item reads, which stands for all such letters.
    pub other_letter: Option<PredicateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Search,
    /// Each item has a selector that can switch it off.
    Cores,
    /// Words are told apart by letters and classes, even by those that no item reads.
    Enumeration,
}

impl Layout {
    pub fn new<C: Clauses>(
        wda: &Wda,
        purpose: Purpose,
        writer: &mut ClauseWriter<C>,
    ) -> Result<Self, Stop> {
        let mut layout = Self::default();
        let mut outputs = Numbering::default();
        for condition in wda.conditions() {
            writer.budget.spend(WORK_PER_ITEM)?;
            let on = match purpose {
                Purpose::Cores => writer.fresh(),
                Purpose::Search | Purpose::Enumeration => constant(true),
            };
            layout.selectors.push(on);
            layout.add(on, condition, |gate| Side(outputs.insert_full(gate).0));
        }
        layout.position.outputs = outputs.into_iter().collect();
        layout.lay_out(wda, purpose);
        Ok(layout)
    }

    fn add(&mut self, on: Lit, condition: &Condition, mut side: impl FnMut(Gate) -> Side) {
        let scoped = match condition.scope() {
            Some(Scope::Class) => &mut self.class,
            _ => &mut self.word,
        };
        let mut trigger = |gate: Gate| scoped.triggers.insert_full(side(!gate)).0;
        match *condition {
            Condition::Always(gate) => self.position.required.push((on, gate)),
            Condition::Step(gate) => self.step.required.push((on, gate)),
            Condition::Fair(gate) => self.fair.push((on, side(gate))),
            Condition::Key(_, gate) => scoped.keys.push((on, trigger(gate))),
            Condition::Denial(_, a, b) => scoped.denials.push((on, trigger(a), trigger(b))),
            Condition::Inclusion(_, a, b) => {
                let need = trigger(a);
                let offer = scoped.offers.insert_full(side(b)).0;
                scoped.inclusions.push((on, need, offer));
            }
            Condition::ClassFair(gate) => self.class_fair.push((on, side(gate))),
            Condition::Link(direction, bit, source) => {
                let gates = match direction {
                    Direction::Left => [bit, source],
                    Direction::Right => [source, bit],
                };
                let sides = gates.map(|gate| [side(gate), side(!gate)]);
                self.links.push(Link {
                    on,
                    direction,
                    sides,
                });
            }
        }
    }

    fn lay_out(&mut self, wda: &Wda, purpose: Purpose) {
        self.is_read = vec![false; wda.bits.len()];
        let roots = wda.conditions().flat_map(Condition::gates);
        for (bit, _) in wda.circuit.support(roots) {
            self.is_read[bit.index()] = true;
        }
        for (bit, _) in wda.letters().filter(|_| purpose == Purpose::Enumeration) {
            self.is_read[bit.index()] = true;
        }
        self.column_of = vec![u32::MAX; wda.bits.len()];
        for (index, bit) in wda.bits.iter().enumerate() {
            let column = self.columns.len();
            match (bit, self.is_read[index]) {
                (&Bit::Letter(letter), true) => self.letters.push((column, letter)),
                (&Bit::Set(set), true) => self.sets.push((column, set)),
                (Bit::First | Bit::Last | Bit::Same, _) | (Bit::Helper(_), true) => {}
                (&Bit::Letter(letter), false) => {
                    self.other_letter.get_or_insert(letter);
                    continue;
                }
                (Bit::Set(_) | Bit::Helper(_), false) => continue,
            }
            self.column_of[index] = column as u32;
            self.columns.push(BitId(index as u32));
        }
    }

    pub fn reads(&self, bit: BitId) -> bool {
        self.is_read[bit.index()]
    }

    /// The bit's place in a frame, which is the list of a position's literals.
    pub fn column(&self, bit: BitId) -> usize {
        self.column_of[bit.index()] as usize
    }

    /// Requires that the frame has exactly one letter.
    pub fn require_one_letter<C: Clauses>(&self, writer: &mut ClauseWriter<C>, frame: &[Lit]) {
        let letters: Vec<Lit> = self.letters.iter().map(|&(at, _)| frame[at]).collect();
        writer.at_most_one(&letters);
        if self.other_letter.is_none() {
            writer.add(letters);
        }
    }

    /// The letter of a frame, given which of its columns are true.
    pub fn letter(&self, holds: impl Fn(usize) -> bool) -> PredicateId {
        let mut letters = self.letters.iter();
        let read = letters.find_map(|&(column, letter)| holds(column).then_some(letter));
        read.or(self.other_letter).expect("a frame has one letter")
    }
}
