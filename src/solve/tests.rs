//! The engines against each other and against planted models.

use fastrand::Rng;

use super::*;
use crate::model::logic::Words;
use crate::model::word::testing::{Shape, Style, planted_problem, random_problem};

fn shape(seed: u64, statements: usize) -> Shape {
    Shape {
        style: [Style::Nested, Style::Schema, Style::Mixed][seed as usize % 3],
        letters: 2 + seed as usize / 12 % 2,
        sets: seed as usize / 6 % 2,
        words: [Words::Finite, Words::Infinite][seed as usize / 3 % 2],
        statements,
        depth: 2,
        ..Shape::default()
    }
}

/// Whether the problem has a model, if that is settled within a small budget.
fn has_model(problem: &Problem, options: &Options) -> Option<bool> {
    match verdict(problem, options) {
        Verdict::Sat { .. } => Some(true),
        Verdict::Unsat(_) => Some(false),
        Verdict::Unknown(_) => None,
        Verdict::SelfCheckFailed(message) => panic!("{message}"),
    }
}

fn verdict(problem: &Problem, options: &Options) -> Verdict {
    let budget = Budget::unlimited().with_work_limit(5_000_000);
    solve(problem, options, &budget, &Progress::default())
}

fn only(engines: Engines) -> Options {
    Options {
        engines,
        max_length: (engines == Engines::Bounded).then_some(8),
        ..Options::default()
    }
}

#[test]
fn counting_never_refutes_a_planted_model() {
    let mut found = 0;
    for seed in 0..240 {
        let slots = 1 + seed as usize % 7;
        let (problem, _) = planted_problem(&mut Rng::with_seed(seed), &shape(seed, 5), slots);
        let answer = has_model(&problem, &only(Engines::Counting));
        assert_ne!(answer, Some(false), "seed {seed}");
        found += usize::from(answer.is_some());
    }
    assert!(found > 230, "{found}");
}

#[test]
fn the_engines_agree() {
    let mut agreed = [0; 2];
    for seed in 0..360 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape(seed, 4));
        let answers = [Engines::Counting, Engines::Bounded].map(|e| has_model(&problem, &only(e)));
        if let [Some(counted), Some(searched)] = answers {
            assert_eq!(counted, searched, "seed {seed}");
            agreed[usize::from(counted)] += 1;
        }
    }
    assert!(agreed.iter().all(|&count| count > 40), "{agreed:?}");
}

#[test]
fn a_minimal_core_is_contradictory_and_needs_every_statement() {
    let options = Options {
        minimal_core: true,
        ..Options::default()
    };
    let mut cores = 0;
    for seed in 0..90 {
        let problem = random_problem(&mut Rng::with_seed(seed), &shape(seed, 8));
        let Verdict::Unsat(Refutation {
            core,
            core_is_minimal: true,
            ..
        }) = verdict(&problem, &options)
        else {
            continue;
        };
        cores += 1;
        let has_model = |kept: &[usize]| has_model(&problem.with_statements(kept), &options);
        assert_eq!(has_model(&core), Some(false), "seed {seed}");
        for index in 0..core.len() {
            let rest = [&core[..index], &core[index + 1..]].concat();
            assert_eq!(has_model(&rest), Some(true), "seed {seed}");
        }
    }
    assert!(cores > 30, "{cores}");
}
