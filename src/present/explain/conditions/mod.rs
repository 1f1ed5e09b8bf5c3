//! The conditions of the symbolic automaton as text. `a'` is the bit `a` of the next position.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::Extent;
use crate::model::logic::Problem;
use crate::model::wda::{Bit, BitId, Condition, Direction, Gate, Logic, Place, Scope, Wda};

/// How far down to look when guessing whether a gate reads better negated.
const POLARITY_DEPTH: usize = 3;
const MOST_INPUTS_INSPECTED: usize = 16;

/// How tightly a text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Top,
    Or,
    And,
}

pub struct Conditions<'a> {
    pub wda: &'a Wda,
    /// By bit.
    pub names: Vec<String>,
    /// If there are just two letters, the lack of one is written as the other.
    two_letters: Option<[BitId; 2]>,
    extent: Extent,
}

impl<'a> Conditions<'a> {
    pub fn new(problem: &Problem, wda: &'a Wda, extent: Extent) -> Self {
        let unused = |stem: &str| {
            let mut name = stem.to_owned();
            while problem.predicates.iter().any(|p| p.name == name) {
                name.push('_');
            }
            name
        };
        let name = |bit: &Bit| match bit {
            Bit::First => unused("first"),
            Bit::Last => unused("last"),
            Bit::Same => unused("same"),
            Bit::Letter(id) | Bit::Set(id) => extent.fit(problem.name(*id).to_owned()),
            Bit::Helper(name) => name.clone(),
        };
        let names = wda.bits.iter().map(name).collect();
        let letters: Vec<_> = wda.letters().map(|(bit, _)| bit).collect();
        Self {
            wda,
            names,
            two_letters: letters.try_into().ok(),
            extent,
        }
    }

    /// Its kind, and what it says.
    pub fn condition(&self, condition: &Condition) -> (String, String) {
        let side = |gate| self.written(gate, Level::And);
        let (kind, text) = match *condition {
            Condition::Always(gate) => ("always", self.gate(gate)),
            Condition::Step(gate) => ("step", self.gate(gate)),
            Condition::Fair(gate) => ("infinitely often", self.gate(gate)),
            Condition::Key(_, gate) => ("key", self.gate(gate)),
            Condition::Inclusion(_, a, b) => ("inclusion", format!("{} in {}", side(a), side(b))),
            Condition::Denial(_, a, b) => ("denial", format!("{}, {}", side(a), side(b))),
            Condition::Link(direction, bit, source) => {
                let neighbour = match direction {
                    Direction::Left => "previous",
                    Direction::Right => "next",
                };
                let text = format!(
                    "{} <-> the {neighbour} of the class has {}",
                    side(bit),
                    side(source)
                );
                ("link", text)
            }
            Condition::ClassFair(gate) => ("in a class, infinitely often", self.gate(gate)),
        };
        match condition.scope() {
            Some(Scope::Word) => (format!("word {kind}"), text),
            _ => (kind.to_owned(), text),
        }
    }

    pub fn gate(&self, gate: Gate) -> String {
        self.written(gate, Level::Top)
    }

    fn written(&self, gate: Gate, place: Level) -> String {
        let mut text = String::new();
        self.write(&mut text, gate, place);
        self.extent.fit(text)
    }

    fn write(&self, text: &mut String, gate: Gate, place: Level) {
        if text.len() > self.extent.bytes() {
            return;
        }
        let negated = gate.is_negated();
        match *self.wda.circuit.logic(gate) {
            Logic::True => *text += if negated { "false" } else { "true" },
            Logic::Input(bit, at) => {
                let (sign, bit) = match self.two_letters {
                    _ if !negated => ("", bit),
                    Some([one, other] | [other, one]) if bit == one => ("", other),
                    _ => ("!", bit),
                };
                *text += sign;
                *text += &self.names[bit.index()];
                *text += if at == Place::There { "'" } else { "" };
            }
            Logic::Xor([a, b]) => enclosed(text, place > Level::Top, |text| {
                // Of the two ways to say it, take one with a plain left side.
                let flip = self.reads_negated(a, POLARITY_DEPTH);
                self.write(text, a.negated_if(flip), Level::Or);
                *text += " <-> ";
                self.write(text, b.negated_if(negated == flip), Level::Or);
            }),
            Logic::And(_) if negated => self.write_disjunction(text, self.factors(!gate), place),
            Logic::And(_) => self.write_all(text, &self.factors(gate), " & ", Level::And),
        }
    }

