//! The classes as a flow through their diagram, and its balance with the word's zones.
//!
//! On infinite words (Theorem 7) a role on the loop needs no balance. It must be yellow, in
//! infinitely many classes, or else black: keyless, and in one of the finitely many.

use std::collections::BTreeMap;

use super::equations::{Equations, Flow, Law, Quantity, Sum, support, times};
use super::names::{Candidates, Tag, Threshold};
use super::word_flow::{Traversal, WordFlow};
use crate::base::arith::Variable;
use crate::base::budget::{Budget, Stop};
use crate::proof::counting::Abstraction;
use crate::proof::counting::classes::{Arc, RoleId, SINK, SOURCE};

/// Borrowing lengthens the prefix of a model.
const BORROWING_COST: usize = 2;

pub struct ClassFlow {
    pub arcs: Vec<(Arc, Variable)>,
    /// By role, the arcs whose flows add up to `N(S)`.
    holding: Vec<Vec<Variable>>,
    /// The arcs whose flows add up to the number of classes.
    opening: Vec<Variable>,
}

impl ClassFlow {
    fn new(equations: &mut Equations, abstraction: Abstraction, arcs: &[Arc], flow: Flow) -> Self {
        let mut result = Self {
            arcs: Vec::new(),
            holding: vec![Vec::new(); abstraction.classes.roles.len()],
            opening: Vec::new(),
        };
        let mut passages = vec![Sum::new(); abstraction.classes.nodes];
        for (index, &arc) in arcs.iter().enumerate() {
            let cost = usize::from(flow == Flow::Yellow && arc.role.is_some());
            let taken = equations.variable(Quantity::Arc(flow, index), cost);
            result.arcs.push((arc, taken));
            result.opening.extend((arc.from == SOURCE).then_some(taken));
            if let Some(role) = arc.role {
                result.holding[role.0].push(taken);
            }
            passages[arc.from].push((taken, -1));
            passages[arc.to].push((taken, 1));
        }
        for (node, sum) in passages.into_iter().enumerate().skip(SINK + 1) {
            equations.equal(Law::ClassPassage(flow, node), sum, 0);
        }
        result
    }

    fn holding_any(&self, threshold: &Threshold) -> Vec<Variable> {
        let roles = self.holding.iter().enumerate();
        let covered = roles.filter(|&(role, _)| threshold.covers(RoleId(role)));
        covered.flat_map(|(_, arcs)| arcs).copied().collect()
    }
}

pub struct ClassFlows {
    /// By tag.
    pub counted: Vec<ClassFlow>,
    pub yellow: ClassFlow,
}

fn by_role(abstraction: Abstraction, traversal: &Traversal) -> BTreeMap<(RoleId, Tag), Sum> {
    let mut sums: BTreeMap<_, Sum> = BTreeMap::new();
    for (&(signature, tag), count) in &traversal.counts {
        if let Some(role) = signature.and_then(|id| abstraction.classes.role_of(id)) {
            sums.entry((role, tag)).or_default().extend(count);
        }
    }
    sums
}

impl ClassFlows {
    pub fn new(
        equations: &mut Equations,
        abstraction: Abstraction,
        word: &WordFlow,
        (names, tags): (&[Threshold], &[Candidates]),
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut on_path, on_loop) = (
            by_role(abstraction, &word.path),
            by_role(abstraction, &word.cycle),
        );
        let mut counted = Vec::new();
        for (tag, candidates) in tags.iter().enumerate() {
            budget.spend(10 * (candidates.arcs.len() + abstraction.classes.nodes))?;
            let flow = Flow::Counted(Tag(tag));
            counted.push(ClassFlow::new(
                equations,
                abstraction,
                &candidates.arcs,
                flow,
            ));
        }
        let recurs = |role| on_loop.contains_key(&(role, Tag::ANONYMOUS));
        let yellow = abstraction.classes.arcs_with(recurs, |_| true);
        let flows = Self {
            counted,
            yellow: ClassFlow::new(equations, abstraction, &yellow, Flow::Yellow),
        };
        for (tag, candidates) in tags.iter().enumerate() {
            if let Some(batch) = candidates.batch {
                let follows_twin = tags[tag - 1].batch == Some(batch);
                flows.name(equations, Tag(tag), &names[batch], follows_twin);
            }
            for role in (0..abstraction.classes.roles.len()).map(RoleId) {
                let holder = (role, Tag(tag));
                let zones = on_path.remove(&holder).unwrap_or_default();
                let recurring = on_loop.get(&holder).map_or(Vec::new(), |sum| support(sum));
                flows.balance(equations, abstraction, holder, zones, recurring);
            }
        }
        Ok(flows)
    }

    fn name(&self, equations: &mut Equations, tag: Tag, name: &Threshold, follows_twin: bool) {
        let flow = &self.counted[tag.0];
        let mut used: Sum = times(1, &flow.opening).collect();
        equations.implies(flow.opening.clone(), flow.holding_any(name));
        if follows_twin {
            used.extend(times(-1, &self.counted[tag.0 - 1].opening));
        }
        equations.at_most(Law::Name(tag), used, i64::from(!follows_twin));
    }

    fn balance(
        &self,
        equations: &mut Equations,
        abstraction: Abstraction,
        (role, tag): (RoleId, Tag),
        mut zones: Sum,
        recurring: Vec<Variable>,
    ) {
        let holding = &self.counted[tag.0].holding[role.0];
        if zones.is_empty() && holding.is_empty() {
            return;
        }
        let is_keyed = abstraction.classes.roles[role.0].is_keyed;
        let yellow = match tag {
            Tag::ANONYMOUS => &self.yellow.holding[role.0][..],
            _ => &[],
        };
        // The classes that can take any number of further zones in this role.
        let open = [if is_keyed { &[][..] } else { holding }, yellow].concat();

        let total = equations.variable(Quantity::Zones(role, tag), 0);
        equations.system.totals.push(total);
        zones.push((total, -1));
        equations.equal(Law::Total(role, tag), zones, 0);
        let mut balance: Sum = times(-1, holding).chain([(total, 1)]).collect();
        if !open.is_empty() {
            let surplus = equations.variable(Quantity::Surplus(role, tag), 0);
            balance.push((surplus, -1));
            equations.implies(vec![surplus], open.clone());
        }
        if !recurring.is_empty() {
            let borrowed = equations.variable(Quantity::Borrowed(role, tag), BORROWING_COST);
            balance.push((borrowed, 1));
            equations.implies([&[borrowed], yellow].concat(), recurring.clone());
            equations.implies(recurring, open);
        }
        equations.equal(Law::Balance(role, tag), balance, 0);
    }

    /// Requires more anonymous classes with these roles than the threshold, or infinitely many.
    pub fn floor(&self, equations: &mut Equations, index: usize, floor: &Threshold) {
        let mut missing: Sum = times(-1, &self.counted[0].holding_any(floor)).collect();
        let yellow = self.yellow.holding_any(floor);
        if !yellow.is_empty() {
            let relief = equations.variable(Quantity::Slack, 0);
            missing.push((relief, -1));
            equations.implies(vec![relief], yellow);
        }
        equations.at_most(Law::Floor(index), missing, -i64::from(floor.classes) - 1);
    }
}
