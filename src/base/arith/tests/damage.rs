//! The checker must accept no proof, however it was made, of a system that has a solution.

use fastrand::Rng;

use super::examples::dense;
use super::{checked, random};
use crate::base::arith::proof::{Case, Integer, Step};
use crate::base::arith::{Feasibility, Invalid, Proof, System, check};
use crate::base::budget::Budget;

const WORK: u64 = 50_000_000;

fn refuted() -> impl Iterator<Item = (System, Proof)> {
    (0..1000).filter_map(|seed| {
        let (mut system, hidden) = random::system(seed, 8, 6);
        match checked(&mut system, &hidden, WORK) {
            Feasibility::Infeasible(proof) => Some((system, proof)),
            Feasibility::Feasible(_) => None,
        }
    })
}

fn loosen(system: &mut System, rng: &mut Rng) {
    let row = rng.choice(&mut system.rows).expect("there is a row");
    match (rng.u8(..3), rng.choice(&mut system.clauses)) {
        (0, Some(clause)) => clause.conclusion.push(row.terms[0].0),
        (1, _) => row.terms[0].1 += rng.i64(-2..=2),
        _ => row.constant += rng.i64(-2..=2),
    }
}

fn damage(proof: &mut Proof, rng: &mut Rng) {
    if let Some((_, at)) = rng.choice(&mut proof.splits).filter(|_| rng.bool()) {
        at.0 += rng.i64(-1..=1);
        return;
    }
    let step = rng.choice(&mut proof.steps).expect("there is a step");
    if let Some(case) = rng.choice(step.cases_mut()).filter(|_| rng.bool()) {
        *case = Case(rng.u32(..8));
        return;
    }
    match step {
        Step::Divisibility { modulus, .. } if rng.bool() => modulus.0 = rng.i64(-1..7).into(),
        Step::Farkas { cases, .. } if rng.bool() => {
            cases.iter_mut().for_each(|(_, by)| by.0 *= rng.i64(-1..=2));
        }
        Step::Farkas { rows, .. } | Step::Divisibility { rows, .. } => {
            rows.push((rng.usize(..5), Integer(rng.i64(-2..=2).into())));
        }
        Step::Clause { clause, .. } => *clause = rng.usize(..5),
        Step::Split { from, .. } => *from = rng.usize(..8),
    }
}

#[test]
fn no_proof_passes_for_a_system_with_a_solution() {
    let rng = &mut Rng::with_seed(7);
    let mut rejected = 0;
    for (mut system, proof) in refuted() {
        loosen(&mut system, rng);
        if let Feasibility::Feasible(_) = checked(&mut system, &[], WORK) {
            for changes in 0..60 {
                let mut proof = proof.clone();
                (0..changes % 3).for_each(|_| damage(&mut proof, rng));
                let verdict = check(&system, &proof, &Budget::unlimited());
                assert!(verdict.is_err(), "{proof:?} {system:?}");
                rejected += 1;
            }
        }
    }
    assert!(rejected > 2000, "{rejected}");
}

#[test]
fn a_proof_needs_its_last_step() {
    let mut system = dense(&[(&[3, 5], 7)]);
    let Feasibility::Infeasible(mut proof) = checked(&mut system, &[], WORK) else {
        panic!("7 is no sum of threes and fives");
    };
    while proof.steps.pop().is_some() {
        let verdict = check(&system, &proof, &Budget::unlimited());
        assert_eq!(verdict, Err(Invalid::Incomplete));
    }
}

#[test]
fn a_proof_survives_json_and_the_loss_of_what_it_does_not_use() {
    for (mut system, proof) in refuted() {
        let text = serde_json::to_string(&proof).unwrap();
        let mut proof: Proof = serde_json::from_str(&text).unwrap();
        let (rows, clauses) = (proof.used_rows(), Vec::from_iter(proof.used_clauses()));
        for (index, row) in system.rows.iter_mut().enumerate() {
            if !rows.contains(&index) {
                *row = Default::default();
            }
        }
        system.clauses = clauses.iter().map(|&c| system.clauses[c].clone()).collect();
        proof.renumber_clauses(|old| clauses.binary_search(&old).unwrap());
        assert_eq!(check(&system, &proof, &Budget::unlimited()), Ok(()));
    }
}
