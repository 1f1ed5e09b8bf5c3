//! A register automaton as statements. A position carries the state in which it is read.

use super::code::Code;
use super::registers::{Fact, Register, state_registers};
use super::writer::Writer;
use crate::base::budget::Stop;
use crate::model::automata::Places;
use crate::model::automata::{RegisterAutomaton, RegisterId, RegisterMove, Transition};
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{FormulaId, Node, Span};
use crate::model::word::Word;

#[derive(Clone, Debug)]
pub struct RegisterSets {
    states: Code,
    pub registers: Vec<Register>,
}

impl RegisterSets {
    /// Declares the sets, and states that they spell out a run as far as the last position.
    /// `others` are the registers that the problem has already.
    pub fn write(
        writer: &mut Writer,
        automaton: &RegisterAutomaton,
        others: &[Register],
        places: &Places,
    ) -> Result<Self, Stop> {
        let (nfa, names) = (&automaton.nfa, automaton.registers.iter());
        let sets = Self {
            states: Code::declare(&mut writer.problem, "State", &nfa.states),
            registers: names.map(|name| Register::declare(writer, name)).collect(),
        };
        state_registers(writer, others, &sets.registers, places.registers)?;
        writer.state_exclusive(&sets.states, places.states);
        let [first, successor] = [Node::First(X), Node::Successor(X)].map(|node| writer.add(node));
        let initial = writer.is(&sets.states, nfa.initial.index(), X);
        writer.state(&[first], initial, places.initial);
        for state in nfa.state_ids() {
            let mut ways = Vec::new();
            for Transition { to, label, .. } in nfa.leaving(state) {
                let mut parts = sets.guard(writer, label)?;
                for (index, register) in (0..).zip(&sets.registers) {
                    let stores = register.says(writer, Fact::Store, X);
                    parts.push(writer.signed(stores, label.store == Some(RegisterId(index))));
                }
                parts.push(writer.is(&sets.states, to.index(), Y));
                ways.push(writer.all(parts));
            }
            let (here, some_way) = (writer.is(&sets.states, state.index(), X), writer.any(ways));
            let span = places.transitions.get(state.index()).copied();
            writer.state(&[successor, here], some_way, span);
        }
        Ok(sets)
    }

    fn guard(&self, writer: &mut Writer, label: &RegisterMove) -> Result<Vec<FormulaId>, Stop> {
        writer.budget.spend(100 + 20 * self.registers.len())?;
        let mut parts = vec![writer.add(Node::Predicate(label.letter, X))];
        for &(register, equal) in &label.tests {
            let hit = self.registers[register.index()].says(writer, Fact::Hit, X);
            parts.push(writer.signed(hit, equal));
        }
        Ok(parts)
    }

    /// States that the last position has a transition to an accepting state.
    pub fn ending(
        &self,
        writer: &mut Writer,
        automaton: &RegisterAutomaton,
        span: Option<Span>,
    ) -> Result<(), Stop> {
        let (nfa, mut ways) = (&automaton.nfa, Vec::new());
        for transition in nfa.transitions.iter().filter(|t| nfa.accepts_in(t.to)) {
            let mut parts = vec![writer.is(&self.states, transition.from.index(), X)];
            parts.extend(self.guard(writer, &transition.label)?);
            ways.push(writer.all(parts));
        }
        let (last, some_way) = (writer.add(Node::Last(X)), writer.any(ways));
        writer.state(&[last], some_way, span);
        Ok(())
    }

    /// The run that the sets of a model spell out. It is for the run checker to say if it is one.
    pub fn run(
        &self,
        automaton: &RegisterAutomaton,
        model: &Word,
    ) -> Option<Vec<Transition<RegisterMove>>> {
        let nfa = &automaton.nfa;
        let transition = |slot: usize| {
            let holds = |register: &Register, fact| model.holds(register.set(fact), slot);
            let store = self.registers.iter().position(|r| holds(r, Fact::Store));
            let next = (slot + 1 < model.len()).then(|| self.states.state(model, slot + 1));
            let fits = |Transition { to, label, .. }: &&Transition<RegisterMove>| {
                let mut tests = label.tests.iter();
                label.letter == model.letters[slot]
                    && tests
                        .all(|&(r, equal)| holds(&self.registers[r.index()], Fact::Hit) == equal)
                    && match next {
                        None => nfa.accepts_in(*to),
                        Some(next) => {
                            Some(*to) == next && label.store.map(RegisterId::index) == store
                        }
                    }
            };
            let mut leaving = nfa.leaving(self.states.state(model, slot)?).iter();
            leaving.find(fits).cloned()
        };
        (0..model.len()).map(transition).collect()
    }
}
