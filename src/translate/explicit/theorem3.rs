//! Theorems 3 and 6: a transducer and its constraints become statements about sets.
//!
//! Unlike in the paper, a position carries the state in which it is read. A transition then speaks
//! of two neighbours and needs no nested quantifier. The last position's transition, whose profile
//! is never `same`, belongs to the statement on acceptance, so words of length 1 are covered too.
//!
//! There is a statement for each state and each constraint, so a core points into the automaton.

use super::code::{Code, declare_set};
use super::writer::Writer;
use crate::base::budget::{Budget, Stop};
use crate::model::automata::{
    Bundle, Constraint, Move, OutputId, Run, StateId, Transducer, bundles,
};
use crate::model::automata::{Places, hull};
use crate::model::logic::{FormulaId, Node, PredicateKind, Span, Var};
use crate::model::word::Word;

/// Past this, neighbouring constraints are joined, which undoes much of Lemma 1. The counting
/// procedure is exponential in the number of different sides.
const MOST_SEPARATE_CONSTRAINTS: usize = 12;

/// How sets stand for a run of a transducer.
#[derive(Clone, Debug)]
pub struct TransducerSets {
    states: Code,
    outputs: Code,
}

fn output_by_letter(transducer: &Transducer) -> Option<Code> {
    let mut outputs = vec![None; transducer.letters.len()];
    let mut moves = transducer.nfa.transitions.iter().map(|t| t.label);
    let agrees =
        |m: Move| *outputs[m.letter.index()].get_or_insert(m.output.index()) == m.output.index();
    moves.all(agrees).then_some(Code::ByLetter(outputs))
}

fn grouped(
    constraints: &[Constraint],
    places: &Places,
    budget: &Budget,
) -> Result<Vec<(Constraint, Option<Span>)>, Stop> {
    let many = constraints.len() > MOST_SEPARATE_CONSTRAINTS;
    let mut groups: Vec<(Constraint, Option<Span>)> = Vec::new();
    for (index, constraint) in constraints.iter().enumerate() {
        groups.push((constraint.clone(), places.constraints.get(index).copied()));
        while let [.., (one, first), (other, second)] = &groups[..]
            && many
            && let Some(joined) = one.joined(other)
        {
            budget.spend(joined.sides().concat().len())?;
            let span = first
                .zip(*second)
                .map(|(first, second)| hull(first, second));
            groups.truncate(groups.len() - 2);
            groups.push((joined, span));
        }
    }
    Ok(groups)
}

impl TransducerSets {
    /// Declares the sets, and states that they spell out a run as far as the last position.
    pub fn write(
        writer: &mut Writer,
        transducer: &Transducer,
        places: &Places,
    ) -> Result<Self, Stop> {
        let (nfa, problem) = (&transducer.nfa, &mut writer.problem);
        let sets = Self {
            states: Code::declare(problem, "State", &nfa.states),
            outputs: output_by_letter(transducer)
                .unwrap_or_else(|| Code::declare(problem, "Out", &transducer.outputs)),
        };
        writer.state_exclusive(&sets.states, places.states);
        writer.state_exclusive(&sets.outputs, places.outputs);
        let first = writer.add(Node::First(Var::X));
        let initial = writer.is(&sets.states, nfa.initial.index(), Var::X);
        writer.state(&[first], initial, places.initial);
        for state in nfa.state_ids() {
            let span = places.transitions.get(state.index()).copied();
            sets.transitions(writer, transducer, state, span)?;
        }
        Ok(sets)
    }

    pub fn output_in(&self, writer: &mut Writer, outputs: &[OutputId], var: Var) -> FormulaId {
        let numbers = outputs.iter().map(|output| output.index());
        (self.outputs).among(&mut writer.problem.formulas, numbers, var)
    }

    /// That x has a letter and an output of the bundle.
    fn reads(
        &self,
        writer: &mut Writer,
        transducer: &Transducer,
        bundle: &Bundle,
    ) -> Result<FormulaId, Stop> {
        (writer.budget).spend(100 * (bundle.letters.len() + bundle.outputs.len()))?;
        let mut parts = Vec::new();
        if bundle.letters.len() < transducer.letters.len() {
            let letters = bundle.letters.iter();
            let letters: Vec<_> = letters
                .map(|&l| writer.add(Node::Predicate(l, Var::X)))
                .collect();
            parts.push(writer.any(letters));
        }
        if !matches!(self.outputs, Code::ByLetter(_)) {
            parts.push(self.output_in(writer, &bundle.outputs, Var::X));
        }
        Ok(writer.all(parts))
    }

