//! A refutation in the user's terms.
//!
//! The proof's multipliers put a weight on each kind of position. The classes then force one thing
//! of the total weight, and the word another. Both halves are worked out again on the positions
//! themselves, since the zone graph leaves out zones that others dominate. So what is said is true.
//! A half that names the structure or the keys is worked out from that part alone.

mod in_classes;
mod in_words;
mod tally;
#[cfg(test)]
mod tests;

use dashu_base::Gcd;
use in_words::Totals;
use tally::Tally;

use crate::base::arith::LeafKind;
use crate::base::budget::{Budget, Stop};
use crate::base::wording::listed;
use crate::engines::counting::Stages;
use crate::model::logic::{Problem, Words};
use crate::model::wda::{Scope, Wda};
use crate::proof::counting::Proof;
use crate::proof::counting::system::{Flows, Law, Tag};

const LEAVES_TRIED: usize = 4;
const HEAVIEST_WEIGHT: i64 = 1 << 20;
const LONGEST_SUM_TESTED: usize = 1 << 20;

/// Two halves of a sentence, which contradict each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    Imbalance { structure: String, keys: String },
    Indivisible { classes: String, word: String },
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

/// The kind of argument, for a proof with no simple shape, if there is something to say about it.
pub fn outline(stages: &Stages, proof: &Proof) -> Option<String> {
    match proof.cases() {
        _ if !stages.has_run => {
            Some("No word keeps the conditions on positions and neighbours.".into())
        }
        cases @ 2.. if !stages.zones.edges.is_empty() => Some(format!(
            "There can be too few classes to keep apart the neighbours that must differ: the \
             counting system has no solution in any of {cases} cases."
        )),
        _ => None,
    }
}

/// `None` unless the proof has a simple shape. The stages are those of the automaton.
pub fn why(
    problem: &Problem,
    wda: &Wda,
    mut whole: Stages,
    proof: &Proof,
    budget: &Budget,
) -> Result<Option<Reason>, Stop> {
    let stages = &mut whole;
    if stages.words == Words::Infinite || stages.zones.edges.is_empty() || proof.cases() > 1 {
        return Ok(None);
    }
    stages.transducer.bdds.set_budget(budget);
    let laws = Flows::new(stages.abstraction(), &[], budget)?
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
            LeafKind::Farkas => {
                for weights in [&signs, &weights] {
                    if let Some(tally) = Tally::of_roles(problem, stages, weights, budget)?
                        && tally.has_both_signs()
                        && in_classes::are_never_negative(stages, &tally, budget)?
                        && Totals::new(stages, &tally, budget)?.are_all_negative(budget)?
                    {
                        return imbalance(wda, whole, &tally, budget);
                    }
                }
                None
            }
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

fn with_only(stages: Stages, wda: &Wda, is_kept: impl Fn(usize) -> bool) -> Result<Stages, Stop> {
    let transducer = stages.transducer.with_only(wda, is_kept)?;
    Ok(Stages {
        signatures: transducer.signatures(),
        transducer,
        ..stages
    })
}

/// By the statements about classes alone, each class weighs at least nothing. Without the
/// constraints on classes, the word weighs less.
fn imbalance(
    wda: &Wda,
    stages: Stages,
    tally: &Tally,
    budget: &Budget,
) -> Result<Option<Reason>, Stop> {
    let is_about_classes =
        Vec::from_iter(wda.conditions().map(|c| c.scope() == Some(Scope::Class)));
    let keys = wda.statements_of((0..wda.items.len()).filter(|&item| is_about_classes[item]));
    let is_of_keys = |item| {
        let origins = wda.statements_of([item]);
        origins.is_empty() || origins.iter().any(|origin| keys.contains(origin))
    };
    let mut stages = with_only(stages, wda, is_of_keys)?;
    if !tally.is_disjoint(&mut stages)?
        || !in_classes::are_never_negative(&mut stages, tally, budget)?
    {
        return Ok(None);
    }
    let mut stages = with_only(stages, wda, |item| !is_about_classes[item])?;
    let totals = Totals::new(&mut stages, tally, budget)?;
    if !tally.is_disjoint(&mut stages)? || !totals.are_all_negative(budget)? {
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
