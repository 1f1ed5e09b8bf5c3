//! Walks through random graphs, with connectivity as cuts, against a search over the walks themselves.

use std::collections::{HashSet, VecDeque};

use fastrand::Rng;

use super::{cost, satisfies};
use crate::base::arith::{Clause, Feasibility, System, Variable, check, solve};
use crate::base::budget::Budget;

/// Walks lead from node 0 to the last, and their weights must add up to `target`.
struct Graph {
    nodes: usize,
    /// From, to and weight.
    arcs: Vec<(usize, usize, i64)>,
    target: i64,
}

impl Graph {
    /// A spine with short detours, so that it is deep.
    fn random(rng: &mut Rng, nodes: usize) -> Self {
        let mut ends: Vec<_> = (1..nodes).map(|node| (node - 1, node)).collect();
        for _ in 0..rng.usize(1..=nodes) {
            let from = rng.usize(..nodes);
            ends.push((from, rng.usize(from.saturating_sub(3)..nodes.min(from + 3))));
        }
        let step = rng.i64(1..=3);
        let arcs = ends
            .iter()
            .map(|&(from, to)| (from, to, step * rng.i64(-2..=2)));
        let arcs = arcs.collect();
        Self {
            nodes,
            arcs,
            target: rng.i64(-6..=6),
        }
    }

    fn system(&self) -> System {
        let mut system = System::default();
        system.rows.resize(self.nodes + 1, Default::default());
        for &(from, to, weight) in &self.arcs {
            let taken = system.variable(1);
            for (row, by) in [(from, 1), (to, -1), (self.nodes, weight)] {
                system.rows[row].terms.push((taken, by));
            }
        }
        for (row, constant) in [(0, 1), (self.nodes - 1, -1), (self.nodes, self.target)] {
            system.rows[row].constant = constant;
        }
        system
    }

    fn cuts(&self, is_used: &[bool]) -> Vec<Clause> {
        let used = || {
            self.arcs
                .iter()
                .zip(is_used)
                .filter(|arc| *arc.1)
                .map(|arc| arc.0)
        };
        let mut reached = HashSet::from([0]);
        while let Some(arc) = used().find(|a| reached.contains(&a.0) && !reached.contains(&a.1)) {
            reached.insert(arc.1);
        }
        let lost: HashSet<_> = used()
            .map(|arc| arc.0)
            .filter(|n| !reached.contains(n))
            .collect();
        let (mut inside, mut conclusion) = (Vec::new(), Vec::new());
        for (taken, (from, to, _)) in (0..).map(Variable).zip(&self.arcs) {
            if lost.contains(from) {
                inside.push(taken);
            } else if lost.contains(to) {
                conclusion.push(taken);
            }
        }
        let premises = vec![inside];
        Vec::from_iter((!lost.is_empty()).then_some(Clause {
            premises,
            conclusion,
        }))
    }

    /// Among the walks whose running total stays small.
    fn shortest_walk(&self) -> Option<u128> {
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([(0, 0_i64, 0)]);
        while let Some((node, total, length)) = queue.pop_front() {
            if (node, total) == (self.nodes - 1, self.target) {
                return Some(length);
            }
            if total.abs() < 60 && seen.insert((node, total)) {
                let onward = self.arcs.iter().filter(|arc| arc.0 == node);
                queue.extend(onward.map(|arc| (arc.1, total + arc.2, length + 1)));
            }
        }
        None
    }
}

#[test]
fn walks_are_found_when_they_exist_and_are_short() {
    let rng = &mut Rng::with_seed(3);
    let (mut found, mut least, mut refuted) = (0, 0, 0);
    for round in 0..400 {
        let graph = Graph::random(rng, if round % 10 == 0 { 150 } else { 2 + round % 20 });
        let mut system = graph.system();
        let budget = Budget::unlimited().with_work_limit(100_000_000);
        match solve(&mut system, &mut |used| graph.cuts(used), &budget) {
            Ok(Feasibility::Feasible(values)) => {
                let is_used: Vec<bool> = values.iter().map(|&value| value > 0).collect();
                assert!(satisfies(&system, &values) && graph.cuts(&is_used).is_empty());
                found += cost(&system, &values);
                least += graph.shortest_walk().unwrap_or(cost(&system, &values));
            }
            Ok(Feasibility::Infeasible(proof)) => {
                assert_eq!(check(&system, &proof, &budget), Ok(()));
                assert_eq!(graph.shortest_walk(), None);
                refuted += 1;
            }
            Err(stop) => panic!("round {round}: {stop}"),
        }
    }
    assert!(refuted > 50 && least > 1000, "{refuted} {least}");
    assert!(found <= least + least / 10, "{found} against {least}");
}
