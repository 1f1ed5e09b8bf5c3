//! A refutation in the user's terms.
//!
//! The proof's multipliers put a weight on each kind of position. The classes then force one thing
//! of the total weight, and the word another. Both halves are worked out again on the positions
//! themselves, since the zone graph leaves out zones that others beat. So what is said is true.

mod in_classes;
mod in_words;
mod tally;
#[cfg(test)]
mod tests;

use dashu_base::Gcd;
use in_words::Totals;
use tally::Tally;

use super::proof::Proof;
use super::stages::Stages;
use super::system::{Flows, Law, Tag};
use crate::arith::LeafKind;
use crate::budget::{Budget, Stop};
use crate::logic::{Problem, Words};
use crate::wording::listed;

const LEAVES_TRIED: usize = 4;
const HEAVIEST_WEIGHT: i64 = 1 << 20;
const LONGEST_SUM_TESTED: usize = 1 << 20;

/// Two halves of a sentence, which contradict each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Imbalance { structure: String, keys: String },
    Indivisible { classes: String, word: String },
}

impl Reason {
    /// Whether both blame the same fact about the classes.
    pub fn resembles(&self, other: &Self) -> bool {
        let [mine, theirs] = [self, other].map(|reason| match reason {
            Self::Imbalance { keys, .. } => keys,
            Self::Indivisible { classes, .. } => classes,
        });
        mine == theirs
    }
}

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Imbalance { structure, keys } => {
                write!(
                    f,
                    "The structure forces {structure}, and the keys force {keys}."
                )
            }
            Self::Indivisible { classes, word } => write!(f, "{classes}, and {word}."),
        }
    }
}

/// The kind of argument, for a proof with no simple shape.
pub fn outline(stages: &Stages, proof: &Proof) -> String {
    match proof.cases() {
        _ if !stages.has_run => "No word keeps the conditions on positions and neighbours.".into(),
        _ if stages.zones.edges.is_empty() => "Every word that keeps the conditions on positions \
             and neighbours has a position that breaks a constraint or can have no witness."
            .into(),
        1 => "No numbers of positions and of classes meet the structure and the constraints at \
              once: the counting system has no solution."
            .into(),
        cases => format!(
            "There can be too few classes to keep apart the neighbours that must differ: the \
             counting system has no solution in any of {cases} cases."
        ),
    }
}

/// `None` unless the proof has a simple shape.
pub fn why(
    problem: &Problem,
    stages: &mut Stages,
    proof: &Proof,
    budget: &Budget,
) -> Result<Option<Reason>, Stop> {
    if stages.words == Words::Infinite || stages.zones.edges.is_empty() || proof.cases() > 1 {
        return Ok(None);
    }
    stages.transducer.bdds.set_budget(budget);
    let laws = Flows::new(stages, &[], budget)?
        .equations(&[], budget)?
        .laws;
    let mut length = Some(Tally::of_every_position());
    for leaf in proof.arithmetic.leaves().take(LEAVES_TRIED) {
        let mut weights = vec![0; stages.classes.roles.len()];
        for (row, multiplier) in &leaf.multipliers {
            if let Some(&Law::Balance(role, Tag::ANONYMOUS)) = laws.get(*row) {
                let small = i64::try_from(multiplier).ok();
                weights[role.0] = -small.filter(|m| m.abs() <= HEAVIEST_WEIGHT).unwrap_or(0);
            }
        }
        let signs: Vec<_> = weights.iter().map(|weight| weight.signum()).collect();
        let reason = match leaf.kind {
            LeafKind::Farkas => match imbalance(problem, stages, &signs, budget)? {
                None if signs != weights => imbalance(problem, stages, &weights, budget)?,
                found => found,
            },
            LeafKind::Divisibility { .. } => {
                let ones: Vec<_> = signs.iter().map(|sign| sign.abs()).collect();
                let weighed = Tally::of_roles(problem, stages, &ones, budget)?;
                indivisible(stages, length.take().into_iter().chain(weighed), budget)?
            }
        };
        if reason.is_some() {
            return Ok(reason);
        }
    }
    indivisible(stages, length, budget)
}

/// Classes weigh at least nothing, and the word weighs less.
fn imbalance(
    problem: &Problem,
    stages: &mut Stages,
    weights: &[i64],
    budget: &Budget,
) -> Result<Option<Reason>, Stop> {
    let Some(tally) = Tally::of_roles(problem, stages, weights, budget)? else {
        return Ok(None);
    };
    if !tally.has_both_signs() || !in_classes::are_never_negative(stages, &tally, budget)? {
        return Ok(None);
    }
    let totals = Totals::new(stages, &tally, budget)?;
    if !totals.are_all_negative(budget)? {
        return Ok(None);
    }
    let Some([many, few]) = tally.two_kinds() else {
        let [many, few] = [-1, 1].map(|sign| tally.sum(sign));
        return Ok(Some(Reason::Imbalance {
            structure: format!("{many} > {few}"),
            keys: format!("{many} ≤ {few}, where # counts positions"),
        }));
    };
    let structure = match totals.ratio() {
        None => format!("more {} than {}", many.plural(), few.plural()),
        Some((m, 1)) => format!("{m} {} for every {}", many.plural(), few.singular()),
        Some((m, f)) => format!("{m} {} for every {f} {}", many.plural(), few.plural()),
    };
    let keys = format!("no more {} than {}", many.plural(), few.plural());
    Ok(Some(Reason::Imbalance { structure, keys }))
}

/// No classes add up to what the word has.
fn indivisible(
    stages: &mut Stages,
    tallies: impl IntoIterator<Item = Tally>,
    budget: &Budget,
) -> Result<Option<Reason>, Stop> {
    for tally in tallies {
        let (Some(kind), Some(sizes)) =
            (tally.one_kind(), in_classes::sizes(stages, &tally, budget)?)
        else {
            continue;
        };
        let Some((remainder, period)) = Totals::new(stages, &tally, budget)?.residue() else {
            continue;
        };
        let modulus = sizes.iter().fold(period, |all, &size| gcd(all, size));
        let is_indivisible = modulus > 1 && remainder % modulus != 0;
        let total = match period {
            0 if is_indivisible && modulus == 2 => format!("{remainder}, which is odd"),
            0 if is_indivisible => format!("{remainder}, which is no multiple of {modulus}"),
            0 if is_no_sum(remainder, &sizes) => format!("{remainder}, which is no sum of those"),
            _ if !is_indivisible => continue,
            _ if modulus == 2 => "odd".to_owned(),
            _ => format!("{remainder} modulo {period}, so no multiple of {modulus}"),
        };
        let sizes = listed(sizes.iter().map(u64::to_string), "or");
        let (classes, word) = match kind.is_every_position() {
            true => (
                format!("Every class has {sizes} positions"),
                format!("the length is {total}"),
            ),
            false => (
                format!("A class with {} has {sizes} of them", kind.plural()),
                format!("their number in the word is {total}"),
            ),
        };
        return Ok(Some(Reason::Indivisible { classes, word }));
    }
    Ok(None)
}

fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { a.gcd(b) }
}

fn is_no_sum(total: u64, sizes: &[u64]) -> bool {
    let mut is_sum = vec![true];
    for sum in 1..=(total as usize).min(LONGEST_SUM_TESTED) {
        let mut rests = sizes
            .iter()
            .filter_map(|&size| sum.checked_sub(size as usize));
        is_sum.push(rests.any(|rest| is_sum[rest]));
    }
    is_sum.get(total as usize) == Some(&false)
}