    fn transitions(
        &self,
        writer: &mut Writer,
        transducer: &Transducer,
        state: StateId,
        span: Option<Span>,
    ) -> Result<(), Stop> {
        let leaving = transducer.nfa.leaving(state);
        let mut ways = Vec::new();
        for edge in leaving.chunk_by(|a, b| a.to == b.to) {
            for bundle in bundles(edge) {
                let same = writer.add(Node::SameValue);
                let profile = match bundle.same {
                    None => writer.add(Node::Const(true)),
                    Some(value) => writer.signed(same, value),
                };
                let parts = [
                    self.reads(writer, transducer, &bundle)?,
                    profile,
                    writer.is(&self.states, edge[0].to.index(), Var::Y),
                ];
                ways.push(writer.all(parts));
            }
        }
        let premises = [
            writer.add(Node::Successor(Var::X)),
            writer.is(&self.states, state.index(), Var::X),
        ];
        let some_way = writer.any(ways);
        writer.state(&premises, some_way, span);
        Ok(())
    }

    /// States that the last position's transition leads to one of these states.
    pub fn ending(
        &self,
        writer: &mut Writer,
        transducer: &Transducer,
        may_end: impl Fn(StateId) -> bool,
        span: Option<Span>,
    ) -> Result<(), Stop> {
        let nfa = &transducer.nfa;
        let mut ways = Vec::new();
        for state in nfa.state_ids() {
            let leaving = nfa.leaving(state).iter();
            for bundle in bundles(leaving.filter(|t| !t.label.same && may_end(t.to))) {
                let parts = [
                    writer.is(&self.states, state.index(), Var::X),
                    self.reads(writer, transducer, &bundle)?,
                ];
                ways.push(writer.all(parts));
            }
        }
        let last = writer.add(Node::Last(Var::X));
        let some_way = writer.any(ways);
        writer.state(&[last], some_way, span);
        Ok(())
    }

    /// States that an accepting state comes infinitely often.
    pub fn recurrence(&self, writer: &mut Writer, transducer: &Transducer, span: Option<Span>) {
        let nfa = &transducer.nfa;
        if nfa.accepting.iter().all(|&accepting| accepting) {
            return;
        }
        let set = declare_set(
            &mut writer.problem,
            "Accepting".into(),
            PredicateKind::InfiniteSet,
        );
        let member = writer.add(Node::Predicate(set, Var::X));
        let numbers = nfa
            .state_ids()
            .filter(|&s| nfa.accepts_in(s))
            .map(StateId::index);
        let accepts = (self.states).among(&mut writer.problem.formulas, numbers, Var::X);
        writer.state(&[member], accepts, span);
    }

    pub fn constraints(
        &self,
        writer: &mut Writer,
        constraints: &[Constraint],
        places: &Places,
    ) -> Result<(), Stop> {
        for (constraint, span) in grouped(constraints, places, writer.budget)? {
            (writer.budget).spend(100 * constraint.sides().concat().len())?;
            self.constraint(writer, &constraint, span);
        }
        Ok(())
    }

    fn constraint(&self, writer: &mut Writer, constraint: &Constraint, span: Option<Span>) {
        let [left, right] = constraint.sides();
        let here = self.output_in(writer, left, Var::X);
        let same = writer.add(Node::SameValue);
        match constraint {
            Constraint::Key(_) => {
                let there = self.output_in(writer, left, Var::Y);
                let equal = writer.add(Node::Equal);
                writer.state(&[here, there, same], equal, span);
            }
            Constraint::Inclusion(..) => {
                let there = self.output_in(writer, right, Var::Y);
                let witness = writer.all([same, there]);
                let exists = writer.add(Node::Exists(Var::Y, witness));
                writer.state(&[here], exists, span);
            }
            Constraint::Denial(..) => {
                let there = self.output_in(writer, right, Var::Y);
                let apart = writer.signed(same, false);
                writer.state(&[here, there], apart, span);
            }
        }
    }

    /// The run that the sets of a model spell out. It is for the run checker to say if it is one.
    pub fn run(&self, transducer: &Transducer, model: &Word) -> Option<Run> {
        let nfa = &transducer.nfa;
        let state_before = |slot| self.states.state(model, slot);
        let output = |slot| Some(OutputId(self.outputs.read(model, slot)? as u32));
        let outputs: Vec<_> = (0..model.len()).map(output).collect::<Option<_>>()?;
        let mut states: Vec<_> = (1..model.len()).map(state_before).collect::<Option<_>>()?;
        let last = model.len().checked_sub(1)?;
        states.push(if model.is_infinite() {
            state_before(model.loop_start())?
        } else {
            let label = Move {
                letter: model.letters[last],
                output: outputs[last],
                same: false,
            };
            let mut leaving = nfa.leaving(state_before(last)?).iter();
            leaving
                .find(|t| t.label == label && nfa.accepts_in(t.to))?
                .to
        });
        Some(Run { states, outputs })
    }
}
