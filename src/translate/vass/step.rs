//! What one position makes of the messages that it receives, from the word and from its class.

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::letters::{encode, number};
use crate::base::bdd::{Bdd, Bdds, Diagrams, Level};
use crate::base::budget::Stop;
use crate::model::logic::Words;
use crate::model::wda::Direction::{Left, Right};
use crate::model::wda::{
    Bit, BitId, Circuit, Condition, Gate, Look, MessageAutomaton, Operator, Scope,
};

pub struct Step {
    pub layout: Layout,
    pub relation: Bdd,
    /// Of the class message that is sent: nothing is promised or owed.
    pub may_end: Bdd,
    pub fairness: Vec<(Scope, Bdd)>,
    /// The position has the value of the previous one.
    pub stays: Bdd,
    /// By look, its bit in the message that is received.
    pub received: Vec<Bdd>,
}

struct Encoder<'a> {
    bdds: &'a mut Bdds,
    layout: Layout,
    circuit: Circuit,
    bits: FxHashMap<BitId, Bdd>,
    gates: Diagrams,
    /// By look: its bit as it is received, and as it is sent.
    ends: FxHashMap<BitId, [Bdd; 2]>,
    parts: Vec<Bdd>,
}

impl Step {
    pub fn new(
        automaton: &MessageAutomaton,
        order: &[BitId],
        bdds: &mut Bdds,
    ) -> Result<Self, Stop> {
        let wda = &automaton.wda;
        let mut encoder = Encoder {
            bdds,
            layout: Layout::new(wda.letters().count()),
            circuit: Circuit::clone(&wda.circuit),
            bits: FxHashMap::default(),
            gates: Diagrams::default(),
            ends: FxHashMap::default(),
            parts: Vec::new(),
        };
        encoder.add_frame(automaton)?;
        let mut looks = encoder.add_letters(automaton)?;
        let stays = encoder.lay_out(order, &looks)?;
        let mut fairness = Vec::new();
        for condition in wda.conditions() {
            let holds = encoder.gate(condition.gates()[0])?;
            match condition {
                Condition::Fair(_) => fairness.push((Scope::Word, holds)),
                _ => encoder.parts.push(holds),
            }
        }
        let (mut may_end, mut received) = (Bdd::TRUE, Vec::new());
        for look in &automaton.looks {
            if looks.remove(&look.bit).is_some() {
                encoder.define(look)?;
            }
            let [before, sent] = encoder.ends[&look.bit];
            received.push(before);
            match (look.scope, look.operator) {
                (_, Operator::Neighbour(Left, _) | Operator::Somewhere(Left, _)) => {}
                (Scope::Class, _) => may_end = encoder.bdds.and(may_end, !sent)?,
                (Scope::Word, Operator::Owed { .. }) => {
                    let source = look.source(&mut encoder.circuit);
                    let source = encoder.gate(source)?;
                    encoder.require(source, !encoder.bits[&BitId::LAST])?;
                }
                (Scope::Word, _) => {}
            }
            let fair = look.fairness(&mut encoder.circuit);
            if wda.words == Words::Infinite && fair != Gate::TRUE {
                fairness.push((look.scope, encoder.gate(fair)?));
            }
        }
        Ok(Self {
            relation: encoder.bdds.all(encoder.parts)?,
            layout: encoder.layout,
            may_end,
            fairness,
            stays,
            received,
        })
    }
}

