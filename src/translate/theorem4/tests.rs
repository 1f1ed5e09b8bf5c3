//! The automaton, and the normal form on the way to it, against the definition of truth.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::*;
use crate::engines::bounded::{Completion, Fixed, complete};
use crate::model::logic::{PredicateId, Words};
use crate::model::wda::{Bit, BitId, Condition, Place};
use crate::model::word::Word;
use crate::model::word::testing::{
    Shape, Style, all_words, is_model_naively, random_lasso, random_problem, random_word,
};
use crate::model::word::{Evaluation, evaluate};
use crate::syntax::parse;

fn one_statement(seed: u64, words: Words) -> Problem {
    let shape = Shape {
        style: [Style::Nested, Style::Nested, Style::Schema][seed as usize % 3],
        sets: seed as usize % 2,
        order: seed % 5 < 2,
        statements: 1,
        depth: 2 + seed as usize % 5 / 2,
        words,
        ..Shape::default()
    };
    random_problem(&mut Rng::with_seed(seed), &shape)
}

/// `None` if the search for a run on a lasso proves nothing.
fn accepts(wda: &Wda, word: &Word) -> Option<bool> {
    // With every item preferred, no time goes into shrinking a conflict.
    let items = Vec::from_iter(0..wda.items.len());
    match complete(wda, word, Fixed::Sets, &items, &Budget::unlimited()).unwrap() {
        Completion::Run(_) => Some(true),
        Completion::Conflict(conflict) => conflict.conclusive.then_some(false),
    }
}

#[test]
fn the_automaton_accepts_exactly_the_finite_models() {
    let mut rules = FxHashSet::default();
    for seed in 0..500 {
        let problem = one_statement(seed, Words::Finite);
        let wda = to_wda(&problem, &Budget::unlimited()).unwrap();
        rules.extend(wda.items.iter().map(|item| item.origin.rule));
        let mut rng = Rng::with_seed(seed);
        let longer = (0..12).map(|index| random_word(&mut rng, &problem, 3 + index / 2));
        for word in all_words(&problem, 2).into_iter().chain(longer) {
            let expected = is_model_naively(&problem, &word);
            assert_eq!(
                accepts(&wda, &word),
                Some(expected),
                "seed {seed}: {word:?}"
            );
        }
    }
    // All but the rule for infinite sets.
    assert_eq!(rules.len(), 14, "{rules:?}");
}

#[test]
fn the_automaton_accepts_exactly_the_lassos_that_are_models() {
    let mut models = 0;
    for seed in 0..200 {
        let problem = one_statement(seed, Words::Infinite);
        let wda = to_wda(&problem, &Budget::unlimited()).unwrap();
        let mut rng = Rng::with_seed(seed);
        for slots in 0..6 {
            let word = random_lasso(&mut rng, &problem, slots / 2, 1 + slots % 3);
            let expected = evaluate(&problem, &word, &Budget::unlimited()) == Ok(Evaluation::Model);
            let answer = accepts(&wda, &word);
            assert_ne!(answer, Some(!expected), "seed {seed}: {word:?}");
            models += usize::from(answer == Some(true));
        }
    }
    assert!(models > 300, "{models}");
}

#[test]
fn the_normal_form_has_the_same_models_and_no_nested_quantifier() {
    for seed in 0..200 {
        let problem = one_statement(seed, Words::Finite);
        let form = scott_normal_form(&problem, &Budget::unlimited()).unwrap();
        let formulas = &form.problem.formulas;
        let parts = form.conjuncts.iter().flat_map(|c| [c.guard, c.matrix]);
        assert!({ parts }.all(|part| !formulas.has_quantifier(part)));

        let new_sets: Vec<_> = form.problem.sets().skip(problem.sets().count()).collect();
        let mut rng = Rng::with_seed(seed);
        for length in (1..5).filter(|length| length * new_sets.len() <= 9) {
            let word = random_word(&mut rng, &problem, length);
            let has_sets = (0..1 << (length * new_sets.len())).any(|choice: usize| {
                let mut word = word.clone();
                for cell in (0..length * new_sets.len()).filter(|cell| choice >> cell & 1 == 1) {
                    word.insert(new_sets[cell / length], cell % length);
                }
                is_model_naively(&form.problem, &word)
            });
            assert_eq!(has_sets, is_model_naively(&problem, &word), "seed {seed}");
        }
    }
}

