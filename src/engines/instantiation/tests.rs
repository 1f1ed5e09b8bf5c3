use fastrand::Rng;

use super::refute;
use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::engines::{Argument, Empty, Finding};
use crate::model::logic::{Words, scott_normal_form};
use crate::model::word::testing::{Shape, Style, planted_problem};
use crate::proof::instances::{Term, check};
use crate::proof::{Hints, Rejection};
use crate::syntax::parse;

fn refutation(text: &str) -> Option<Box<Empty>> {
    match refute(&parse(text).unwrap(), &Budget::unlimited()).unwrap()? {
        Finding::Empty(empty) => Some(empty),
        Finding::Model(_) => panic!("it finds no models"),
    }
}

const FAR: &str = "alphabet a, b;
    exists x. a(x);
    forall x. b(x) -> exists y. x ~ y & x != y;
    forall x. a(x) -> exists y. far(x, y) & x !~ y & b(y);
    forall x, y. a(x) & b(y) & x !~ y -> y = x+1 | x = y+1;";

#[test]
fn far_witnesses_take_a_term_each() {
    assert_eq!(refutation(FAR).unwrap().statements, [0, 2, 3]);
}

#[test]
fn a_chain_of_witnesses_is_followed_before_any_neighbour() {
    let chain = (1..8).map(|i| {
        format!(
            "forall x. a{}(x) -> exists y. far(x, y) & x !~ y & a{i}(y);",
            i - 1
        )
    });
    let text = format!(
        "alphabet a0, a1, a2, a3, a4, a5, a6, a7; exists x. a0(x); {}
        forall x, y. a6(x) & a7(y) -> !far(x, y);",
        String::from_iter(chain)
    );
    assert_eq!(refutation(&text).unwrap().statements.len(), 9);
}

#[test]
fn it_knows_the_ends_the_neighbours_and_the_order() {
    for statements in [
        "forall x. !last(x);",
        "forall x. a(x) <-> first(x); forall x, y. y = x+1 -> (a(x) <-> a(y)); exists x. b(x);",
        "exists x. b(x) & !first(x); forall x, y. y = x+1 -> a(y);",
        "exists x, y. class_next(x, y) & x !~ y;",
        "exists x, y. x < y & a(x) & b(y) & last(x);",
        "words infinite; exists x. forall y. y < x | y = x;",
    ] {
        let text = format!("alphabet a, b; {statements}");
        assert!(refutation(&text).is_some(), "{statements}");
    }
}

#[test]
fn a_proof_needs_its_terms_and_its_conjuncts() {
    let budget = &Budget::unlimited();
    let form = &scott_normal_form(&parse(FAR).unwrap(), budget).unwrap();
    let Empty {
        items, argument, ..
    } = *refutation(FAR).unwrap();
    let Argument::Instances(terms) = argument else {
        panic!("another engine's proof")
    };
    let mut hints = Hints::new();
    assert!(check(form, &items, &terms, Some(&mut hints), budget).is_ok());
    assert!(check(form, &items, &terms, hints.iter(), budget).is_ok());
    let is_rejected = |items: &[usize], terms: &[Term]| {
        matches!(
            check(form, items, terms, None, budget),
            Err(Rejection::Invalid(_))
        )
    };
    assert!(is_rejected(&items[1..], &terms));
    assert!(is_rejected(&items, &terms[..terms.len() - 1]));
    let universal = form.conjuncts.len() - 1;
    for stray in [
        Term::Next(99),
        Term::Witness {
            conjunct: universal,
            of: 0,
        },
    ] {
        assert!(is_rejected(&items, &[&terms[..], &[stray]].concat()));
    }
}

#[test]
fn no_formula_with_a_planted_model_is_refuted() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let shape = Shape {
            style: Style::Mixed,
            letters: rng.usize(1..4),
            sets: rng.usize(..2),
            words: [Words::Finite, Words::Infinite][seed as usize % 2],
            order: rng.bool(),
            statements: rng.usize(2..7),
            depth: rng.usize(1..4),
        };
        let slots = rng.usize(1..8);
        let problem = planted_problem(rng, &shape, slots).0;
        let attempt = refute(&problem, &Budget::unlimited().with_work_limit(300_000));
        assert!(
            matches!(attempt, Ok(None) | Err(Fault::Stopped(Stop::Work))),
            "seed {seed}"
        );
    }
}
