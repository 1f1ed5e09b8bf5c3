//! The bounded search against brute force and planted models, and its proofs against damage.

use fastrand::Rng;

use super::*;
use crate::base::budget::Budget;
use crate::model::logic::{Problem, Words};
use crate::model::wda::Wda;
use crate::model::word::testing::{
    Shape, Style, all_words, is_model_naively, planted_problem, random_problem, with_all_sets,
};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::translate::to_wda;

pub fn shape(seed: u64, words: Words) -> Shape {
    Shape {
        style: [Style::Nested, Style::Schema, Style::Mixed][seed as usize % 3],
        sets: seed as usize % 2,
        order: seed.is_multiple_of(5),
        words,
        ..Shape::default()
    }
}

pub fn is_model(problem: &Problem, word: &Word) -> bool {
    evaluate(problem, word, &Budget::unlimited()) == Ok(Evaluation::Model)
}

pub fn translated(problem: &Problem) -> Wda {
    to_wda(problem, &Budget::unlimited()).unwrap()
}

fn found(wda: &Wda, max_length: usize) -> Found {
    run(wda, 0, Some(max_length), &Budget::unlimited(), &|_| ()).unwrap()
}

#[test]
fn finds_a_shortest_model_exactly_when_brute_force_does() {
    for seed in 0..400 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape(seed, Words::Finite));
        let has_sets = |word: &&Word| {
            with_all_sets(&problem, word).any(|word| is_model_naively(&problem, &word))
        };
        let expected = all_words(&problem, 4).iter().find(has_sets).map(Word::len);
        match found(&translated(&problem), 4) {
            Found::Model { word, shortest } => {
                assert!(shortest && is_model_naively(&problem, &word), "seed {seed}");
                assert_eq!(Some(word.len()), expected, "seed {seed}");
            }
            _ => assert_eq!(expected, None, "seed {seed}"),
        }
    }
}

#[test]
fn a_jump_finds_a_planted_model() {
    for seed in 0..100 {
        let shape = Shape {
            statements: 8,
            ..shape(seed, Words::Finite)
        };
        let (problem, planted) = planted_problem(&mut Rng::with_seed(seed), &shape, 9);
        let mut search = Search::beyond(&translated(&problem), 0, &Budget::unlimited()).unwrap();
        let Ok(Reach::Model(word)) = search.up_to(planted.len()) else {
            panic!("seed {seed}");
        };
        assert!(is_model_naively(&problem, &word), "seed {seed}");
    }
}

#[test]
fn lassos_are_models_and_planted_ones_are_never_impossible() {
    let mut models = 0;
    for seed in 0..300 {
        let shape = Shape {
            statements: 5,
            ..shape(seed, Words::Infinite)
        };
        let slots = 1 + seed as usize % 4;
        let (problem, _) = planted_problem(&mut Rng::with_seed(seed), &shape, slots);
        match found(&translated(&problem), 8) {
            Found::Model { word, .. } => {
                assert!(is_model(&problem, &word), "seed {seed}: {word:?}");
                models += 1;
            }
            Found::Impossible { .. } => panic!("seed {seed}"),
            Found::Nothing => {}
        }
    }
    assert!(models > 280, "{models}");
}

