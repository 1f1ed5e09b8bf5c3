//! The questions against brute force.

use fastrand::Rng;

use super::distinct::DistinctWords;
use super::*;
use crate::model::logic::{PredicateId, Words};
use crate::model::word::testing::{
    Shape, Style, all_words, is_model_naively, planted_problem, random_lasso, random_problem,
    random_word, with_all_sets,
};
use crate::solve::Options;

fn shape(seed: u64, statements: usize) -> Shape {
    Shape {
        style: [Style::Nested, Style::Schema, Style::Mixed][seed as usize % 3],
        sets: seed as usize % 2,
        statements,
        ..Shape::default()
    }
}

fn is_member(problem: &Problem, word: &Word) -> bool {
    with_all_sets(problem, word).any(|word| is_model_naively(problem, &word))
}

fn within(max_length: usize) -> Options {
    Options {
        max_length: Some(max_length),
        ..Options::default()
    }
}

fn open_membership(problem: &Problem, word: &Word) -> Membership {
    membership(problem, word, Sets::Open, &Budget::unlimited()).unwrap()
}

#[test]
fn a_word_is_a_member_exactly_when_some_sets_fit() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            sets: 2,
            order: seed % 4 == 0,
            ..shape(seed, 2)
        };
        let problem = random_problem(rng, &shape);
        let word = random_word(rng, &problem, 1 + seed as usize % 4);
        let blamed = match open_membership(&problem, &word) {
            Membership::Model(model) => {
                assert_eq!((&model.letters, &model.data), (&word.letters, &word.data));
                assert!(is_model_naively(&problem, &model), "seed {seed}");
                continue;
            }
            Membership::Broken { statement, .. } => vec![statement],
            Membership::NoSets { statements, .. } => statements,
            other => panic!("seed {seed}: {other:?}"),
        };
        assert!(
            !is_member(&problem.with_statements(&blamed), &word),
            "seed {seed}"
        );
    }
}

#[test]
fn lassos_are_never_wrongly_rejected_and_seldom_unknown() {
    let mut unknown = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            words: Words::Infinite,
            sets: 1,
            ..shape(seed, 2)
        };
        let (problem, planted) = planted_problem(rng, &shape, 1 + seed as usize % 4);
        let found = open_membership(&problem, &planted);
        assert!(
            matches!(found, Membership::Model(_) | Membership::Unknown),
            "seed {seed}"
        );
        let other = open_membership(&problem, &random_lasso(rng, &problem, 1, 2));
        unknown += usize::from(found == Membership::Unknown);
        unknown += usize::from(other == Membership::Unknown);
    }
    assert!(unknown < 10, "{unknown}");
}

#[test]
fn every_model_is_listed_once() {
    for seed in 0..60 {
        let (problem, first) = planted_problem(&mut Rng::with_seed(seed), &shape(seed, 4), 3);
        let (mut seen, mut count) = (DistinctWords::default(), 1);
        seen.insert(&first);
        let budget = Budget::unlimited();
        let remainder = more_models(&problem, &first, 1000, &within(4), &budget, |word| {
            assert!(
                is_model_naively(&problem, &word) && seen.insert(&word),
                "seed {seed}"
            );
            count += 1;
        });
        let longest = if remainder.unwrap() == Remainder::Empty {
            5
        } else {
            4
        };
        let words = all_words(&problem, longest);
        let expected = words.iter().filter(|word| is_member(&problem, word));
        assert_eq!(count, expected.count(), "seed {seed}");
    }
}

#[test]
fn lassos_are_told_apart_by_their_equalities_alone() {
    let lasso = |data: &[u64], steps: &[u64]| Word {
        letters: vec![PredicateId(0); data.len()],
        data: data.to_vec(),
        steps: steps.to_vec(),
        sets: Vec::new(),
    };
    let mut seen = DistinctWords::default();
    assert!(seen.insert(&lasso(&[1], &[1])));
    assert!(!seen.insert(&lasso(&[0, 7, 8], &[2, 2])));
    assert!(seen.insert(&lasso(&[1, 2], &[0, 0])));
    assert!(!seen.insert(&lasso(&[5, 3, 5], &[0, 0])));
    assert!(seen.insert(&lasso(&[1, 1], &[1])));
}

#[test]
fn counterexamples_are_real_and_shortest() {
    let (mut holding, mut failing) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (first, _) = planted_problem(rng, &shape(seed / 2, 2), 3);
        let (second, _) = planted_problem(rng, &shape(seed, 1), 3);
        let both_ways = seed % 5 == 0;
        let relation = match both_ways {
            true => Relation::Equivalent((&first).into(), (&second).into()),
            false => Relation::Implies((&first).into(), (&second).into()),
        };
        let separates = |word: &Word| match (is_member(&first, word), is_member(&second, word)) {
            (true, false) => Some(1),
            (false, true) if both_ways => Some(0),
            _ => None,
        };
        let words = all_words(&first, 4);
        let expected = words.iter().find(|word| separates(word).is_some());
        match compare(relation, &within(4), &Budget::unlimited()).unwrap() {
            Comparison::Fails(found) => {
                assert_eq!(
                    separates(&found.word),
                    Some(found.rejected_by),
                    "seed {seed}"
                );
                assert_eq!(
                    expected.map(Word::len),
                    Some(found.word.len()),
                    "seed {seed}"
                );
                assert!(found.shortest, "seed {seed}");
                failing += 1;
            }
            other => {
                assert_eq!(expected, None, "seed {seed}");
                holding += usize::from(matches!(other, Comparison::Holds));
            }
        }
    }
    assert!(holding > 20 && failing > 100, "{holding} {failing}");
}
