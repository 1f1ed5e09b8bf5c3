//! Completion against the evaluator.

use fastrand::Rng;

use super::*;
use crate::engines::bounded::tests::{is_model, shape, translated};
use crate::model::logic::{Problem, Words};
use crate::model::wda::{BitId, Condition, Place};
use crate::model::word::testing::{
    Shape, planted_problem, random_lasso, random_problem, random_word, with_all_sets,
};
use crate::translate::to_lean_wda;

fn completed(wda: &Wda, word: &Word, fixed: Fixed) -> Completion {
    complete(wda, word, fixed, &[], &Budget::unlimited()).unwrap()
}

fn small_problem(rng: &mut Rng, seed: u64, words: Words) -> Problem {
    let shape = Shape {
        statements: 1 + seed as usize % 7 / 4,
        ..shape(seed, words)
    };
    random_problem(rng, &shape)
}

fn assert_run(problem: &Problem, wda: &Wda, run: &Run, seed: u64) {
    assert!(is_model(problem, &run.word), "seed {seed}");
    for (condition, slot) in wda
        .conditions()
        .flat_map(|c| (1..run.word.len()).map(move |s| (c, s)))
    {
        if let Condition::Always(gate) | Condition::Step(gate) = *condition {
            let holds = |bit: BitId, place| {
                run.bits[bit.index()].contains(slot - usize::from(place == Place::Here))
            };
            assert!(wda.circuit.value(gate, holds), "seed {seed}");
        }
    }
}

#[test]
fn finite_words_have_a_run_exactly_when_they_are_models() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = small_problem(rng, seed, Words::Finite);
        let (wda, word) = (
            translated(&problem),
            random_word(rng, &problem, 1 + seed as usize % 7),
        );
        let rescued = with_all_sets(&problem, &word).any(|word| is_model(&problem, &word));
        for (fixed, expected) in [
            (Fixed::Sets, is_model(&problem, &word)),
            (Fixed::Letters, rescued),
        ] {
            match completed(&wda, &word, fixed) {
                Completion::Run(run) => {
                    assert!(expected && run.word.letters == word.letters, "seed {seed}");
                    assert_run(&problem, &wda, &run, seed);
                }
                Completion::Conflict(conflict) => {
                    assert!(!expected && conflict.conclusive, "seed {seed}");
                    let again = completed(&wda.with_items(&conflict.items), &word, fixed);
                    let Completion::Conflict(again) = again else {
                        panic!("seed {seed}");
                    };
                    assert_eq!(again.items.len(), conflict.items.len(), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn planted_models_with_many_classes_have_a_run() {
    for seed in 0..300 {
        let shape = Shape {
            sets: 2,
            ..shape(seed, Words::Finite)
        };
        let (problem, word) = planted_problem(&mut Rng::with_seed(seed), &shape, 14);
        let wda = translated(&problem);
        for fixed in [Fixed::Sets, Fixed::Letters] {
            let is_run = matches!(completed(&wda, &word, fixed), Completion::Run(_));
            assert!(is_run, "seed {seed}");
        }
    }
}

#[test]
fn letters_are_found_for_the_values_of_a_planted_model() {
    for seed in 0..150 {
        let shape = shape(seed, Words::Finite);
        let (problem, mut word) = planted_problem(&mut Rng::with_seed(seed), &shape, 20);
        word.letters.reverse();
        let wda = translated(&problem);
        let Completion::Run(run) = completed(&wda, &word, Fixed::Values) else {
            panic!("seed {seed}");
        };
        assert_eq!(run.word.data, word.data);
        assert_run(&problem, &wda, &run, seed);
    }
}

#[test]
fn lassos_are_never_misjudged_and_seldom_missed() {
    let (mut runs, mut refuted, mut missed) = (0, 0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = small_problem(rng, seed, Words::Infinite);
        let (prefix, period) = (rng.usize(..3), rng.usize(1..4));
        let (wda, word) = (
            translated(&problem),
            random_lasso(rng, &problem, prefix, period),
        );
        match completed(&wda, &word, Fixed::Sets) {
            Completion::Run(run) => {
                assert!(is_model(&problem, &word), "seed {seed}");
                assert_run(&problem, &wda, &run, seed);
                runs += 1;
            }
            Completion::Conflict(conflict) if is_model(&problem, &word) => {
                assert!(!conflict.conclusive, "seed {seed}");
                missed += 1;
            }
            Completion::Conflict(conflict) => refuted += usize::from(conflict.conclusive),
        }
    }
    assert!(
        refuted > 200 && missed * 20 < runs,
        "{runs} {refuted} {missed}"
    );
}

#[test]
fn a_conflict_stays_within_the_preferred_items_where_it_can() {
    let mut conflicts = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let problem = random_problem(rng, &shape(seed, Words::Finite));
        let (once, word) = (translated(&problem), random_word(rng, &problem, 4));
        let items: Vec<_> = (0..once.items.len()).collect();
        let twice = once.with_items(&items.repeat(2));
        let copies: Vec<_> = items.iter().map(|item| item + items.len()).collect();
        let completion = complete(&twice, &word, Fixed::Letters, &copies, &Budget::unlimited());
        if let Completion::Conflict(conflict) = completion.unwrap() {
            assert!(
                conflict.items.iter().all(|item| copies.contains(item)),
                "seed {seed}"
            );
            conflicts += 1;
        }
    }
    assert!(conflicts > 20);
}

#[test]
fn one_class_at_a_time_and_without_implied_items_agrees_with_the_whole() {
    let (budget, mut batched) = (Budget::unlimited(), 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let problem = small_problem(rng, seed, Words::Finite);
        let (word, lean) = (
            random_word(rng, &problem, 7),
            to_lean_wda(&problem, &budget).unwrap(),
        );
        for fixed in [Fixed::Values, Fixed::Letters, Fixed::Sets] {
            let task = Task {
                word: &word,
                fixed,
                reading: Reading::Whole,
                origin: None,
            };
            let found = match batches::are_independent(&lean) {
                true => batches::complete(&lean, task, 1, &[], &budget).inspect(|_| batched += 1),
                false => task.complete(&lean, &[], &budget),
            };
            match (
                found.unwrap(),
                completed(&translated(&problem), &word, fixed),
            ) {
                (Completion::Run(run), Completion::Run(_)) => {
                    assert_run(&problem, &lean, &run, seed)
                }
                (Completion::Conflict(_), Completion::Conflict(_)) => {}
                _ => panic!("seed {seed}"),
            }
        }
    }
    assert!(batched > 100, "{batched}");
}