    /// That not all of these hold, as an implication if it reads as one.
    fn write_disjunction(&self, text: &mut String, factors: Vec<Gate>, place: Level) {
        let is_premise = |&factor: &Gate| !self.reads_negated(factor, POLARITY_DEPTH);
        let (premises, others): (Vec<_>, Vec<_>) = factors.iter().partition(|f| is_premise(f));
        let negations = |gates: &[Gate]| Vec::from_iter(gates.iter().map(|&gate| !gate));
        if others.is_empty() {
            *text += "!";
            enclosed(text, true, |text| {
                self.write_all(text, &premises, " & ", Level::And);
            });
        } else if premises.is_empty() || place > Level::Top {
            enclosed(text, place > Level::Or, |text| {
                self.write_all(text, &negations(&factors), " | ", Level::Or);
            });
        } else {
            let level = [Level::Or, Level::And][usize::from(premises.len() > 1)];
            self.write_all(text, &premises, " & ", level);
            *text += " -> ";
            self.write_all(text, &negations(&others), " | ", Level::Or);
        }
    }

    fn write_all(&self, text: &mut String, parts: &[Gate], separator: &str, level: Level) {
        for (index, &part) in parts.iter().enumerate() {
            *text += if index > 0 { separator } else { "" };
            self.write(text, part, level);
        }
    }

    /// The parts of a conjunction, those of nested conjunctions among them. More than could fit
    /// are not looked for.
    fn factors(&self, gate: Gate) -> Vec<Gate> {
        let (mut factors, mut seen) = (IndexSet::<Gate>::new(), FxHashSet::default());
        let mut pending = vec![gate];
        while factors.len() <= self.extent.characters
            && let Some(gate) = pending.pop()
        {
            match self.wda.circuit.logic(gate) {
                Logic::And(parts) if !gate.is_negated() => {
                    let parts = parts.iter().take(self.extent.characters).rev();
                    pending.extend(parts.filter(|&&part| seen.insert(part)));
                }
                _ => drop(factors.insert(gate)),
            }
        }
        // A position with one letter has no other, which goes without saying.
        let letter = |gate: &Gate| match *self.wda.circuit.logic(*gate) {
            Logic::Input(bit, at) if matches!(self.wda.bits[bit.index()], Bit::Letter(_)) => {
                Some(at)
            }
            _ => None,
        };
        let plain = factors.iter().filter(|gate| !gate.is_negated());
        let lettered: FxHashSet<_> = plain.filter_map(letter).collect();
        let is_idle = |gate: &Gate| {
            gate.is_negated()
                && letter(gate).is_some_and(|at| lettered.contains(&at))
                && !factors.contains(&!*gate)
        };
        let mut factors: Vec<_> = factors.iter().copied().filter(|g| !is_idle(g)).collect();
        // What is said of this position comes before what is said of the next.
        factors.sort_by_key(|&gate| {
            matches!(self.wda.circuit.logic(gate), Logic::Input(_, Place::There))
        });
        factors
    }

    /// Whether the gate's negation has fewer `!` than the gate.
    fn reads_negated(&self, gate: Gate, depth: usize) -> bool {
        match self.wda.circuit.logic(gate) {
            Logic::And(parts) if depth > 0 => {
                let mut parts = parts.iter().take(MOST_INPUTS_INSPECTED);
                parts.all(|&part| self.reads_negated(part, depth - 1)) != gate.is_negated()
            }
            Logic::Xor(_) => !gate.is_negated(),
            _ => gate.is_negated(),
        }
    }
}

fn enclosed(text: &mut String, parentheses: bool, write: impl FnOnce(&mut String)) {
    *text += if parentheses { "(" } else { "" };
    write(text);
    *text += if parentheses { ")" } else { "" };
}

#[cfg(test)]
mod tests;
