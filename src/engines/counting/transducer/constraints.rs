//! The constraints as pairs of diagrams, without those that say nothing new.
//!
//! Each side can double the number of signatures, so this is where most of the size is saved.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::bdd::{Bdd, Bdds};
use crate::base::budget::Stop;
use crate::proof::counting::signature::Kind;
use crate::proof::counting::transducer::{Constraint, MOST_COMPARED};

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
