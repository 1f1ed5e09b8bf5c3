//! A variable order that keeps the bits of each condition close together.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::budget::{Budget, Stop};
use crate::model::wda::{BitId, Circuit, Gate};

pub type Order = IndexSet<BitId, FxBuildHasher>;

const ROUNDS: usize = 30;
/// A hub is read by this many times more conditions than the median bit.
const HUB_FACTOR: usize = 6;

/// The bits that the gates read, but for `first` and `last`, from the top.
pub fn order(circuit: &Circuit, gates: &[Gate], budget: &Budget) -> Result<Order, Stop> {
    let (mut bits, mut groups) = (Order::default(), Vec::new());
    for &gate in gates {
        let support = circuit.support([gate]).into_iter().map(|(bit, _)| bit);
        let support = support.filter(|bit| ![BitId::FIRST, BitId::LAST].contains(bit));
        let mut group: Vec<_> = support.map(|bit| bits.insert_full(bit).0).collect();
        budget.spend(20 * group.len())?;
        group.sort_unstable();
        group.dedup();
        groups.extend((group.len() > 1).then_some(group));
    }
    let hubs = hubs(bits.len(), &groups);
    groups.retain_mut(|group| {
        group.retain(|&bit| !hubs[bit]);
        group.len() > 1
    });
    let as_used: Vec<_> = (0..bits.len()).collect();
    let as_declared = ranks_by(bits.len(), |bit| f64::from(bits[bit].0));
    let mut best = (usize::MAX, Vec::new());
    for mut ranks in [as_declared, as_used] {
        for _ in 0..ROUNDS {
            budget.spend(groups.iter().map(Vec::len).sum::<usize>() + 5 * ranks.len())?;
            let (span, next) = (span(&groups, &ranks), pulled_together(&groups, &ranks));
            let settled = next == ranks;
            if span < best.0 {
                best = (span, ranks);
            }
            if settled {
                break;
            }
            ranks = next;
        }
    }
    let places = hubs.iter().map(|&is_hub| !is_hub).zip(best.1);
    let mut ranked: Vec<_> = places.zip(bits).collect();
    ranked.sort_unstable();
    Ok(ranked.into_iter().map(|(_, bit)| bit).collect())
}

/// Hubs go on top. In the middle, where the pull of their groups would leave them, a diagram would
/// have to remember all that is above them.
fn hubs(count: usize, groups: &[Vec<usize>]) -> Vec<bool> {
    let mut degrees = vec![0; count];
    for &bit in groups.iter().flatten() {
        degrees[bit] += 1;
    }
    let mut sorted = degrees.clone();
    sorted.sort_unstable();
    let limit = HUB_FACTOR * sorted.get(count / 2).map_or(1, |&median| median.max(1));
    degrees.into_iter().map(|degree| degree > limit).collect()
}

fn span(groups: &[Vec<usize>], ranks: &[usize]) -> usize {
    let spans = groups.iter().filter_map(|group| {
        let ranks = group.iter().map(|&bit| ranks[bit]);
        Some(ranks.clone().max()? - ranks.min()?)
    });
    spans.sum()
}

/// A round of the FORCE heuristic: each bit moves to the mean of its groups' centres.
fn pulled_together(groups: &[Vec<usize>], ranks: &[usize]) -> Vec<usize> {
    let mut pulls: Vec<_> = ranks
        .iter()
        .map(|&rank| (0.01 * rank as f64, 0.01))
        .collect();
    for group in groups {
        let weight = 1.0 / group.len() as f64;
        let centre = weight * group.iter().map(|&bit| ranks[bit]).sum::<usize>() as f64;
        for &bit in group {
            pulls[bit] = (pulls[bit].0 + weight * centre, pulls[bit].1 + weight);
        }
    }
    ranks_by(ranks.len(), |bit| pulls[bit].0 / pulls[bit].1)
}

fn ranks_by(count: usize, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut bits: Vec<_> = (0..count).collect();
    bits.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
    let mut ranks = vec![0; count];
    for (rank, bit) in bits.into_iter().enumerate() {
        ranks[bit] = rank;
    }
    ranks
}