#[test]
fn searching_few_parts_agrees_with_searching_all() {
    let (budget, mut answered) = (Budget::unlimited(), 0);
    for seed in 0..200 {
        let shape = Shape {
            statements: 6,
            sets: 0,
            ..shape(seed, [Words::Finite, Words::Infinite][seed as usize % 2])
        };
        let rng = &mut Rng::with_seed(seed);
        let problem = match seed % 7 {
            0 => random_problem(rng, &shape),
            _ => planted_problem(rng, &shape, 4).0,
        };
        let wda = translated(&problem);
        let few = components::search_few(&wda, 5, &budget, |part| Ok(found(part, 5)));
        let Some(few) = few.unwrap() else { continue };
        answered += 1;
        match (few, found(&wda, 5)) {
            (Found::Model { word, shortest }, Found::Model { word: other, .. }) => {
                assert!(is_model(&problem, &word), "seed {seed}");
                assert!(!shortest || word.len() == other.len(), "seed {seed}");
            }
            (Found::Model { word, .. }, Found::Nothing) => assert!(is_model(&problem, &word)),
            (Found::Impossible { length }, _) => {
                assert!(core_of_impossible(&wda, length, &budget).unwrap().is_some());
            }
            (few, all) => assert!(few == Found::Nothing && !matches!(all, Found::Model { .. })),
        }
    }
    assert!(answered > 30, "{answered}");
}

/// Automata that the search refutes, each with the length at which it does.
fn impossible_automata() -> impl Iterator<Item = (Wda, usize)> {
    (0..300).filter_map(|seed| {
        let words = [Words::Finite, Words::Infinite][usize::from(seed % 4 == 0)];
        let shape = Shape {
            statements: 5,
            ..shape(seed, words)
        };
        let wda = translated(&random_problem(&mut Rng::with_seed(seed), &shape));
        match found(&wda, 5) {
            Found::Impossible { length } => Some((wda, length)),
            _ => None,
        }
    })
}

#[test]
fn cores_are_minimal() {
    let budget = Budget::unlimited();
    for (wda, length) in impossible_automata().take(40) {
        let is_core = |items: &[usize]| {
            let found = found(&wda.with_items(items), length);
            matches!(found, Found::Impossible { .. })
        };
        let core = core_of_impossible(&wda, length, &budget).unwrap().unwrap();
        assert!(is_core(&core));
        for statement in wda.statements_of(core.iter().copied()) {
            let mut others = core.clone();
            others.retain(|&item| wda.items[item].origin.statement != Some(statement));
            assert!(!is_core(&others));
        }
        let bounded = core_up_to(&wda, length, &budget).unwrap().unwrap();
        let found = found(&wda.with_items(&bounded), length);
        // Fewer items may not read `first`, and then a lasso can be one slot shorter.
        assert!(wda.words == Words::Infinite || !matches!(found, Found::Model { .. }));
    }
}

#[test]
fn proofs_are_accepted_and_damaged_ones_are_not() {
    let (budget, mut with_hints) = (Budget::unlimited(), 0);
    for (wda, length) in impossible_automata() {
        let mut hints = Vec::new();
        assert_eq!(
            proof::bounded::check(&wda, length, Some(&mut hints), &budget),
            Ok(())
        );
        let holds = |wda: &Wda, length, hints: &[Vec<Vec<i32>>]| {
            proof::bounded::check(wda, length, hints.iter(), &budget).is_ok()
        };
        assert!(holds(&wda, length, &hints));
        assert!(!holds(&wda.with_items(&[]), length, &hints) && !holds(&wda, 0, &hints));
        for number in [0, i32::MIN, i32::MAX] {
            assert!(!holds(&wda, length, &[vec![vec![number]]]));
        }
        if !holds(&wda, length, &[]) {
            with_hints += 1;
            assert!(!holds(&wda, length, &[vec![vec![]]]));
        }
    }
    assert!(with_hints >= 5, "{with_hints}");
}

#[test]
fn the_checker_never_rules_out_a_planted_model() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let words = [Words::Finite, Words::Infinite][usize::from(seed % 4 == 0)];
        let shape = Shape {
            statements: 8,
            order: seed % 2 == 1,
            ..shape(seed, words)
        };
        let (problem, _) =
            planted_problem(&mut Rng::with_seed(seed), &shape, 1 + seed as usize % 5);
        let length = 1 + seed as usize / 5 % 6;
        assert!(
            proof::bounded::check(&translated(&problem), length, None, &budget).is_err(),
            "seed {seed}"
        );
    }
}
