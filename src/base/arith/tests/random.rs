//! Seeded systems. Each answer is checked, and the small ones are compared with brute force.

use fastrand::Rng;

use super::{checked, cost, satisfies};
use crate::base::arith::{Clause, Feasibility, System, Variable};

fn group(rng: &mut Rng, variables: u32, least: usize) -> Vec<Variable> {
    let size = rng.usize(least..=3);
    (0..size).map(|_| Variable(rng.u32(..variables))).collect()
}

fn clauses(rng: &mut Rng, variables: u32, most: usize) -> Vec<Clause> {
    let clause = |rng: &mut Rng| Clause {
        premises: (0..rng.usize(..=2))
            .map(|_| group(rng, variables, 1))
            .collect(),
        conclusion: group(rng, variables, 0),
    };
    (0..rng.usize(..=most)).map(|_| clause(rng)).collect()
}

/// A system, and clauses to give as cuts.
pub fn system(seed: u64, most_variables: u32, largest: i64) -> (System, Vec<Clause>) {
    let rng = &mut Rng::with_seed(seed);
    let mut system = System::default();
    let variables = rng.u32(1..=most_variables);
    for _ in 0..variables {
        let variable = system.variable(rng.u32(..4));
        system.totals.extend((rng.u8(..4) == 0).then_some(variable));
    }
    for _ in 0..rng.u32(1..=variables.div_ceil(2)) {
        let largest = if rng.bool() { largest } else { 1 };
        let terms = (0..rng.usize(2..=5))
            .map(|_| (Variable(rng.u32(..variables)), rng.i64(-largest..=largest)))
            .collect();
        system.equation(terms, rng.i64(-1..=2 * largest) * rng.i64(0..=1));
    }
    system.clauses = clauses(rng, variables, variables as usize / 2);
    (system, clauses(rng, variables, 2))
}

fn cheapest_below(system: &System, limit: u64) -> Option<u128> {
    let variables = system.costs.len() as u32;
    let digits = |code: u64| (0..variables).map(move |place| code / limit.pow(place) % limit);
    let points = (0..limit.pow(variables)).map(|code| digits(code).collect::<Vec<_>>());
    let solutions = points.filter(|point| satisfies(system, point));
    solutions.map(|point| cost(system, &point)).min()
}

#[test]
fn small_systems_agree_with_brute_force() {
    let mut feasible = 0;
    for seed in 0..2000 {
        let (mut system, hidden) = system(seed, 5, 5);
        match checked(&mut system, &hidden, 50_000_000) {
            Feasibility::Feasible(values) => {
                feasible += 1;
                let found = cost(&system, &values);
                let least = cheapest_below(&system, 5);
                assert!(least.is_none_or(|least| found <= least), "seed {seed}");
            }
            Feasibility::Infeasible(_) => {
                assert_eq!(cheapest_below(&system, 5), None, "seed {seed}")
            }
        }
    }
    assert!((400..1600).contains(&feasible), "{feasible}");
}

#[test]
fn larger_systems_get_answers_that_check() {
    for seed in 0..1500 {
        let (mut system, hidden) = system(seed, 24, 9);
        checked(&mut system, &hidden, 50_000_000);
    }
}

/// With so large coefficients, branching at a guess finds nothing, and the cone has to.
#[test]
fn planted_solutions_of_unbounded_systems_are_found() {
    let rng = &mut Rng::with_seed(11);
    for _ in 0..40 {
        let mut system = System::default();
        let variables: Vec<_> = (0..5).map(|_| system.variable(0)).collect();
        let planted: Vec<i64> = (0..5).map(|_| rng.i64(1..500)).collect();
        for _ in 0..3 {
            let mut row: Vec<i64> = (0..4).map(|_| rng.i64(-99..=99)).collect();
            row.push(-row.iter().sum::<i64>());
            let constant = row.iter().zip(&planted).map(|(by, value)| by * value).sum();
            system.equation(variables.iter().copied().zip(row).collect(), constant);
        }
        system.clauses = clauses(rng, 5, 3);
        system
            .clauses
            .retain(|clause| !clause.conclusion.is_empty());
        let answer = checked(&mut system, &[], 5_000_000);
        assert!(matches!(answer, Feasibility::Feasible(_)), "{system:?}");
    }
}
