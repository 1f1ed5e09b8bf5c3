use fastrand::Rng;

use super::testing::*;
use super::{Evaluation, Flaw, Word, evaluate};
use crate::base::budget::Budget;
use crate::model::logic::{Node, PredicateId, PredicateKind, Problem, Words};

fn evaluation(problem: &Problem, word: &Word) -> Evaluation {
    evaluate(problem, word, &Budget::unlimited()).unwrap()
}

fn shape(seed: u64) -> Shape {
    Shape {
        style: Style::Mixed,
        sets: [0, 1, 3, 20][seed as usize % 4],
        order: true,
        statements: 1,
        depth: 2 + seed as usize % 3,
        ..Shape::default()
    }
}

#[test]
fn agrees_with_the_semantics_on_random_words() {
    let mut models = 0;
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng, &shape(seed));
        let long = (seed % 15 == 0).then(|| [63, 64, 65, 129][rng.usize(..4)]);
        for length in [1, 2, 3, 4, 6, 9].into_iter().chain(long) {
            let mut word = random_word(rng, &problem, length);
            if rng.bool() {
                word.data.iter_mut().for_each(|value| *value = !*value);
            }
            let is_model = evaluation(&problem, &word) == Evaluation::Model;
            assert_eq!(is_model, is_model_naively(&problem, &word), "seed {seed}");
            models += usize::from(is_model);
        }
    }
    assert!((10_000..26_000).contains(&models), "{models}");
}

#[test]
fn agrees_with_the_semantics_on_all_short_words() {
    for seed in 0..40 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape(4 * seed + 1));
        let words = all_words(&problem, 3);
        assert_eq!(words.len(), 2 + 4 * 2 + 8 * 5);
        for word in words.iter().flat_map(|word| with_all_sets(&problem, word)) {
            let is_model = evaluation(&problem, &word) == Evaluation::Model;
            assert_eq!(is_model, is_model_naively(&problem, &word), "seed {seed}");
        }
    }
}

#[test]
fn blames_the_first_counterexample() {
    let mut pairs = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng, &shape(seed));
        let word = random_word(rng, &problem, 6);
        let Evaluation::Broken { positions, .. } = evaluation(&problem, &word) else {
            continue;
        };
        let formulas = &problem.formulas;
        let (mut formula, mut at) = (problem.statements[0].formula, [0, 0]);
        let mut expected = Vec::new();
        while let Node::Forall(var, body) = formulas[formula] {
            at[var as usize] = 0;
            while holds_naively(formulas, body, &word, at) {
                at[var as usize] += 1;
            }
            let position = at[var as usize] as u128;
            if formulas.is_free(var, body) && !expected.contains(&position) {
                expected.push(position);
            }
            formula = body;
        }
        assert!(positions.starts_with(&expected), "seed {seed}");
        pairs += usize::from(expected.len() == 2);
    }
    assert!(pairs > 100);
}

#[test]
fn rejects_damaged_models() {
    let shape = Shape {
        statements: 12,
        ..shape(1)
    };
    let mut rejected = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (problem, mut word) = planted_problem(rng, &shape, 5);
        assert!(is_model_naively(&problem, &word));
        word.data[rng.usize(..5)] = 9;
        word.letters[rng.usize(..5)].0 ^= 1;
        let is_model = evaluation(&problem, &word) == Evaluation::Model;
        assert_eq!(is_model, is_model_naively(&problem, &word), "seed {seed}");
        rejected += usize::from(!is_model);
    }
    assert!(rejected > 100);
}

#[test]
fn rejects_words_of_the_wrong_shape() {
    let mut problem = Problem::default();
    let letter = problem.declare("a", PredicateKind::Letter);
    let set = problem.declare("P", PredicateKind::InfiniteSet);
    let flaw = |problem: &Problem, change: &dyn Fn(&mut Word)| {
        let mut word = Word::default();
        word.push(letter, 0);
        word.push(letter, 0);
        word.steps.push(1);
        change(&mut word);
        match evaluation(problem, &word) {
            Evaluation::Flawed(flaw) => flaw,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(flaw(&problem, &|_| ()), Flaw::ShouldBe(Words::Finite));
    problem.words = Words::Infinite;
    let flaw = |change: &dyn Fn(&mut Word)| flaw(&problem, change);
    assert_eq!(flaw(&|w| w.steps.clear()), Flaw::ShouldBe(Words::Infinite));
    assert_eq!(flaw(&|w| w.insert(set, 0)), Flaw::FiniteSet(set));
    assert_eq!(flaw(&|w| *w = Word::default()), Flaw::Empty);
    assert_eq!(flaw(&|w| w.letters[0] = set), Flaw::Malformed);
    assert_eq!(flaw(&|w| w.letters[0] = PredicateId(7)), Flaw::Malformed);
    assert_eq!(flaw(&|w| w.insert(letter, 0)), Flaw::Malformed);
    assert_eq!(flaw(&|w| w.data.clear()), Flaw::Malformed);
    assert_eq!(flaw(&|w| w.steps = vec![0; 3]), Flaw::Malformed);
}

#[test]
fn a_long_word_is_blamed_on_its_first_false_statement() {
    for (truths, expected) in [
        ("TTTT", None),
        ("TTTF", Some(3)),
        ("TTFF", Some(2)),
        ("TFFT", Some(1)),
    ] {
        let statement = |truth| {
            if truth == 'T' {
                "forall x. a(x);"
            } else {
                "exists x. b(x);"
            }
        };
        let statements = String::from_iter(truths.chars().map(statement));
        let problem = crate::syntax::parse(&format!("alphabet a, b; {statements}")).unwrap();
        let (letter, mut word) = (problem.letters().next().unwrap(), Word::default());
        (0..1 << 18).for_each(|value| word.push(letter, value));
        let blamed = match evaluation(&problem, &word) {
            Evaluation::Broken { statement, .. } => Some(statement),
            _ => None,
        };
        assert_eq!(blamed, expected);
    }
}
