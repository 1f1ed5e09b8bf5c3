//! A finite run by weighted A*. The distance to the end is that of the net in which no token is ever
//! used up, as in the additive heuristic of planning, plus the moves that waiting classes still need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Run, Tree, path};
use crate::base::budget::{Budget, Stop};
use crate::proof::order::net::{END, Marking, Net};

const MOST_MARKINGS: usize = 1 << 21;
const WEIGHT: u64 = 3;
const UNREACHED: u64 = u64::MAX;

/// `None` if there is no run. That is no proof, since nothing replays it.
pub fn best_first(net: &Net, budget: &Budget) -> Result<Option<Run>, Stop> {
    let estimator = Estimator::new(net);
    let mut tree = Tree::from_iter([(Marking::start(), (0, 0))]);
    // A marking is ranked by its parent's distance, so that only those that are opened are estimated.
    let mut open = BinaryHeap::from([Reverse((0, 0, 0))]);
    while let Some(Reverse((_, node, length))) = open.pop() {
        let marking = tree.get_index(node).expect("it was inserted").0.clone();
        let Some((distance, helpful)) = estimator.distance(&marking, budget)? else {
            continue;
        };
        for (transition, next) in marking.successors(net) {
            budget.spend(30)?;
            let (is_final, is_end) = (next.is_final(net), next.state == END);
            if is_end && !is_final || tree.contains_key(&next) {
                continue;
            }
            let debts = estimator.debts(&next);
            let (index, _) = tree.insert_full(next, (node as u32, transition));
            if is_final {
                return Ok(Some(Run::of(net, &path(&tree, index), &[])));
            }
            let cost = net.transitions[transition as usize].moves.len() as u64;
            let distance = if helpful.contains(&transition) {
                distance.saturating_sub(cost)
            } else {
                distance
            };
            let rank = WEIGHT
                .saturating_mul(distance.saturating_add(debts))
                .saturating_add(length + cost);
            open.push(Reverse((rank, index, length + cost)));
        }
        if tree.len() > MOST_MARKINGS {
            return Err(Stop::TooLarge("the search for a model"));
        }
    }
    Ok(None)
}

/// Places are the states, and then the counters.
struct Estimator<'a> {
    net: &'a Net,
    /// By place: the transitions that take from it, each with how much.
    takers: Vec<Vec<(u32, u32)>>,
    /// By counter: the fewest positions after which a class that waits there may end.
    debts: Vec<u64>,
}

impl<'a> Estimator<'a> {
    fn new(net: &'a Net) -> Self {
        let mut takers = vec![Vec::new(); net.states() + net.counters()];
        for index in 0..net.transitions.len() as u32 {
            inputs(net, index).for_each(|(place, count)| takers[place].push((index, count)));
        }
        let mut debts = Vec::from_iter(
            net.moves
                .is_lossy
                .iter()
                .map(|&is_lossy| if is_lossy { 0 } else { 1 << 10 }),
        );
        for _ in 0..net.counters().min(64) {
            for step in &net.moves.list {
                if let Some(taken) = step.take {
                    let rest = step
                        .put
                        .filter(|_| !net.moves.holds)
                        .map_or(0, |put| debts[put as usize]);
                    debts[taken as usize] = debts[taken as usize].min(1 + rest);
                }
            }
        }
        Self { net, takers, debts }
    }

    fn debts(&self, marking: &Marking) -> u64 {
        let tokens = marking.tokens.iter();
        tokens
            .map(|&(counter, count)| self.debts[counter as usize] * u64::from(count))
            .sum()
    }

    /// The length of a relaxed plan, and its transitions. `None` if even that can't reach the end.
    fn distance(
        &self,
        marking: &Marking,
        budget: &Budget,
    ) -> Result<Option<(u64, Vec<u32>)>, Stop> {
        let net = self.net;
        budget.spend(self.takers.len() / 2 + 4 * net.transitions.len())?;
        let held = |place: usize| match place.checked_sub(net.states()) {
            Some(counter) => marking.count(counter as u32),
            None => u32::from(place == marking.state as usize),
        };
        let progress = net
            .transitions
            .iter()
            .map(|t| (t.needs.len() + 1, t.moves.len() as u64));
        let (mut progress, mut queue): (Vec<_>, BinaryHeap<_>) =
            (progress.collect(), BinaryHeap::new());
        let mut supply = |place: usize, price: Option<u64>, queue: &mut BinaryHeap<_>| {
            let held = held(place);
            for &(transition, count) in self.takers[place]
                .iter()
                .filter(|taker| (taker.1 > held) == price.is_some())
            {
                let (lacking, cost) = &mut progress[transition as usize];
                let missing = u64::from(count.saturating_sub(held));
                (*lacking, *cost) = (
                    *lacking - 1,
                    cost.saturating_add(missing.saturating_mul(price.unwrap_or(0))),
                );
                queue.extend((*lacking == 0).then_some(Reverse((*cost, transition))));
            }
        };
        let marked = marking
            .tokens
            .iter()
            .map(|token| net.states() + token.0 as usize);
        marked
            .chain([marking.state as usize])
            .for_each(|place| supply(place, None, &mut queue));
        // By place: what one more token costs, and the transition that makes it.
        let mut prices = vec![(UNREACHED, 0); self.takers.len()];
        while let Some(Reverse((cost, index))) =
            queue.pop().filter(|_| prices[END as usize].0 == UNREACHED)
        {
            let transition = &net.transitions[index as usize];
            let is_gain = |&&(counter, count): &&(u32, u32)| {
                !transition
                    .needs
                    .iter()
                    .any(|need| need.0 == counter && need.1 >= count)
            };
            let counters = transition
                .gives
                .iter()
                .filter(is_gain)
                .map(|token| net.states() + token.0 as usize);
            for place in counters.chain([transition.to as usize]) {
                if prices[place].0 == UNREACHED {
                    prices[place] = (cost.min(UNREACHED - 1), index);
                    supply(place, Some(cost), &mut queue);
                }
            }
        }
        if prices[END as usize].0 == UNREACHED {
            return Ok(None);
        }
        let (mut plan, mut length, mut pending) = (Vec::new(), 0, vec![(END as usize, 1)]);
        while let Some((place, missing)) = pending.pop() {
            let transition = prices[place].1;
            let cost = net.transitions[transition as usize].moves.len() as u64;
            length += cost * u64::from(missing - 1);
            if !plan.contains(&transition) {
                length += cost;
                plan.push(transition);
                let lacking = inputs(net, transition)
                    .map(|(place, count)| (place, count.saturating_sub(held(place))));
                pending.extend(lacking.filter(|lack| lack.1 > 0));
            }
        }
        Ok(Some((length, plan)))
    }
}

fn inputs(net: &Net, transition: u32) -> impl Iterator<Item = (usize, u32)> {
    let transition = &net.transitions[transition as usize];
    let counters = transition
        .needs
        .iter()
        .map(|&(counter, count)| (net.states() + counter as usize, count));
    counters.chain([(transition.from as usize, 1)])
}
