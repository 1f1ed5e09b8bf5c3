use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::base::budget::Budget;
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{FormulaId, Formulas, Node, PredicateKind, Problem, Statement, Words};
use crate::model::word::testing::{Shape, Style, planted_problem, random_lasso, random_problem};
use crate::model::word::{Evaluation, Word, evaluate};

/// The semantics, with each quantifier cut off so far beyond the other variable that nothing new
/// can happen on lassos whose steps are at most 3 and whose data are small.
struct Unrolled<'a> {
    formulas: &'a Formulas,
    word: &'a Word,
    known: FxHashMap<(FormulaId, usize), bool>,
}

impl Unrolled<'_> {
    fn slot_and_value(&self, position: usize) -> (usize, u64) {
        let (start, period) = (self.word.loop_start(), self.word.steps.len());
        let round = position.saturating_sub(start) / period;
        let slot = position - round * period;
        let value = self.word.data[slot] + self.word.step(slot) * round as u64;
        (slot, value)
    }

    fn holds(&mut self, formula: FormulaId, at: [usize; 2]) -> bool {
        let formulas = self.formulas;
        match formulas[formula] {
            Node::Scan(_) => unreachable!("the hunt has the naive reading of scans"),
            Node::Const(value) => value,
            Node::Predicate(p, var) => self.word.holds(p, self.slot_and_value(at[var as usize]).0),
            Node::First(var) => at[var as usize] == 0,
            Node::Last(_) => false,
            Node::Equal => at[0] == at[1],
            Node::SameValue => self.slot_and_value(at[0]).1 == self.slot_and_value(at[1]).1,
            Node::Successor(var) => at[var as usize] + 1 == at[var.other() as usize],
            Node::Before(var) => at[var as usize] < at[var.other() as usize],
            Node::ClassNext(var) => {
                let (from, to) = (at[var as usize], at[var.other() as usize]);
                let is_mate = |p| self.slot_and_value(p).1 == self.slot_and_value(from).1;
                from < to && is_mate(to) && !(from + 1..to).any(is_mate)
            }
            Node::Far => at[0].abs_diff(at[1]) >= 2,
            Node::Not(a) => !self.holds(a, at),
            Node::And(ref parts) => parts.iter().all(|&part| self.holds(part, at)),
            Node::Or(ref parts) => parts.iter().any(|&part| self.holds(part, at)),
            Node::Implies(a, b) => !self.holds(a, at) || self.holds(b, at),
            Node::Iff(a, b) => self.holds(a, at) == self.holds(b, at),
            Node::Exists(var, body) | Node::Forall(var, body) => {
                let exists = matches!(formulas[formula], Node::Exists(..));
                let other = at[var.other() as usize] * usize::from(!formulas.is_closed(formula));
                if let Some(&value) = self.known.get(&(formula, other)) {
                    return value;
                }
                let mut at = [other; 2];
                let value = (0..3 * other + 40 * self.word.len()).any(|position| {
                    at[var as usize] = position;
                    self.holds(body, at) == exists
                }) == exists;
                self.known.insert((formula, other), value);
                value
            }
        }
    }
}

fn holds_unrolled(problem: &Problem, word: &Word) -> bool {
    let mut unrolled = Unrolled {
        formulas: &problem.formulas,
        word,
        known: FxHashMap::default(),
    };
    let mut statements = problem.statements.iter();
    statements.all(|statement| unrolled.holds(statement.formula, [0, 0]))
}

fn evaluation(problem: &Problem, word: &Word) -> Evaluation {
    evaluate(problem, word, &Budget::unlimited()).unwrap()
}

fn shape(statements: usize) -> Shape {
    Shape {
        style: Style::Mixed,
        words: Words::Infinite,
        order: true,
        statements,
        ..Shape::default()
    }
}

/// Over the letters a and b: every a has a witness that satisfies the matrix.
fn every_a_has(matrix: impl FnOnce(&mut Problem) -> FormulaId) -> Problem {
    let mut problem = random_problem(&mut Rng::with_seed(0), &shape(0));
    let matrix = matrix(&mut problem);
    let a = problem.letters().next().unwrap();
    let formulas = &mut problem.formulas;
    let (a, witnessed) = (Node::Predicate(a, X), Node::Exists(Y, matrix));
    let body = Node::Implies(formulas.add(a), formulas.add(witnessed));
    let body = formulas.add(body);
    let formula = formulas.add(Node::Forall(X, body));
    let span = None;
    problem.statements.push(Statement { formula, span });
    problem
}

/// Every a has a b with its value that stands in this relation to it.
fn answered(relation: Node) -> Problem {
    every_a_has(|problem| {
        let b = Node::Predicate(problem.letters().nth(1).unwrap(), Y);
        let parts = [b, Node::SameValue, relation].map(|node| problem.formulas.add(node));
        problem.formulas.and(parts)
    })
}

