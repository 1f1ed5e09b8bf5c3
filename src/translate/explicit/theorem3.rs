//! Theorems 3 and 6: a WDA or WBDA becomes a formula whose sets spell out a run.
//!
//! Unlike in the paper, a position carries the state in which it is read. A transition then speaks
//! of two neighbours and needs no nested quantifier. The last position's transition, whose profile
//! is never `same`, belongs to the statement on acceptance, so words of length 1 are covered too.
//!
//! There is a statement for each state and each constraint, so a core points into the automaton.

use super::code::{Code, declare_set};
use crate::automata::{
    Bundle, Constraint, Move, OutputId, Run, StateId, Transducer, WeakAutomaton, bundles,
};
use crate::budget::{Budget, Stop};
use crate::logic::{FormulaId, Node, PredicateKind, Problem, Span, Statement, Var, Words};
use crate::syntax::automaton::{Places, hull};
use crate::word::Word;

/// Past this, neighbouring constraints are joined, which undoes much of Lemma 1. The counting
/// procedure is exponential in the number of different sides.
const MOST_SEPARATE_CONSTRAINTS: usize = 12;

/// How the sets of the formula stand for a run.
#[derive(Clone, Debug)]
pub struct Encoding {
    states: Code,
    outputs: Code,
}

struct Writer<'a> {
    automaton: &'a WeakAutomaton,
    places: &'a Places,
    budget: &'a Budget,
    encoding: &'a Encoding,
    problem: Problem,
}

/// A problem whose models are the non-empty words that the automaton accepts. It declares the
/// automaton's letters first, and its statements have the spans in `places`.
pub fn to_formula(
    automaton: &WeakAutomaton,
    places: &Places,
    budget: &Budget,
) -> Result<(Problem, Encoding), Stop> {
    let transducer = &automaton.transducer;
    let mut problem = crate::automata::vocabulary(&transducer.letters, automaton.words);
    let encoding = Encoding {
        states: Code::declare(&mut problem, "State", &transducer.nfa.states),
        outputs: output_by_letter(transducer)
            .unwrap_or_else(|| Code::declare(&mut problem, "Out", &transducer.outputs)),
    };
    let mut writer = Writer {
        automaton,
        places,
        budget,
        encoding: &encoding,
        problem,
    };
    writer.start();
    for state in transducer.nfa.state_ids() {
        writer.transitions(state)?;
    }
    match automaton.words {
        Words::Finite => writer.ending()?,
        Words::Infinite => writer.recurrence(),
    }
    for (constraint, span) in grouped(automaton, places, budget)? {
        budget.spend(100 * constraint.sides().concat().len())?;
        writer.constraint(&constraint, span);
    }
    Ok((writer.problem, encoding))
}

fn output_by_letter(transducer: &Transducer) -> Option<Code> {
    let mut outputs = vec![None; transducer.letters.len()];
    let mut moves = transducer.nfa.transitions.iter().map(|t| t.label);
    let agrees =
        |m: Move| *outputs[m.letter.index()].get_or_insert(m.output.index()) == m.output.index();
    moves.all(agrees).then_some(Code::ByLetter(outputs))
}

