//! The word as a flow through the network: one unit along the path, and a circulation for the loop.

use std::collections::BTreeMap;

use super::equations::{Equations, Law, Part, Quantity, Sum, support};
use super::network::{Network, ZoneKind};
use crate::base::arith::Variable;
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::model::wda::Scope;
use crate::proof::counting::Abstraction;
use crate::proof::counting::graph::{END, NodeId, START};
use crate::proof::counting::signature::Kind;

pub struct Traversal {
    /// By route; `None` where it can't be taken.
    pub routes: Vec<Option<Variable>>,
    /// By label and kind, where a label has several kinds.
    pub choices: Vec<Vec<Option<Variable>>>,
    /// How many zones there are of each kind.
    pub counts: BTreeMap<ZoneKind, Sum>,
}

impl Traversal {
    /// Also returns what enters each node, less what leaves it.
    fn new(
        equations: &mut Equations,
        network: &Network,
        part: Part,
        allowed: impl Fn(ZoneKind) -> bool,
    ) -> (Self, Vec<Sum>) {
        let labels = network.labels.iter();
        let is_open: Vec<_> = labels.map(|l| l.iter().any(|&k| allowed(k))).collect();
        let mut uses = vec![Sum::new(); network.labels.len()];
        let mut passages = vec![Sum::new(); network.nodes];
        let mut routes = Vec::new();
        for (index, route) in network.routes.iter().enumerate() {
            let can_take = (part == Part::Path || route.can_loop)
                && route.hops.iter().all(|hop| is_open[hop.label]);
            let quantity = Quantity::Route(part, index);
            routes.push(can_take.then(|| equations.variable(quantity, route.length)));
            let Some(taken) = routes[index] else { continue };
            for hop in &route.hops {
                match uses[hop.label].last_mut() {
                    Some((variable, times)) if *variable == taken => *times += 1,
                    _ => uses[hop.label].push((taken, 1)),
                }
            }
            if route.from != route.to {
                passages[route.from].push((taken, -1));
                passages[route.to].push((taken, 1));
            }
        }

        let mut counts: BTreeMap<ZoneKind, Sum> = BTreeMap::new();
        let mut choices = vec![Vec::new(); network.labels.len()];
        for (label, mut sum) in uses.into_iter().enumerate() {
            match network.labels[label][..] {
                _ if sum.is_empty() => {}
                [only] => counts.entry(only).or_default().extend(sum),
                ref kinds => {
                    for &kind in kinds {
                        let quantity = Quantity::Choice(part, label, kind);
                        let chosen = allowed(kind).then(|| equations.variable(quantity, 0));
                        choices[label].push(chosen);
                        if let Some(chosen) = chosen {
                            counts.entry(kind).or_default().push((chosen, 1));
                            sum.push((chosen, -1));
                        }
                    }
                    equations.equal(Law::Label(part, label), sum, 0);
                }
            }
        }
        let traversal = Self {
            routes,
            choices,
            counts,
        };
        (traversal, passages)
    }

    /// By side, how many zones have it. Only sides of word scope are counted.
    fn by_side(&self, abstraction: Abstraction) -> Vec<Sum> {
        let all = abstraction.signatures;
        let mut sums = vec![Sum::new(); 2 * abstraction.signatures.constraints.len() + 1];
        for (&(signature, _), count) in &self.counts {
            let Some(id) = signature else { continue };
            for side in all[id].without(&all.of_class).sides() {
                sums[side].extend(count);
            }
        }
        sums
    }
}

pub struct WordFlow {
    pub path: Traversal,
    /// It has no variables on finite words.
    pub cycle: Traversal,
    /// The nodes at which the loop can begin. The path ends at one of them, or else at the end.
    pub loop_starts: Vec<(NodeId, Variable)>,
}

impl WordFlow {
    /// Adds the flow, and the constraints of word scope.
    pub fn new(
        equations: &mut Equations,
        abstraction: Abstraction,
        network: &Network,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.spend(20 * network.edges.len())?;
        let word_keys = abstraction.signatures.word_keys();
        let (path, mut passages) = Traversal::new(equations, network, Part::Path, |_| true);
        let (cycle, circulation) = Traversal::new(equations, network, Part::Loop, |(id, _)| {
            id.is_none_or(|id| !abstraction.signatures[id].meets(&word_keys))
        });
        let mut flow = Self {
            path,
            cycle,
            loop_starts: Vec::new(),
        };
        if abstraction.words == Words::Infinite {
            flow.begin_loop(equations, network, &mut passages);
        }
        for (part, passages) in [(Part::Path, passages), (Part::Loop, circulation)] {
            for (node, sum) in passages.into_iter().enumerate() {
                let constant = match (part, node) {
                    (Part::Path, START) => -1,
                    (Part::Path, END) => 1,
                    _ => 0,
                };
                equations.equal(Law::Passage(part, node), sum, constant);
            }
        }
        flow.constrain(equations, abstraction);
        Ok(flow)
    }

    /// The path may stop where the loop passes. That counts as a jump to the end.
    fn begin_loop(&mut self, equations: &mut Equations, network: &Network, passages: &mut [Sum]) {
        let mut leaving = vec![Vec::new(); network.nodes];
        for (route, taken) in network.routes.iter().zip(&self.cycle.routes) {
            leaving[route.from].extend(*taken);
        }
        for (node, routes) in leaving.into_iter().enumerate() {
            if !routes.is_empty() {
                let ends = equations.variable(Quantity::EndsAt(node), 0);
                passages[node].push((ends, -1));
                passages[END].push((ends, 1));
                equations.implies(vec![ends], routes);
                self.loop_starts.push((node, ends));
            }
        }
        let looping = self.cycle.routes.iter().flatten().copied().collect();
        equations.implies(looping, self.has_loop());
        let counts = self.cycle.counts.iter();
        let zones = counts.filter(|(kind, _)| kind.0.is_some());
        let zones = zones.flat_map(|(_, count)| support(count)).collect();
        equations.implies(self.has_loop(), zones);
    }

    fn has_loop(&self) -> Vec<Variable> {
        self.loop_starts.iter().map(|&(_, ends)| ends).collect()
    }

    fn constrain(&self, equations: &mut Equations, abstraction: Abstraction) {
        let (on_path, on_loop) = (
            self.path.by_side(abstraction),
            self.cycle.by_side(abstraction),
        );
        let occurs = |side: usize| [support(&on_path[side]), support(&on_loop[side])].concat();
        for (index, &(kind, scope)) in abstraction.signatures.constraints.iter().enumerate() {
            let (first, second) = (2 * index, 2 * index + 1);
            match kind {
                _ if scope == Scope::Class => {}
                Kind::Fair => equations.implies(self.has_loop(), support(&on_loop[second])),
                Kind::Key => equations.at_most(Law::WordKey(index), on_path[first].clone(), 1),
                Kind::Inclusion => equations.implies(occurs(first), occurs(second)),
                Kind::Denial => {
                    let sides = vec![occurs(first), occurs(second)];
                    if sides.iter().all(|side| !side.is_empty()) {
                        equations.system.clause(sides, Vec::new());
                    }
                }
            }
        }
    }

    pub fn part(&self, part: Part) -> &Traversal {
        match part {
            Part::Path => &self.path,
            Part::Loop => &self.cycle,
        }
    }
}