fn looping(slots: impl IntoIterator<Item = (char, u64, u64)>) -> Word {
    let mut declarations = Problem::default();
    let letters = ["a", "b"].map(|name| declarations.declare(name, PredicateKind::Letter));
    let mut word = Word::default();
    for (letter, data, step) in slots {
        word.push(letters[usize::from(letter == 'b')], data);
        word.steps.push(step);
    }
    word
}

fn broken_at(position: u128) -> Evaluation {
    Evaluation::Broken {
        statement: 0,
        positions: vec![position],
    }
}

#[test]
fn agrees_with_the_semantics_on_random_lassos() {
    let mut models = 0;
    for seed in 0..2500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng, &shape(1));
        let (prefix, period) = (rng.usize(..3), rng.usize(1..=3));
        let word = random_lasso(rng, &problem, prefix, period);
        let is_model = evaluation(&problem, &word) == Evaluation::Model;
        assert_eq!(is_model, holds_unrolled(&problem, &word), "seed {seed}");
        models += usize::from(is_model);
    }
    assert!((600..1900).contains(&models), "{models}");
}

#[test]
fn finds_the_first_position_without_a_mate_in_crowded_loops() {
    let relations = [Node::Far, Node::Before(X), Node::Before(Y)].map(answered);
    for seed in 0..900 {
        let rng = &mut Rng::with_seed(seed);
        let steps = [rng.u64(..4), rng.u64(1..4), 1];
        let slot = |_| {
            let letter = if rng.u8(..4) == 0 { 'a' } else { 'b' };
            (letter, rng.u64(..6), steps[rng.usize(..3)])
        };
        let word = looping((0..2 + seed % 13).map(slot));
        let problem = &relations[seed as usize % 3];
        let Node::Forall(_, body) = problem.formulas[problem.statements[0].formula] else {
            unreachable!()
        };
        let mut unrolled = Unrolled {
            formulas: &problem.formulas,
            word: &word,
            known: FxHashMap::default(),
        };
        let first = (0..20 * word.len()).find(|&position| !unrolled.holds(body, [position, 0]));
        let expected = first.map_or(Evaluation::Model, |position| broken_at(position as u128));
        assert_eq!(evaluation(problem, &word), expected, "seed {seed}");
    }
}

#[test]
fn unrolling_the_loop_and_scaling_the_values_change_nothing() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let depth = 5;
        let problem = random_problem(rng, &Shape { depth, ..shape(2) });
        let period = rng.usize(1..8);
        let word = random_lasso(rng, &problem, 2, period);
        let (scale, shift, times) = (rng.u64(1..1 << 40), rng.u64(..1 << 60), rng.u64(1..5));
        let mut same = Word::default();
        let rounds = (0..=times).flat_map(|round| (2..word.len()).map(move |slot| (slot, round)));
        for (slot, round) in [(0, 0), (1, 0)].into_iter().chain(rounds) {
            let value = word.data[slot] + round * word.step(slot);
            same.push(word.letters[slot], shift + scale * value);
            if round > 0 {
                same.steps.push(scale * times * word.step(slot));
            }
        }
        let (expected, found) = (evaluation(&problem, &word), evaluation(&problem, &same));
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn rejects_damaged_models() {
    let mut rejected = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let (problem, mut word) = planted_problem(rng, &shape(10), 3);
        word.steps[0] = (word.steps[0] + 1) % 4;
        word.letters[rng.usize(..3)].0 ^= 1;
        let is_model = evaluation(&problem, &word) == Evaluation::Model;
        assert_eq!(is_model, holds_unrolled(&problem, &word), "seed {seed}");
        rejected += usize::from(!is_model);
    }
    assert!(rejected > 50, "{rejected}");
}

#[test]
fn sees_a_failure_in_a_distant_round() {
    const LATE: u64 = 1_000_000_000_000_000_000;
    let overtaken = looping([('a', LATE, 1), ('b', 0, 1), ('b', 0, 2)]);
    assert_eq!(
        evaluation(&answered(Node::Far), &overtaken),
        Evaluation::Model
    );
    // Until round LATE, a's value is one that the faster b's have yet to reach.
    let outrun = looping([('a', 2 * LATE, 2), ('b', 0, 4), ('b', 2, 4)]);
    let later = answered(Node::Before(X));
    assert_eq!(
        evaluation(&later, &outrun),
        broken_at(3 * (LATE as u128 + 1))
    );
}

#[test]
fn work_is_near_linear_in_a_long_loop() {
    const SLOTS: u64 = 5000;
    let requests = (0..SLOTS).map(|n| ('a', n, SLOTS));
    let one_reply = looping(requests.chain([('b', 0, 1), ('b', 0, 1), ('b', 0, 1)]));
    let shifted = looping((0..SLOTS).flat_map(|n| [('a', n + 3, 1), ('b', n, 1)]));
    let slow = looping((0..SLOTS).map(|n| ('b', n, SLOTS)).chain([('a', SLOTS, 1)]));
    for word in [one_reply, shifted, slow] {
        let budget = Budget::unlimited().with_work_limit(4000 * SLOTS);
        let problem = answered(Node::Far);
        assert!(evaluate(&problem, &word, &budget).is_ok());
    }
}