fn grouped(
    automaton: &WeakAutomaton,
    places: &Places,
    budget: &Budget,
) -> Result<Vec<(Constraint, Option<Span>)>, Stop> {
    let many = automaton.constraints.len() > MOST_SEPARATE_CONSTRAINTS;
    let mut groups: Vec<(Constraint, Option<Span>)> = Vec::new();
    for (index, constraint) in automaton.constraints.iter().enumerate() {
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

impl Writer<'_> {
    fn add(&mut self, node: Node) -> FormulaId {
        self.problem.formulas.add(node)
    }

    fn all(&mut self, parts: impl IntoIterator<Item = FormulaId>) -> FormulaId {
        let formulas = &mut self.problem.formulas;
        let needed = parts
            .into_iter()
            .filter(|&part| formulas[part] != Node::Const(true));
        let needed: Vec<_> = needed.collect();
        formulas.and(needed)
    }

    fn state_is(&mut self, state: StateId, var: Var) -> FormulaId {
        self.encoding
            .states
            .is(&mut self.problem.formulas, state.index(), var)
    }

    fn output_in(&mut self, outputs: &[OutputId], var: Var) -> FormulaId {
        let numbers = outputs.iter().map(|output| output.index());
        self.encoding
            .outputs
            .among(&mut self.problem.formulas, numbers, var)
    }

    /// States that the premises imply the claim for every x, and every y if that occurs.
    fn state(&mut self, premises: &[FormulaId], claim: FormulaId, span: Option<Span>) {
        if self.problem.formulas[claim] == Node::Const(true) {
            return;
        }
        let premise = self.all(premises.iter().copied());
        let mut formula = match self.problem.formulas[premise] {
            Node::Const(true) => claim,
            _ => self.add(Node::Implies(premise, claim)),
        };
        if self.problem.formulas.is_free(Var::Y, formula) {
            formula = self.add(Node::Forall(Var::Y, formula));
        }
        let formula = self.add(Node::Forall(Var::X, formula));
        self.problem.statements.push(Statement { formula, span });
    }

    fn start(&mut self) {
        let Encoding { states, outputs } = self.encoding;
        for (code, span) in [(states, self.places.states), (outputs, self.places.outputs)] {
            if let Some(exclusive) = code.exclusive(&mut self.problem.formulas) {
                self.state(&[], exclusive, span);
            }
        }
        let first = self.add(Node::First(Var::X));
        let initial = self.state_is(self.automaton.transducer.nfa.initial, Var::X);
        self.state(&[first], initial, self.places.initial);
    }

    /// That x has a letter and an output of the bundle.
    fn reads(&mut self, bundle: &Bundle) -> Result<FormulaId, Stop> {
        self.budget
            .spend(100 * (bundle.letters.len() + bundle.outputs.len()))?;
        let mut parts = Vec::new();
        if bundle.letters.len() < self.automaton.transducer.letters.len() {
            let letters = bundle.letters.iter();
            let letters: Vec<_> = letters
                .map(|&l| self.add(Node::Predicate(l, Var::X)))
                .collect();
            parts.push(self.problem.formulas.or(letters));
        }
        if !matches!(self.encoding.outputs, Code::ByLetter(_)) {
            parts.push(self.output_in(&bundle.outputs, Var::X));
        }
        Ok(self.all(parts))
    }

    fn transitions(&mut self, state: StateId) -> Result<(), Stop> {
        let leaving = self.automaton.transducer.nfa.leaving(state);
        let mut ways = Vec::new();
        for edge in leaving.chunk_by(|a, b| a.to == b.to) {
            for bundle in bundles(edge) {
                let same = self.add(Node::SameValue);
                let profile = match bundle.same {
                    None => self.add(Node::Const(true)),
                    Some(true) => same,
                    Some(false) => self.problem.formulas.not(same),
                };
                let parts = [
                    self.reads(&bundle)?,
                    profile,
                    self.state_is(edge[0].to, Var::Y),
                ];
                ways.push(self.all(parts));
            }
        }
        let premises = [
            self.add(Node::Successor(Var::X)),
            self.state_is(state, Var::X),
        ];
        let some_way = self.problem.formulas.or(ways);
        let span = self.places.transitions.get(state.index()).copied();
        self.state(&premises, some_way, span);
        Ok(())
    }

    fn ending(&mut self) -> Result<(), Stop> {
        let nfa = &self.automaton.transducer.nfa;
        let mut ways = Vec::new();
        for state in nfa.state_ids() {
            let leaving = nfa.leaving(state).iter();
            for bundle in bundles(leaving.filter(|t| !t.label.same && nfa.accepts_in(t.to))) {
                let parts = [self.state_is(state, Var::X), self.reads(&bundle)?];
                ways.push(self.all(parts));
            }
        }
        let last = self.add(Node::Last(Var::X));
        let some_way = self.problem.formulas.or(ways);
        self.state(&[last], some_way, self.places.accepting);
        Ok(())
    }

    fn recurrence(&mut self) {
        let nfa = &self.automaton.transducer.nfa;
        if nfa.accepting.iter().all(|&accepting| accepting) {
            return;
        }
        let set = declare_set(
            &mut self.problem,
            "Accepting".into(),
            PredicateKind::InfiniteSet,
        );
        let member = self.add(Node::Predicate(set, Var::X));
        let numbers = nfa
            .state_ids()
            .filter(|&s| nfa.accepts_in(s))
            .map(StateId::index);
        let accepts = self
            .encoding
            .states
            .among(&mut self.problem.formulas, numbers, Var::X);
        self.state(&[member], accepts, self.places.accepting);
    }

    fn constraint(&mut self, constraint: &Constraint, span: Option<Span>) {
        let [left, right] = constraint.sides();
        let (here, same) = (self.output_in(left, Var::X), self.add(Node::SameValue));
        match constraint {
            Constraint::Key(_) => {
                let (there, equal) = (self.output_in(left, Var::Y), self.add(Node::Equal));
                self.state(&[here, there, same], equal, span);
            }
            Constraint::Inclusion(..) => {
                let there = self.output_in(right, Var::Y);
                let witness = self.all([same, there]);
                let exists = self.add(Node::Exists(Var::Y, witness));
                self.state(&[here], exists, span);
            }
            Constraint::Denial(..) => {
                let (there, apart) = (self.output_in(right, Var::Y), self.add(Node::Not(same)));
                self.state(&[here, there], apart, span);
            }
        }
    }
}

impl Encoding {
    /// The run that the sets of a model spell out. It is for the run checker to say if it is one.
    pub fn run(&self, automaton: &WeakAutomaton, model: &Word) -> Option<Run> {
        let nfa = &automaton.transducer.nfa;
        let state_before = |slot| Some(StateId(self.states.read(model, slot)? as u32));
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