/// No word is known that needs all of this, but the argument that the rule is exact does.
#[test]
fn a_far_foreign_witness_has_four_colours_which_only_foreign_neighbours_block() {
    let problem =
        parse("alphabet a, b; forall x. a(x) -> exists y. far(x,y) & x !~ y & b(y);").unwrap();
    let wda = to_wda(&problem, &Budget::unlimited()).unwrap();
    let named = |stem: &str| {
        let is_named = |bit: &Bit| matches!(bit, Bit::Helper(name) if name.starts_with(stem));
        Vec::from_iter(
            (0..)
                .map(BitId)
                .zip(wda.bits.iter())
                .filter(|bit| is_named(bit.1))
                .map(|bit| bit.0),
        )
    };
    let [a, b] = [0, 1].map(|letter| BitId::of(PredicateId(letter)));
    let (colours, picks) = (named("Colour"), named("Pick"));
    // By setting of the picks of an `a`: the settings of the colours of a `b` that may not follow.
    let blocked = |same: bool| {
        let setting = |bits: &[BitId], number: usize, bit| {
            bits.iter()
                .position(|&own| own == bit)
                .is_some_and(|place| number >> place & 1 == 1)
        };
        let clashes = |pick: usize, colour: usize| {
            let value = |bit, place| match place {
                Place::Here => bit == a || bit == BitId::SAME && same || setting(&picks, pick, bit),
                Place::There => bit == b || setting(&colours, colour, bit),
            };
            wda.conditions().any(|condition| matches!(*condition, Condition::Step(step) if !wda.circuit.value(step, value)))
        };
        let rows = (0..1 << picks.len()).map(|pick| {
            Vec::from_iter((0..1 << colours.len()).filter(|&colour| clashes(pick, colour)))
        });
        FxHashSet::from_iter(rows.filter(|row| !row.is_empty())).len()
    };
    // Each set of the four picks but the empty one blocks something else.
    assert_eq!([blocked(false), blocked(true)], [15, 0]);
}

#[test]
fn a_matrix_of_many_bits_is_cut_along_its_parts() {
    let rng = &mut Rng::with_seed(1);
    let sets = Vec::from_iter((0..24).map(|set| format!("S{set}")));
    let parity = |part: usize, variable: &str| {
        let atoms = Vec::from_iter(
            sets[8 * part..][..8]
                .iter()
                .map(|set| format!("{set}({variable})")),
        );
        format!("({})", atoms.join(" <-> "))
    };
    let matrix = format!(
        "{} & {} | {} & !{} | ({} <-> {})",
        parity(0, "x"),
        parity(1, "y"),
        parity(1, "x"),
        parity(2, "y"),
        parity(2, "x"),
        parity(0, "y")
    );
    let mut counts = [0; 2];
    for claim in [
        "forall y. x ~ y & x != y ->",
        "exists y. x !~ y &",
        "exists y. far(x,y) &",
    ] {
        let problem = parse(&format!(
            "alphabet a; sets {}; forall x. {claim} ({matrix});",
            sets.join(", ")
        ))
        .unwrap();
        let wda = to_wda(&problem, &Budget::unlimited()).unwrap();
        for length in (0..100).map(|round| 2 + round % 5) {
            let word = random_word(rng, &problem, length);
            let is_model = is_model_naively(&problem, &word);
            assert_eq!(accepts(&wda, &word), Some(is_model), "{claim} {word:?}");
            counts[usize::from(is_model)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}
