//! An order in which a solution of the state equation fires, by depth-first search.

use rustc_hash::FxHashSet;

use super::{Run, Tree, path};
use crate::base::budget::{Budget, Stop};
use crate::engines::order::equation::{Counts, Solution};
use crate::proof::order::net::{END, Marking, Net};

const MOST_POSITIONS: u64 = 1 << 22;
/// Dead ends for each order that is looked for, and markings from which a loop is tried.
const MOST_DEAD_ENDS: usize = 20_000;
const MOST_ENTRIES: usize = 5_000;

/// `None` if no order was found.
pub fn fire(net: &Net, solution: &Solution, budget: &Budget) -> Result<Option<Run>, Stop> {
    let firings = net
        .transitions
        .iter()
        .cycle()
        .zip(solution.prefix.iter().chain(&solution.cycle));
    let lengths =
        firings.map(|(transition, count)| count.saturating_mul(transition.moves.len() as u64));
    if lengths.fold(0, u64::saturating_add) > MOST_POSITIONS {
        return Err(Stop::TooLarge("the model"));
    }
    if let Some((prefix, marking)) = order(net, Marking::start(), &solution.prefix, budget)?
        && let Some((cycle, _)) = order(net, marking, &solution.cycle, budget)?
    {
        return Ok(Some(Run::of(net, &prefix, &cycle)));
    }
    match net.is_finite() {
        true => Ok(None),
        false => enter_loop(net, &solution.cycle, budget),
    }
}

/// The equation doesn't know how many classes a loop needs in flight, so this tries other prefixes.
fn enter_loop(net: &Net, counts: &Counts, budget: &Budget) -> Result<Option<Run>, Stop> {
    let used = (0..counts.len()).filter(|&transition| counts[transition] > 0);
    let served: FxHashSet<_> = used
        .flat_map(|transition| net.moves_of(transition))
        .map(|step| step.take)
        .collect();
    let mut tree = Tree::from_iter([(Marking::start(), (0, 0))]);
    for node in 0..MOST_ENTRIES {
        let Some((marking, _)) = tree.get_index(node) else {
            break;
        };
        let marking = marking.clone();
        let leaving = &net.leaving[marking.state as usize];
        budget.spend(20 * (1 + leaving.len()))?;
        let is_served =
            |&(counter, _): &(u32, u32)| net.is_lossy(counter) || served.contains(&Some(counter));
        if leaving
            .iter()
            .any(|&transition| counts[transition as usize] > 0)
            && marking.tokens.iter().all(is_served)
            && let Some((cycle, _)) = order(net, marking.clone(), counts, budget)?
        {
            return Ok(Some(Run::of(net, &path(&tree, node), &cycle)));
        }
        for (transition, next) in marking.successors(net) {
            tree.entry(next).or_insert((node as u32, transition));
        }
    }
    Ok(None)
}

/// The transitions, each as often as counted, and the marking after them.
fn order(
    net: &Net,
    start: Marking,
    counts: &Counts,
    budget: &Budget,
) -> Result<Option<(Vec<u32>, Marking)>, Stop> {
    let (mut left, total) = (counts.clone(), counts.iter().sum::<u64>() as usize);
    // The sum of the fired transitions' keys stands for their counts. A collision only loses an order.
    let key = |transition: u32| fastrand::Rng::with_seed(transition.into()).u64(..);
    let (mut fired, mut sum, mut dead_ends) = (Vec::new(), 0u64, FxHashSet::default());
    let mut stack: Vec<(Marking, Option<Vec<u32>>)> = vec![(start, None)];
    budget.spend(counts.len() / 4)?;
    while let Some((marking, untried)) = stack.last_mut() {
        if fired.len() == total {
            return Ok(Some((fired, marking.clone())));
        }
        let leaving = &net.leaving[marking.state as usize];
        budget.spend(20 + leaving.len() / 2)?;
        let untried = untried.get_or_insert_with(|| {
            let is_due = |&t: &u32| {
                left[t as usize] > 0
                    && (net.transitions[t as usize].to != END || fired.len() + 1 == total)
            };
            let mut due: Vec<_> = leaving.iter().copied().filter(is_due).collect();
            // A transition that stays in the state burns no bridge, and the most frequent goes first.
            due.sort_by_key(|&t| {
                (
                    net.transitions[t as usize].to == marking.state,
                    left[t as usize],
                )
            });
            due
        });
        let Some(transition) = untried.pop() else {
            stack.pop();
            dead_ends.insert(sum);
            if let Some(undone) = fired.pop() {
                left[undone as usize] += 1;
                sum = sum.wrapping_sub(key(undone));
            }
            if dead_ends.len() > MOST_DEAD_ENDS {
                break;
            }
            continue;
        };
        let next_sum = sum.wrapping_add(key(transition));
        if !dead_ends.contains(&next_sum)
            && let Some(next) = marking.after(&net.transitions[transition as usize])
        {
            left[transition as usize] -= 1;
            sum = next_sum;
            fired.push(transition);
            stack.push((next, None));
        }
    }
    Ok(None)
}
