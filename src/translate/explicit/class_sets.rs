//! A class automaton as statements: a position carries the state that its class is in after it.

use super::code::Code;
use super::theorem3::TransducerSets;
use super::writer::Writer;
use crate::base::budget::Stop;
use crate::model::automata::Places;
use crate::model::automata::{Nfa, OutputId, StateId};
use crate::model::logic::{FormulaId, Node, Span, Var};
use crate::model::word::Word;

#[derive(Clone, Debug)]
pub struct ClassSets(Code);

impl ClassSets {
    /// Declares the sets, and states that they spell out a run on each class.
    pub fn write(
        writer: &mut Writer,
        class: &Nfa<OutputId>,
        outputs: &TransducerSets,
        places: &Places,
    ) -> Result<Self, Stop> {
        let code = Code::declare(&mut writer.problem, "Class", &class.states);
        writer.state_exclusive(&code, places.states);
        let leaves = |writer: &mut Writer, state: StateId, var| -> Result<FormulaId, Stop> {
            let mut ways = Vec::new();
            for edge in class.leaving(state).chunk_by(|a, b| a.to == b.to) {
                writer.budget.spend(100 * edge.len())?;
                let labels = Vec::from_iter(edge.iter().map(|t| t.label));
                let parts = [
                    outputs.output_in(writer, &labels, var),
                    writer.is(&code, edge[0].to.index(), var),
                ];
                ways.push(writer.all(parts));
            }
            Ok(writer.any(ways))
        };
        let span_of = |state: StateId| places.transitions.get(state.index()).copied();
        for state in class.state_ids() {
            let premises = [
                writer.add(Node::ClassNext(Var::X)),
                writer.is(&code, state.index(), Var::X),
            ];
            let goes_on = leaves(writer, state, Var::Y)?;
            let mut rules = vec![writer.rule(&premises, goes_on)];
            if state == class.initial {
                let ([is_first, _], begins) = (writer.class_ends(), leaves(writer, state, Var::X)?);
                rules.insert(0, writer.rule(&[is_first], begins));
            }
            writer.state_all(rules, span_of(state));
        }
        Ok(Self(code))
    }

    /// States that each class ends in an accepting state.
    pub fn ending(&self, writer: &mut Writer, class: &Nfa<OutputId>, span: Option<Span>) {
        let accepting = class.state_ids().filter(|&state| class.accepts_in(state));
        let numbers = accepting.map(StateId::index);
        let accepts = self.0.among(&mut writer.problem.formulas, numbers, Var::X);
        let [_, is_last] = writer.class_ends();
        writer.state(&[is_last], accepts, span);
    }

    /// The state after each position of a model.
    pub fn run(&self, model: &Word) -> Option<Vec<StateId>> {
        (0..model.len())
            .map(|slot| self.0.state(model, slot))
            .collect()
    }
}
