//! The messages of one scope as a finite automaton, by a subset construction.
//!
//! A look has two levels: the even one for the bit that a position receives, and the odd one for
//! what it sends. A look to the left is read on the first, and one to the right on the second. The
//! ends of the word are such bits too. A state is a set of messages.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::converter::Converter;
use super::{MOST_STATES, MOST_TRANSITIONS};
use crate::base::bdd::{Bdd, Level};
use crate::base::budget::{Budget, Stop};
use crate::model::automata::{Nfa, StateId, Transition};
use crate::model::logic::PredicateId;
use crate::model::wda::{
    BitId, Circuit, Condition, Direction, Gate, MessageAutomaton, Operator, Scope,
};

/// A letter, and the values of the bits that are shown with it.
pub type Label = (PredicateId, Vec<bool>);

/// The messages along the word, or along a class.
pub struct Track {
    /// The conditions on a position, on what it receives and on what it sends.
    pub parts: Vec<Bdd>,
    /// What the first position may receive, and what one after the last would.
    start: Bdd,
    end: Bdd,
    /// The even level of each bit of a message.
    pub bits: Vec<Level>,
}

pub struct Tracks<'a> {
    pub converter: Converter<'a>,
    pub word: Track,
    pub class: Track,
    /// The automaton's conditions, which belong to neither track yet.
    pub conditions: Vec<Bdd>,
    budget: &'a Budget,
}

/// The automaton's circuit, grown by the source of each look.
pub fn sources(automaton: &MessageAutomaton) -> (Circuit, Vec<Gate>) {
    let mut circuit = Circuit::clone(&automaton.wda.circuit);
    let sources = automaton.looks.iter().map(|look| look.source(&mut circuit));
    let sources = sources.collect();
    (circuit, sources)
}

impl Track {
    fn new() -> Self {
        Self {
            parts: Vec::new(),
            start: Bdd::TRUE,
            end: Bdd::TRUE,
            bits: Vec::new(),
        }
    }

    /// Adds a bit whose other level is `source`, and which has this value at the start and the end.
    fn carry(
        &mut self,
        converter: &mut Converter,
        (bit, source): (BitId, Bdd),
        ends: [Option<bool>; 2],
    ) -> Result<(), Stop> {
        let (even, other) = (converter.even_level(bit), converter.level(bit) ^ 1);
        let bdds = &mut converter.bdds;
        let other = bdds.variable(other)?;
        self.parts.push(!bdds.xor(other, source)?);
        for (messages, value) in [&mut self.start, &mut self.end].into_iter().zip(ends) {
            let literal = bdds.cube(value.map(|value| (even, value)))?;
            *messages = bdds.and(*messages, literal)?;
        }
        self.bits.push(even);
        Ok(())
    }
}

impl<'a> Tracks<'a> {
    /// Leaves out the fairness sets.
    pub fn new(
        automaton: &MessageAutomaton,
        (circuit, sources): &'a (Circuit, Vec<Gate>),
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut converter = Converter::new(&automaton.wda, circuit, budget)?;
        let ahead = automaton.looks.iter();
        let ahead = ahead.filter(|look| look.operator.direction() == Direction::Right);
        converter.odd_bits = ahead.map(|look| look.bit).chain([BitId::LAST]).collect();

        let (mut word, mut class) = (Track::new(), Track::new());
        for (bit, ends) in [
            (BitId::FIRST, [Some(true), Some(false)]),
            (BitId::LAST, [Some(false), Some(true)]),
        ] {
            word.carry(&mut converter, (bit, Bdd::FALSE), ends)?;
        }
        let edges = [BitId::LAST, BitId::SAME].map(|bit| (converter.level(bit), true));
        word.parts.push(!converter.bdds.cube(edges)?);
        for (look, &source) in automaton.looks.iter().zip(sources) {
            let ends = match look.operator {
                Operator::Owed { .. } => [Some(false); 2],
                operator if operator.direction() == Direction::Left => [Some(false), None],
                _ => [None, Some(false)],
            };
            let track = match look.scope {
                Scope::Word => &mut word,
                Scope::Class => &mut class,
            };
            let source = converter.gate(source)?;
            track.carry(&mut converter, (look.bit, source), ends)?;
        }
        let mut conditions = Vec::new();
        for condition in automaton.wda.conditions() {
            if let Condition::Always(gate) = *condition {
                conditions.push(converter.gate(gate)?);
            }
        }
        Ok(Self {
            converter,
            word,
            class,
            conditions,
            budget,
        })
    }

    /// Every level but these and the letter's, for a quantifier.
    pub fn all_but(&mut self, kept: &BTreeSet<Level>) -> Result<Bdd, Stop> {
        let converter = &mut self.converter;
        let levels = 0..2 * converter.variable_count();
        let hidden = levels.filter(|&l| !converter.is_letter_level(l) && !kept.contains(&l));
        converter.bdds.levels(Vec::from_iter(hidden))
    }

    /// The deterministic automaton for the sequences of labels that the track allows.
    pub fn automaton(&mut self, scope: Scope, shown: &BTreeSet<Level>) -> Result<Nfa<Label>, Stop> {
        let track = match scope {
            Scope::Word => &self.word,
            Scope::Class => &self.class,
        };
        let (start, end) = (track.start, track.end);
        let relation = self.converter.bdds.all(track.parts.iter().copied())?;
        let sent = BTreeSet::from_iter(track.bits.iter().map(|even| even + 1));
        let unseen = self.all_but(&(&sent | shown))?;
        let levels = 0..2 * self.converter.variable_count();
        let Converter { bdds, letters, .. } = &mut self.converter;
        let spent = bdds.levels(levels.filter(|level| !sent.contains(level)))?;
        let shown = Vec::from_iter(shown.iter().copied());

        let mut states: IndexSet<Bdd, FxBuildHasher> = [start].into_iter().collect();
        let (mut accepting, mut transitions) = (Vec::new(), Vec::new());
        while let Some(&state) = states.get_index(accepting.len()) {
            let from = StateId(accepting.len() as u32);
            accepting.push(!bdds.and(state, end)?.is_false());
            let positions = bdds.and_exists(state, relation, unseen)?;
            let mut pending = Vec::new();
            for (number, &letter) in letters.iter().enumerate().rev() {
                let label = (PredicateId(number as u32), Vec::new());
                pending.push((label, bdds.and(positions, letter)?));
            }
            while let Some(((letter, values), positions)) = pending.pop() {
                self.budget.spend(20 + values.len())?;
                if positions.is_false() {
                    continue;
                }
                if let Some(&level) = shown.get(values.len()) {
                    for value in [true, false] {
                        let literal = bdds.cube([(level, value)])?;
                        let label = (letter, [&values[..], &[value]].concat());
                        pending.push((label, bdds.and(positions, literal)?));
                    }
                    continue;
                }
                let messages = bdds.exists(positions, spent)?;
                let to = StateId(states.insert_full(bdds.shift(messages, -1)?).0 as u32);
                let label = (letter, values);
                transitions.push(Transition { from, to, label });
                if states.len() > MOST_STATES || transitions.len() > MOST_TRANSITIONS {
                    return Err(Stop::TooLarge("the automaton"));
                }
            }
        }
        Ok(Nfa::numbered("q", accepting, transitions))
    }
}
