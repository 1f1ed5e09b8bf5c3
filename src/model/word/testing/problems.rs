//! Random problems that use every relation in both polarities.

use fastrand::Rng;

use super::{random_lasso, random_word};
use crate::base::budget::Budget;
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{
    FormulaId, Formulas, Node, PredicateId, PredicateKind, Problem, Statement, Var, Words,
};
use crate::model::word::{Evaluation, Word, evaluate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Any connectives and quantifiers.
    Nested,
    /// Sparse successor rules, keys, inclusions and denials.
    Schema,
    /// Each statement in one of the other styles.
    Mixed,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub style: Style,
    pub letters: usize,
    /// On infinite words, each is an infinite set by the toss of a coin.
    pub sets: usize,
    pub words: Words,
    /// Whether `<` may occur.
    pub order: bool,
    pub statements: usize,
    /// How deep a nested statement goes below its outermost quantifier.
    pub depth: usize,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            style: Style::Nested,
            letters: 2,
            sets: 0,
            words: Words::Finite,
            order: false,
            statements: 3,
            depth: 3,
        }
    }
}

pub fn random_problem(rng: &mut Rng, shape: &Shape) -> Problem {
    let mut generator = Generator::new(rng, shape);
    for _ in 0..shape.statements {
        let statement = generator.statement();
        generator.problem.statements.push(statement);
    }
    generator.problem
}

/// A random word or lasso of so many slots, and a problem of which it is a model.
pub fn planted_problem(rng: &mut Rng, shape: &Shape, slots: usize) -> (Problem, Word) {
    let mut generator = Generator::new(rng, shape);
    let word = match shape.words {
        Words::Finite => random_word(generator.rng, &generator.problem, slots),
        Words::Infinite => {
            let prefix = generator.rng.usize(..slots);
            random_lasso(generator.rng, &generator.problem, prefix, slots - prefix)
        }
    };
    let (mut kept, budget) = (Vec::new(), Budget::unlimited());
    while kept.len() < shape.statements {
        generator.problem.statements = vec![generator.statement()];
        if evaluate(&generator.problem, &word, &budget) == Ok(Evaluation::Model) {
            kept.append(&mut generator.problem.statements);
        }
    }
    // Drop the formulas of the rejected statements.
    let mut problem = generator.problem;
    let all = std::mem::take(&mut problem.formulas);
    for statement in &mut kept {
        statement.formula = copy(&all, statement.formula, &mut problem.formulas);
    }
    problem.statements = kept;
    (problem, word)
}

fn copy(from: &Formulas, formula: FormulaId, to: &mut Formulas) -> FormulaId {
    let node = from[formula].map_parts(|part| copy(from, part, to));
    to.add(node)
}

struct Generator<'a> {
    rng: &'a mut Rng,
    shape: &'a Shape,
    problem: Problem,
}

impl<'a> Generator<'a> {
    fn new(rng: &'a mut Rng, shape: &'a Shape) -> Self {
        let mut problem = Problem {
            words: shape.words,
            ..Problem::default()
        };
        let name = |first: u8, index: usize| match index {
            0..8 => char::from(first + index as u8).to_string(),
            _ => format!("{}{index}", char::from(first)),
        };
        for index in 0..shape.letters.max(1) {
            problem.declare(name(b'a', index), PredicateKind::Letter);
        }
        for index in 0..shape.sets {
            let kind = match shape.words == Words::Infinite && rng.bool() {
                true => PredicateKind::InfiniteSet,
                false => PredicateKind::Set,
            };
            problem.declare(name(b'P', index), kind);
        }
        Self {
            rng,
            shape,
            problem,
        }
    }

    fn add(&mut self, node: Node) -> FormulaId {
        self.problem.formulas.add(node)
    }

    fn var(&mut self) -> Var {
        if self.rng.bool() { X } else { Y }
    }

    fn negated_one_time_in(&mut self, times: u8, formula: FormulaId) -> FormulaId {
        match self.rng.u8(..times) {
            0 => self.add(Node::Not(formula)),
            _ => formula,
        }
    }

    fn predicate(&mut self, var: Var) -> FormulaId {
        let index = self.rng.u32(..self.problem.predicates.len() as u32);
        self.add(Node::Predicate(PredicateId(index), var))
    }

    fn statement(&mut self) -> Statement {
        let style = self.shape.style;
        let formula = if style == Style::Schema || style == Style::Mixed && self.rng.bool() {
            self.rule()
        } else if self.rng.u8(..8) == 0 {
            self.connective(self.shape.depth, &[])
        } else {
            self.quantified(self.shape.depth, &[])
        };
        Statement {
            formula,
            span: None,
        }
    }