impl Encoder<'_> {
    fn require(&mut self, premise: Bdd, conclusion: Bdd) -> Result<(), Stop> {
        self.parts.push(self.bdds.or(!premise, conclusion)?);
        Ok(())
    }

    fn variables(&mut self, [a, b]: [Level; 2]) -> Result<[Bdd; 2], Stop> {
        Ok([self.bdds.variable(a)?, self.bdds.variable(b)?])
    }

    fn add_frame(&mut self, automaton: &MessageAutomaton) -> Result<(), Stop> {
        let [has_previous, has_next] = self.variables(self.layout.presence(Scope::Word))?;
        let [continues, sends] = self.variables(self.layout.presence(Scope::Class))?;
        self.bits
            .extend([(BitId::FIRST, !has_previous), (BitId::LAST, !has_next)]);
        self.parts.push(sends);
        if automaton.wda.words == Words::Infinite {
            self.parts.push(has_next);
        }
        self.require(continues, has_previous)
    }

    /// Returns the looks that still need a bit of their own.
    fn add_letters(
        &mut self,
        automaton: &MessageAutomaton,
    ) -> Result<FxHashMap<BitId, Look>, Stop> {
        let (wda, mut letters) = (&automaton.wda, Vec::new());
        for (index, (bit, _)) in wda.letters().enumerate() {
            letters.push(number(self.bdds, &self.layout.letter, index)?);
            self.bits.insert(bit, letters[index]);
        }
        let valid = self.bdds.any(letters.iter().copied())?;
        self.parts.push(valid);
        let mut looks = FxHashMap::from_iter(automaton.looks.iter().map(|&look| (look.bit, look)));
        for scope in [Scope::Word, Scope::Class] {
            let (mut bits, mut conditions) = (Vec::new(), Vec::new());
            for look in automaton.looks.iter().filter(|look| look.scope == scope) {
                let source = look.source(&mut self.circuit);
                let is_letter =
                    |&(bit, _): &(BitId, _)| matches!(wda.bits[bit.index()], Bit::Letter(_));
                if scope == Scope::Class && look.operator == Operator::Neighbour(Left, Gate::TRUE) {
                    let ends = self.variables(self.layout.presence(scope))?;
                    self.assign(looks.remove(&look.bit), ends);
                } else if look.operator.direction() == Left
                    && self.circuit.support([source]).iter().all(is_letter)
                {
                    let condition = self.gate(source)?;
                    bits.push(look.bit);
                    conditions.push(self.bdds.and(condition, valid)?);
                }
            }
            if let Some(code) = encode(self.bdds, &mut self.layout, scope, (&letters, &conditions))?
            {
                self.parts.extend([code.sending, code.receiving]);
                for (index, bit) in bits.iter().enumerate() {
                    self.assign(looks.remove(bit), [code.received[index], code.sent[index]]);
                }
            }
        }
        Ok(looks)
    }

    fn assign(&mut self, look: Option<Look>, ends: [Bdd; 2]) {
        let look = look.expect("a look is assigned once");
        self.ends.insert(look.bit, ends);
        self.bits.insert(
            look.bit,
            ends[usize::from(look.operator.direction() == Right)],
        );
    }

    /// Gives the bits their levels. Returns whether a position has the value of the previous one.
    fn lay_out(&mut self, order: &[BitId], looks: &FxHashMap<BitId, Look>) -> Result<Bdd, Stop> {
        let mut stays = Bdd::FALSE;
        if order.contains(&BitId::SAME) {
            self.layout.holds = true;
            let levels = self.layout.add_message_bit(Scope::Word);
            let [received, sent] = self.variables(levels)?;
            self.require(sent, !self.bits[&BitId::LAST])?;
            self.bits.insert(BitId::SAME, sent);
            stays = received;
        }
        for &bit in order {
            if let Some(&look) = looks.get(&bit) {
                let levels = self.layout.add_message_bit(look.scope);
                let ends = self.variables(levels)?;
                self.assign(Some(look), ends);
            } else if !self.bits.contains_key(&bit) {
                let level = self.layout.add_local(bit);
                self.bits.insert(bit, self.bdds.variable(level)?);
            }
        }
        Ok(stays)
    }

    /// The bit is false without a neighbour, and the other end of it carries the source.
    fn define(&mut self, look: &Look) -> Result<(), Stop> {
        let own = usize::from(look.operator.direction() == Right);
        let (ends, present) = (
            self.ends[&look.bit],
            self.variables(self.layout.presence(look.scope))?,
        );
        self.require(ends[own], present[own])?;
        let source = look.source(&mut self.circuit);
        let source = self.gate(source)?;
        let carried = self.bdds.and(present[1 - own], source)?;
        self.parts.push(!self.bdds.xor(ends[1 - own], carried)?);
        Ok(())
    }

    fn gate(&mut self, gate: Gate) -> Result<Bdd, Stop> {
        self.gates
            .of(self.bdds, (&self.circuit, gate), |_, bit, _| {
                Ok(self.bits[&bit])
            })
    }
}
