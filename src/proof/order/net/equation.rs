//! The state equation: how often each transition fires, whatever the order.
//!
//! An infinite run has two late moments with one state, between which no counter falls and just the
//! transitions fire that do so infinitely often (Dickson's lemma). They give a prefix and a loop.

use super::{END, Net, START};
use crate::base::arith::{System, Variable};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::Scope;

/// Places are the states, and then the counters.
pub struct Variables {
    /// By transition.
    pub prefix: Vec<Variable>,
    pub cycle: Vec<Variable>,
    /// By place: what it holds after the prefix, unless that is fixed.
    pub left: Vec<Option<Variable>>,
}

pub fn equation(net: &Net, budget: &Budget) -> Result<(System, Variables), Stop> {
    let mut system = System::default();
    let places = net.states() + net.counters();
    budget.spend(20 * (places + net.transitions.len()))?;
    let mut firings = |wanted: bool| {
        let transitions = net.transitions.iter().filter(|_| wanted);
        Vec::from_iter(transitions.map(|transition| system.variable(transition.moves.len() as u32)))
    };
    let (prefix, cycle) = (firings(true), firings(!net.is_finite()));
    let counter = |place: usize| {
        place
            .checked_sub(net.states())
            .map(|counter| counter as u32)
    };
    let mut left = Vec::new();
    for (place, mut terms) in effects(net, &prefix).into_iter().enumerate() {
        let is_free =
            !net.is_finite() || counter(place).is_some_and(|counter| net.is_lossy(counter));
        left.push(is_free.then(|| system.variable(0)));
        terms.extend(left[place].map(|variable| (variable, -1)));
        let ends_here = net.is_finite() && place == END as usize;
        system.equation(
            terms,
            i64::from(ends_here) - i64::from(place == START as usize),
        );
    }
    let variables = Variables {
        prefix,
        cycle,
        left,
    };
    if !net.is_finite() {
        require_loop(net, &variables, &mut system);
    }
    Ok((system, variables))
}

/// By place, what the transitions add to it.
fn effects(net: &Net, firings: &[Variable]) -> Vec<Vec<(Variable, i64)>> {
    let mut rows = vec![Vec::new(); net.states() + net.counters()];
    for (transition, &variable) in net.transitions.iter().zip(firings) {
        for (state, tokens, sign) in [
            (transition.from, &transition.needs, -1),
            (transition.to, &transition.gives, 1),
        ] {
            rows[state as usize].push((variable, sign));
            for &(counter, count) in tokens {
                rows[net.states() + counter as usize].push((variable, sign * i64::from(count)));
            }
        }
    }
    rows
}

/// The loop lowers no counter, is fair to the word, and serves each counter that has a class to serve.
fn require_loop(net: &Net, variables: &Variables, system: &mut System) {
    let mut serving = vec![Vec::new(); net.counters()];
    let mut meeting = vec![Vec::new(); net.moves.fairness.len()];
    for (transition, &variable) in variables.cycle.iter().enumerate() {
        for step in net.moves_of(transition) {
            step.take
                .into_iter()
                .for_each(|counter| serving[counter as usize].push(variable));
            step.fair
                .iter()
                .for_each(|&set| meeting[set as usize].push(variable));
        }
    }
    system.clause(Vec::new(), variables.cycle.clone());
    for (&scope, members) in net.moves.fairness.iter().zip(meeting) {
        if scope == Scope::Word {
            system.clause(Vec::new(), members);
        }
    }
    for (place, mut terms) in effects(net, &variables.cycle).into_iter().enumerate() {
        if let Some(counter) = place.checked_sub(net.states()) {
            let is_lossy = net.is_lossy(counter as u32);
            // A queue that grows makes a model harder to read.
            let growth = system.variable(u32::from(!is_lossy));
            terms.push((growth, -1));
            if !is_lossy {
                let waiting = variables.left[place].into_iter().chain([growth]).collect();
                system.clause(vec![waiting], std::mem::take(&mut serving[counter]));
            }
        }
        system.equation(terms, 0);
    }
}
