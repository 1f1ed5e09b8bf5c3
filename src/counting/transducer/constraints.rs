//! The constraints as pairs of diagrams, without those that say nothing new.
//!
//! Each side can double the number of signatures, so this is where most of the size is saved.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::bdd::{Bdd, Bdds};
use crate::budget::Stop;
use crate::counting::signature::Kind;
use crate::wda::Scope;

/// Constraints are compared in pairs only while there are at most so many.
const MOST_COMPARED: usize = 400;

#[derive(Clone, Debug)]
pub struct Constraint {
    pub kind: Kind,
    pub scope: Scope,
    /// A side that the kind doesn't use is false. A need never includes its own offer.
    pub sides: [Bdd; 2],
    /// The items of the automaton that it stands for.
    pub items: Vec<usize>,
}

/// The positions of `possible` that no constraint rules out by itself or together with one other.
pub fn tightened(bdds: &mut Bdds, constraints: &[Constraint], possible: Bdd) -> Result<Bdd, Stop> {
    let mut forbidden = Vec::new();
    for constraint in constraints {
        let [first, second] = constraint.sides;
        if constraint.kind == Kind::Denial {
            forbidden.push(bdds.and(first, second)?);
        }
        if constraint.kind != Kind::Inclusion {
            continue;
        }
        let offer = bdds.and(second, possible)?;
        if offer.is_false() {
            forbidden.push(first);
        }
        let others = constraints.iter().take(MOST_COMPARED);
        for other in others.filter(|other| other.scope >= constraint.scope) {
            let [a, b] = other.sides;
            let clashes = match other.kind {
                Kind::Key => &[(a, a)][..],
                Kind::Denial => &[(a, b), (b, a)],
                _ => &[],
            };
            for &(theirs, mine) in clashes {
                let candidates = bdds.and(first, mine)?;
                if !candidates.is_false() && bdds.implies(offer, theirs)? {
                    forbidden.push(candidates);
                }
            }
        }
    }
    let forbidden = bdds.any(forbidden)?;
    bdds.and(possible, !forbidden)
}

/// Constraints that say the same about words whose positions are all `possible`.
pub fn reduced(
    bdds: &mut Bdds,
    constraints: Vec<Constraint>,
    possible: Bdd,
) -> Result<Vec<Constraint>, Stop> {
    // Constraints that agree in one side become one, with the union of their other sides.
    let mut merged: IndexMap<_, Constraint, FxBuildHasher> = IndexMap::default();
    for constraint in constraints {
        let [first, second] = constraint.sides;
        let (first, second) = (bdds.and(first, possible)?, bdds.and(second, possible)?);
        let is_idle = match constraint.kind {
            Kind::Key | Kind::Inclusion => first.is_false(),
            Kind::Denial => first.is_false() || second.is_false(),
            Kind::Fair => second == possible,
        };
        if is_idle {
            continue;
        }
        let shared = match constraint.kind {
            Kind::Key => first,
            _ => second,
        };
        match merged.get_mut(&(constraint.kind, constraint.scope, shared)) {
            Some(earlier) => {
                earlier.sides[0] = bdds.or(earlier.sides[0], constraint.sides[0])?;
                earlier.items.extend(constraint.items);
            }
            None => {
                merged.insert((constraint.kind, constraint.scope, shared), constraint);
            }
        }
    }

    let keys: Vec<_> = merged.keys().filter(|id| id.0 == Kind::Key).collect();
    let mut kept = Vec::new();
    for (id @ &(kind, scope, side), constraint) in &merged {
        let mut is_implied = false;
        if kind == Kind::Key && keys.len() <= MOST_COMPARED {
            for &&(_, _, wider) in keys.iter().filter(|&&key| key != id && key.1 >= scope) {
                is_implied |= bdds.implies(side, wider)?;
            }
        }
        if !is_implied {
            let mut constraint = constraint.clone();
            for side in &mut constraint.sides {
                *side = bdds.simplify(*side, possible)?;
            }
            kept.push(constraint);
        }
    }
    Ok(kept)
}
