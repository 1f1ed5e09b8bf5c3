//! The zone graph in both its forms, and covers with a part missing.

use fastrand::Rng;

use super::certificate::Record;
use super::*;
use crate::model::logic::Words;
use crate::model::word::testing::{Shape, Style, random_problem};
use crate::model::word::{Evaluation, evaluate};
use crate::proof::Rejection;
use crate::proof::counting::Cover;
use crate::proof::counting::signature::Signatures;
use crate::proof::counting::system::Threshold;
use crate::syntax::parse;
use crate::translate::to_wda;

fn problem(seed: u64) -> crate::model::logic::Problem {
    let shape = Shape {
        style: Style::Schema,
        letters: 3,
        words: [Words::Finite, Words::Infinite][seed as usize % 2],
        statements: 7,
        ..Shape::default()
    };
    random_problem(&mut Rng::with_seed(seed), &shape)
}

#[test]
fn open_zones_give_the_verdict_of_closed_ones() {
    let (budget, mut open_graphs) = (Budget::unlimited(), [0; 2]);
    for seed in 0..400 {
        let problem = problem(seed);
        let wda = to_wda(&problem, &budget).unwrap();
        let answers = [None, Some(0)].map(|allowance| {
            let (mut record, effort) = (Record::default(), budget.with_work_limit(2_000_000));
            record.allowance = allowance;
            let mut stages = Stages::witnessed(&wda, &mut record, &effort).ok()?;
            let is_open = stages
                .zones
                .edges
                .iter()
                .any(|edge| edge.signature.is_none());
            let has_model = match decide(&mut stages, &effort).ok()? {
                Counted::Model(word) => evaluate(&problem, &word, &budget)
                    .map(|found| assert_eq!(found, Evaluation::Model))
                    .is_ok(),
                Counted::Refuted(proof) => {
                    stages.transducer.bdds.set_budget(&budget);
                    let (cover, cases) = record.finish(&stages, &proof, &budget).unwrap();
                    assert_eq!(cover.check(&wda, &cases, &budget), Ok(()), "seed {seed}");
                    false
                }
            };
            open_graphs[usize::from(has_model)] += usize::from(is_open);
            Some(has_model)
        });
        assert!(
            answers[0] == answers[1] || answers.contains(&None),
            "seed {seed}"
        );
    }
    assert!(open_graphs[0] + open_graphs[1] > 20, "{open_graphs:?}");
}

/// A file with a model has a true cover. Whatever is cut from that, the check of the cover objects,
/// and not only the arithmetic.
#[test]
fn a_cover_needs_each_of_its_parts() {
    type Damage = fn(&mut Cover) -> bool;
    let damages: [Damage; 6] = [
        |cover| !std::mem::take(&mut cover.moves).is_empty(),
        |cover| !std::mem::take(&mut cover.zones).is_empty(),
        |cover| {
            cover
                .cycles
                .iter_mut()
                .any(|visits| !std::mem::take(visits).is_empty())
        },
        |cover| cover.classes[0].arcs.pop().is_some(),
        |cover| cover.classes[0].roles.pop().is_some(),
        |cover| cover.live.last_mut().map(|set| *set = -*set).is_some(),
    ];
    let (budget, mut tried) = (Budget::unlimited(), [0; 6]);
    for seed in 0..300 {
        let (wda, mut record) = (to_wda(&problem(seed), &budget).unwrap(), Record::default());
        let Ok(mut stages) = Stages::witnessed(&wda, &mut record, &budget.with_work_limit(500_000))
        else {
            continue;
        };
        if !matches!(
            decide(&mut stages, &budget.with_work_limit(500_000)),
            Ok(Counted::Model(_))
        ) || stages.finds_shortest()
        {
            continue;
        }
        let nothing = crate::proof::counting::Proof {
            floors: Vec::new(),
            cuts: Vec::new(),
            arithmetic: arith::Proof::default(),
        };
        // Spelling a model has collected the diagrams that a cover needs.
        let (cover, cases) = certificate(&wda, &nothing, &budget).unwrap();
        let objection = |cover: &Cover| cover.check(&wda, &cases, &budget).unwrap_err();
        let open_case = Rejection::from(arith::Invalid::Incomplete);
        assert_eq!(objection(&cover), open_case, "seed {seed}");
        for (index, damage) in damages.iter().enumerate() {
            let mut damaged = cover.clone();
            if damage(&mut damaged) {
                tried[index] += 1;
                assert_ne!(
                    objection(&damaged),
                    open_case,
                    "seed {seed}, damage {index}"
                );
            }
        }
    }
    assert!(tried.iter().all(|&count| count > 5), "{tried:?}");
}

fn stages(text: &str) -> Stages {
    let budget = Budget::unlimited();
    Stages::new(&to_wda(&parse(text).unwrap(), &budget).unwrap(), &budget).unwrap()
}

#[test]
fn a_zone_that_must_end_apart_does_not_dominate_one_that_need_not() {
    let mut all = stages("alphabet a, b; inclusion(a, b);").signatures;
    let apart = all.ending_apart(Signatures::EMPTY);
    assert!(all.dominates(Signatures::EMPTY, apart) && !all.dominates(apart, Signatures::EMPTY));
}

#[test]
fn so_many_names_allow_just_so_many_classes() {
    // Three classes, each of an `a` and a `b`.
    let text = "alphabet a, b; key(a); key(b); inclusion(a, b); inclusion(b, a);
        forall x. first(x) -> a(x) & b(x+1); forall x. a(x) -> b(x+1); sets Second, Third;
        forall x. (first(x) -> Second(x+1)) & (Second(x) | Third(x) -> !last(x));
        forall x, y. y = x+1 & Second(x) -> a(y) & Third(y+1) & !Second(y+1);
        forall x, y. y = x+1 & Third(x) -> a(y) & last(y+1);";
    for (classes, has_model) in [(2, false), (3, true)] {
        let mut stages = stages(text);
        let names = [Threshold {
            roles: (0..stages.classes.roles.len()).collect(),
            classes,
        }];
        let counted = floors::search(&mut stages, &names, &Budget::unlimited()).unwrap();
        assert_eq!(matches!(counted, Counted::Model(_)), has_model, "{classes}");
    }
}
