//! Random formulas, against brute force and planted models.

use fastrand::Rng;

use super::has_word;
use crate::model::logic::Words;
use crate::model::word::testing::{
    Shape, Style, all_words, is_model_naively, planted_problem, random_problem, with_all_sets,
};

fn shape(rng: &mut Rng, words: Words) -> Shape {
    Shape {
        style: Style::Mixed,
        letters: rng.usize(1..4),
        sets: rng.usize(..2),
        words,
        order: rng.u8(..8) == 0,
        statements: rng.usize(1..4),
        depth: rng.usize(1..4),
    }
}

#[test]
fn no_formula_with_a_short_model_is_refuted() {
    let mut refuted = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let shape = shape(rng, Words::Finite);
        let problem = random_problem(rng, &shape);
        if !has_word(&problem) {
            refuted += 1;
            let words = all_words(&problem, 3);
            let mut words = words.iter().flat_map(|word| with_all_sets(&problem, word));
            assert!(
                !words.any(|word| is_model_naively(&problem, &word)),
                "seed {seed}"
            );
        }
    }
    assert!((40..360).contains(&refuted), "{refuted} were refuted");
}

#[test]
fn answers_on_infinite_words_pass_their_checks() {
    let accepted = (0..300).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let shape = shape(rng, Words::Infinite);
        has_word(&random_problem(rng, &shape))
    });
    assert!((30..270).contains(&accepted.count()));
}

#[test]
fn no_formula_with_a_planted_model_is_refuted() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let shape = shape(rng, [Words::Finite, Words::Infinite][seed as usize % 2]);
        let slots = rng.usize(1..8);
        assert!(
            has_word(&planted_problem(rng, &shape, slots).0),
            "seed {seed}"
        );
    }
}
