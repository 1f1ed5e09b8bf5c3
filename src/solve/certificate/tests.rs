//! Fresh certificates are accepted, and none is accepted for a file that has the other verdict.

use fastrand::Rng;
use serde_json::Value;

use super::*;
use crate::model::logic::Words;
use crate::model::word::testing::{Shape, Style, random_problem};
use crate::solve::Engines;

fn budget() -> Budget {
    Budget::unlimited().with_work_limit(5_000_000)
}

fn decided(problem: &Problem, engines: Engines) -> Verdict {
    let options = Options {
        engines,
        minimal_core: true,
        ..Options::default()
    };
    solve(problem, &options, &budget(), &Progress::default())
}

/// A stop would be no rejection.
fn is_rejected(problem: &Problem, text: &str) -> bool {
    verify(problem, text, &Budget::unlimited())
        .unwrap()
        .verdict()
        .is_none()
}

fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Number(_) => vec![value],
        Value::Array(parts) => parts.iter_mut().flat_map(numbers).collect(),
        Value::Object(parts) => parts.values_mut().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut value: Value = serde_json::from_str(text).unwrap();
    let mut numbers = numbers(&mut value);
    let index = rng.usize(..numbers.len());
    let old = numbers[index].as_i64().unwrap();
    *numbers[index] = [old + 1, old - 1, -old, 0, 40][rng.usize(..5)].into();
    value.to_string()
}

#[test]
fn no_refutation_passes_for_a_file_with_a_model() {
    let mut refuted = 0;
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let shape = Shape {
            style: [Style::Schema, Style::Mixed][seed as usize % 2],
            words: [Words::Finite, Words::Infinite][seed as usize / 2 % 2],
            order: seed % 3 == 0,
            statements: 6,
            depth: 2,
            ..Shape::default()
        };
        let problem = random_problem(&mut rng, &shape);
        let engines = [Engines::Auto, Engines::Counting, Engines::Order];
        let verdict = decided(&problem, engines[seed as usize / 4 % 3]);
        if matches!(verdict, Verdict::Unknown(_)) {
            continue;
        }
        let text = produce(&problem, &verdict, &Budget::unlimited())
            .unwrap()
            .unwrap();
        let Verified::Unsat { core, .. } = verify(&problem, &text, &Budget::unlimited()).unwrap()
        else {
            assert!(matches!(verdict, Verdict::Sat { .. }), "seed {seed}");
            continue;
        };

        let mut weaker = problem.clone();
        let dropped = core[rng.usize(..core.len())];
        weaker.statements[dropped] = problem.statements[(dropped + 1) % shape.statements];
        if matches!(decided(&weaker, Engines::Auto), Verdict::Sat { .. }) {
            refuted += 1;
            assert!(is_rejected(&weaker, &text), "seed {seed}");
            for _ in 0..40 {
                let text = damaged(&text, &mut rng);
                assert!(is_rejected(&weaker, &text), "seed {seed}");
            }
        }
    }
    assert!(refuted > 15, "{refuted}");
}