    fn formula(&mut self, depth: usize, bound: &[Var]) -> FormulaId {
        let quantifiers = if bound.len() == 2 { 2 } else { 6 };
        let formula = match self.rng.u8(..10) {
            _ if bound.is_empty() => self.quantified(depth.saturating_sub(1), bound),
            _ if depth == 0 => self.atom(bound),
            roll if roll < quantifiers => self.quantified(depth - 1, bound),
            9 => self.atom(bound),
            _ => self.connective(depth - 1, bound),
        };
        self.negated_one_time_in(3, formula)
    }

    fn quantified(&mut self, depth: usize, bound: &[Var]) -> FormulaId {
        let var = match *bound {
            [only] if self.rng.u8(..10) > 0 => only.other(),
            _ => self.var(),
        };
        let body = match bound.contains(&var.other()) {
            true if depth > 0 => self.connective(depth - 1, &[X, Y]),
            true => self.formula(0, &[X, Y]),
            false => self.formula(depth, &[var]),
        };
        let exists = self.rng.u8(..6) < if bound.is_empty() { 2 } else { 3 };
        self.add(match exists {
            true => Node::Exists(var, body),
            false => Node::Forall(var, body),
        })
    }

    fn connective(&mut self, depth: usize, bound: &[Var]) -> FormulaId {
        let (a, b) = (self.formula(depth, bound), self.formula(depth, bound));
        let mut parts = vec![a, b];
        if self.rng.u8(..3) == 0 {
            parts.push(self.formula(0, bound));
        }
        let node = match self.rng.u8(..8) {
            0..3 => Node::And(parts.into()),
            3..5 => Node::Or(parts.into()),
            5..7 => Node::Implies(a, b),
            _ => Node::Iff(a, b),
        };
        self.add(node)
    }

    fn atom(&mut self, bound: &[Var]) -> FormulaId {
        if bound.len() == 2 && self.rng.bool() {
            return self.relation();
        }
        let var = bound[self.rng.usize(..bound.len())];
        let node = match self.rng.u8(..30) {
            0 => Node::Const(self.rng.bool()),
            1..4 => Node::First(var),
            4..7 => Node::Last(var),
            _ => return self.predicate(var),
        };
        self.add(node)
    }

    fn relation(&mut self) -> FormulaId {
        let node = match self.rng.u8(..if self.shape.order { 12 } else { 8 }) {
            0..4 => Node::SameValue,
            4 => Node::Equal,
            5 => Node::Far,
            6..8 => Node::Successor(self.var()),
            8..10 => Node::Before(self.var()),
            _ => Node::ClassNext(self.var()),
        };
        self.add(node)
    }

    fn rule(&mut self) -> FormulaId {
        let (a, b, c) = (self.predicate(X), self.predicate(Y), self.predicate(Y));
        let a_of_y = match self.problem.formulas[a] {
            Node::Predicate(predicate, _) => self.add(Node::Predicate(predicate, Y)),
            _ => b,
        };
        let (same, equal) = (self.add(Node::SameValue), self.add(Node::Equal));
        let (next, never) = (self.add(Node::Successor(X)), self.add(Node::Const(false)));
        let (premises, conclusion) = match self.rng.u8(..16) {
            0 => return self.add(Node::Exists(X, a)),
            1 => (vec![self.add(Node::First(X))], a),
            2 => (vec![self.add(Node::Last(X))], a),
            3..6 => (vec![next, a], b),
            6 => (vec![next, a], self.add(Node::Or([b, c].into()))),
            7 => (vec![next, a], self.negated_one_time_in(2, same)),
            8..10 => (vec![a, a_of_y, same], equal),
            10 => (vec![a, b, self.negated_one_time_in(3, same)], never),
            11 => (vec![a, b, self.relation()], self.relation()),
            roll => {
                let mut witness = vec![b, self.negated_one_time_in(6, same)];
                if roll == 12 {
                    let relation = self.relation();
                    witness.push(self.negated_one_time_in(2, relation));
                }
                let witness = self.problem.formulas.and(witness);
                (vec![a], self.add(Node::Exists(Y, witness)))
            }
        };
        let premise = self.problem.formulas.and(premises);
        let mut rule = self.add(Node::Implies(premise, conclusion));
        if self.problem.formulas.is_free(Y, rule) {
            rule = self.add(Node::Forall(Y, rule));
        }
        self.add(Node::Forall(X, rule))
    }
}
