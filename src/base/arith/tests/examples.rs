//! Systems whose answers are known.

use dashu_int::IBig;

use super::{checked, cost};
use crate::base::arith::{Feasibility, Leaf, LeafKind, System, Variable, solve};
use crate::base::budget::{Budget, Stop};

const WORK: u64 = 20_000_000;

/// Every variable costs 1.
pub fn dense(rows: &[(&[i64], i64)]) -> System {
    let mut system = System {
        costs: vec![1; rows[0].0.len()],
        ..System::default()
    };
    for (coefficients, constant) in rows {
        let terms = (0..).map(Variable).zip(coefficients.iter().copied());
        system.equation(terms.collect(), *constant);
    }
    system
}

fn solution(system: &mut System, work: u64) -> Vec<u64> {
    match checked(system, &[], work) {
        Feasibility::Feasible(values) => values,
        Feasibility::Infeasible(proof) => panic!("{proof:?}"),
    }
}

fn leaves(mut system: System) -> Vec<Leaf> {
    match checked(&mut system, &[], WORK) {
        Feasibility::Feasible(values) => panic!("{values:?}"),
        Feasibility::Infeasible(proof) => proof.leaves().collect(),
    }
}

fn root_leaf(kind: LeafKind, multipliers: &[(usize, i64)]) -> [Leaf; 1] {
    let multipliers = multipliers.iter().map(|&(row, by)| (row, IBig::from(by)));
    [Leaf {
        kind,
        multipliers: multipliers.collect(),
        assumes: false,
    }]
}

#[test]
fn a_rational_contradiction_is_one_leaf_on_the_rows_at_fault() {
    let system = dense(&[
        (&[1, -1, -1, 0, 0], 1),
        (&[0, 0, 0, 2, -3], 1),
        (&[-1, 1, 0, 0, 0], 0),
    ]);
    assert_eq!(
        leaves(system),
        root_leaf(LeafKind::Farkas, &[(0, -1), (2, -1)])
    );
    let clash = dense(&[(&[2, -3], 1), (&[2, -3], 2)]);
    assert_eq!(
        leaves(clash),
        root_leaf(LeafKind::Farkas, &[(0, 1), (1, -1)])
    );
}

#[test]
fn parity_is_one_leaf() {
    let system = dense(&[(&[1, -6, 0], 1), (&[1, 0, -4], 0)]);
    let kind = LeafKind::Divisibility { modulus: 2.into() };
    assert_eq!(leaves(system), root_leaf(kind, &[(0, 1), (1, 1)]));
}

#[test]
fn a_thin_unbounded_strip_is_refuted() {
    // 1 ≤ 3x − 3y ≤ 2.
    let system = dense(&[(&[3, -3, -1, 0], 1), (&[3, -3, 0, 1], 2)]);
    assert!(leaves(system).iter().any(|leaf| leaf.assumes));
}

#[test]
fn the_largest_amount_that_coins_miss_is_refuted() {
    assert!(!leaves(dense(&[(&[31, 37], 31 * 37 - 31 - 37)])).is_empty());
    let mut next = dense(&[(&[31, 37], 31 * 37 - 31 - 36)]);
    assert_eq!(solution(&mut next, WORK), [5, 25]);
}

#[test]
fn the_least_common_multiple_is_found() {
    let mut system = dense(&[
        (&[1, -7, 0, 0], 0),
        (&[1, 0, -11, 0], 0),
        (&[1, 0, 0, -13], 0),
    ]);
    system.clause(Vec::new(), vec![Variable(0)]);
    assert_eq!(solution(&mut system, WORK), [1001, 143, 91, 77]);
}

#[test]
fn numbers_outgrow_a_machine_word_on_the_way() {
    let (a, b) = (i64::MAX, i64::MAX - 1);
    let mut system = dense(&[(&[a, -b, 0], 1), (&[0, a, i64::MIN], -1)]);
    assert_eq!(solution(&mut system, WORK), [1, 1, 1]);
}

#[test]
fn a_solution_too_large_to_return_is_not_a_refutation() {
    let big = 1 << 40;
    let mut system = dense(&[(&[1, 0], big), (&[big, -1], 0)]);
    let answer = solve(&mut system, &mut |_| Vec::new(), &Budget::unlimited());
    assert_eq!(answer, Err(Stop::TooLarge("the model")));
}

#[test]
fn empty_systems_rows_and_clauses() {
    assert!(solution(&mut System::default(), WORK).is_empty());
    assert_eq!(
        leaves(dense(&[(&[], 3)])),
        root_leaf(LeafKind::Farkas, &[(0, -1)])
    );
    let mut system = System::default();
    system.clause(vec![Vec::new()], Vec::new());
    assert!(solution(&mut system, WORK).is_empty());
    system.clause(Vec::new(), Vec::new());
    assert_eq!(leaves(system), []);
}

/// A cycle of so many arcs that is taken at least once, with its rows in any order.
fn cycle(length: u32) -> System {
    let mut system = System::default();
    let arcs: Vec<_> = (0..length).map(|_| system.variable(1)).collect();
    for pair in arcs.windows(2) {
        system.equation(vec![(pair[0], 1), (pair[1], -1)], 0);
    }
    fastrand::Rng::with_seed(1).shuffle(&mut system.rows);
    system.clause(Vec::new(), vec![arcs[0]]);
    system
}

#[test]
fn long_chains_take_linear_work() {
    const LENGTH: u32 = 100_000;
    let work = 400 * u64::from(LENGTH);
    let mut system = cycle(LENGTH);
    let values = solution(&mut system, work);
    assert_eq!(cost(&system, &values), LENGTH.into());
    system.equation((0..LENGTH).map(|arc| (Variable(arc), 1)).collect(), 7);
    assert!(matches!(
        checked(&mut system, &[], work),
        Feasibility::Infeasible(_)
    ));
}

#[test]
fn the_budget_stops_the_solver() {
    let budget = Budget::unlimited().with_work_limit(1000);
    let answer = solve(&mut cycle(10_000), &mut |_| Vec::new(), &budget);
    assert_eq!(answer, Err(Stop::Work));
}
