use fastrand::Rng;

use super::*;
use crate::engines::bounded::{Completion, Fixed, complete};
use crate::model::automata::Places;
use crate::model::automata::testing::{
    is_accepted, random_data_automaton, random_register_automaton,
};
use crate::model::automata::{Machine, Nfa, StateId};
use crate::model::logic::{PredicateId, Words};
use crate::model::word::testing::{
    Shape, all_words, is_model_naively, planted_problem, random_word, with_all_sets,
};
use crate::model::word::{Evaluation, Word, evaluate};
use crate::syntax::automaton;
use crate::translate::{to_messages, to_wda};

#[test]
fn a_data_or_register_automaton_has_the_words_of_its_formula() {
    let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let machine = match seed % 2 {
            0 => random_data_automaton(rng),
            _ => random_register_automaton(rng),
        };
        let (problem, encoding) = to_formula(&machine, &Places::default(), &budget).unwrap();
        let wda = to_wda(&problem, &budget).unwrap();
        let mut words = all_words(&problem, 3);
        words.extend((0..60).map(|index| random_word(rng, &problem, 4 + index % 6)));
        for mut word in words {
            word.sets.clear();
            let found = complete(&wda, &word, Fixed::Letters, &[], &budget).unwrap();
            let is_model = matches!(found, Completion::Run(_));
            assert_eq!(is_model, is_accepted(&machine, &word), "{seed} {word:?}");
            if let Completion::Run(run) = found {
                let evaluation = evaluate(&problem, &run.word, &budget);
                assert_eq!(evaluation, Ok(Evaluation::Model));
                let checked = encoding.checked_run(&machine, &run.word, &budget);
                assert!(matches!(checked, Ok(Ok(_))), "{seed} {checked:?}");
            }
            counts[usize::from(is_model)] += 1;
        }
    }
    assert!(counts[0] > 1000 && counts[1] > 1000, "{counts:?}");
}

fn ordered_problem(seed: u64, words: Words) -> (Problem, Word) {
    let rng = &mut Rng::with_seed(seed);
    let shape = Shape {
        order: true,
        words,
        sets: usize::from(seed.is_multiple_of(4)),
        statements: rng.usize(1..3),
        depth: 2,
        ..Shape::default()
    };
    planted_problem(rng, &shape, 4)
}

#[test]
fn a_formula_with_order_has_the_words_of_its_data_automaton() {
    let mut with_class_states = 0;
    for seed in 0..150 {
        let (problem, _) = ordered_problem(seed, Words::Finite);
        let Ok(data) = with_order(&problem, &Budget::unlimited().with_work_limit(300_000)) else {
            continue;
        };
        with_class_states += usize::from(data.class.states.len() > 1);
        let text = automaton::print(&Machine::Data(data), None);
        let machine = automaton::read("printed", text.as_bytes()).unwrap().machine;
        for word in all_words(&problem, 4) {
            let is_model = with_all_sets(&problem, &word).any(|w| is_model_naively(&problem, &w));
            assert_eq!(is_accepted(&machine, &word), is_model, "{seed} {word:?}");
        }
    }
    assert!(with_class_states > 20, "{with_class_states}");
}

/// The state after these letters.
fn walk(
    life: &Nfa<PredicateId>,
    mut letters: impl Iterator<Item = PredicateId>,
) -> Option<StateId> {
    letters.try_fold(life.initial, |state, letter| {
        Some(life.leaving(state).iter().find(|t| t.label == letter)?.to)
    })
}

#[test]
fn each_class_of_a_model_has_a_life() {
    let (budget, mut restrictive) = (Budget::unlimited(), 0);
    for seed in 0..400 {
        let words = [Words::Finite, Words::Infinite][seed as usize % 3 / 2];
        let (problem, model) = ordered_problem(seed, words);
        let life = life_of_a_class(&to_messages(&problem, &budget).unwrap(), &budget).unwrap();
        restrictive += usize::from(life.states.len() > 1);
        let positions = (0..model.len() + 20 * model.steps.len()).map(|position| {
            let (slot, round) = model.locate(position as u128);
            let value = model.data[slot] + model.step(slot) * round as u64;
            (model.letters[slot], value)
        });
        for &value in &model.data {
            let class = positions.clone().filter(|position| position.1 == value);
            let end = walk(&life, class.map(|position| position.0));
            let is_fine = |state| model.is_infinite() || life.accepts_in(state);
            assert!(end.is_some_and(is_fine), "seed {seed}");
        }
    }
    assert!(restrictive > 0);
}

#[test]
fn a_life_follows_the_rules_of_one_id() {
    let text = "alphabet open, read, close; forall x. class_first(x) <-> open(x);
        forall x. class_last(x) <-> close(x);";
    let (problem, budget) = (crate::syntax::parse(text).unwrap(), Budget::unlimited());
    let life = life_of_a_class(&to_messages(&problem, &budget).unwrap(), &budget).unwrap();
    let accepts = |letters: &[u32]| {
        let end = walk(&life, letters.iter().copied().map(PredicateId));
        end.is_some_and(|state| life.accepts_in(state))
    };
    assert!(accepts(&[0, 2]) && accepts(&[0, 1, 1, 2]));
    assert!(!accepts(&[0, 1]) && !accepts(&[1, 2]) && !accepts(&[0, 2, 1, 2]));
}
