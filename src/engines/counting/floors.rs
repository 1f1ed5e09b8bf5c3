//! The search over floors and names, which makes the procedure complete.
//!
//! A solution that can't be dealt has a role in too few classes. So ask for more, and if that is
//! impossible, name the few: the system then sees for itself which neighbours share a class.

use super::realise::{Realised, realise};
use super::stages::Stages;
use crate::base::arith::{self, Feasibility};
use crate::base::budget::{Budget, Stop};
use crate::engines::counting::violated_cuts;
use crate::model::word::Word;
use crate::proof::counting::classes::RoleId;
use crate::proof::counting::graph::reachable;
use crate::proof::counting::signature::SignatureId;
use crate::proof::counting::system::{Cut, Flows, Law, Threshold};
use crate::proof::counting::{Floor, Proof};

pub enum Counted {
    Model(Word),
    /// Not checked yet.
    Refuted(Proof),
}

/// Decides the case in which these names hold all classes with their roles.
pub fn search(stages: &mut Stages, names: &[Threshold], budget: &Budget) -> Result<Counted, Stop> {
    let flows = Flows::new(stages.abstraction(), names, budget)?;
    let (mut floors, mut cuts): (Vec<Threshold>, Vec<Cut>) = Default::default();
    loop {
        let mut equations = flows.equations(&floors, budget)?;
        let clause = |cut: &Cut| cut.clause(&flows.network, &flows.word);
        let first_cut = equations.system.clauses.len();
        (equations.system.clauses).extend(cuts.iter().filter_map(clause));
        let mut connect = |is_used: &[bool]| {
            let violated = violated_cuts(&flows.network, &flows.word, is_used);
            let clauses = violated.iter().filter_map(clause).collect();
            cuts.extend(violated);
            clauses
        };
        let values = match arith::solve(&mut equations.system, &mut connect, budget)? {
            Feasibility::Feasible(values) => values,
            Feasibility::Infeasible(arithmetic) => {
                let mut proof = with_used_cuts(arithmetic, first_cut, &cuts);
                let rows = proof.arithmetic.used_rows();
                for (index, threshold) in floors.into_iter().enumerate() {
                    let mut named = None;
                    if rows.iter().any(|&r| equations.laws[r] == Law::Floor(index)) {
                        let names = [names, std::slice::from_ref(&threshold)].concat();
                        match search(stages, &names, budget)? {
                            Counted::Refuted(proof) => named = Some(proof),
                            model => return Ok(model),
                        }
                    }
                    proof.floors.push(Floor { threshold, named });
                }
                return Ok(Counted::Refuted(proof));
            }
        };
        match realise(stages, &flows, &values, budget)? {
            Realised::Model(word) => return Ok(Counted::Model(word)),
            Realised::Crowded(roles) => {
                let floor = next_floor(stages, &roles)?;
                let earlier = floors.iter_mut().find(|other| other.roles == floor.roles);
                match earlier {
                    Some(earlier) => earlier.classes = floor.classes.max(earlier.classes + 1),
                    None => floors.push(floor),
                }
            }
        }
    }
}

fn with_used_cuts(mut arithmetic: arith::Proof, first_cut: usize, cuts: &[Cut]) -> Proof {
    let used: Vec<_> = Vec::from_iter(arithmetic.used_clauses().split_off(&first_cut));
    arithmetic.renumber_clauses(|old| used.binary_search(&old).map_or(old, |new| first_cut + new));
    Proof {
        floors: Vec::new(),
        cuts: used.iter().map(|&i| cuts[i - first_cut].clone()).collect(),
        arithmetic,
    }
}

fn next_floor(stages: &Stages, crowded: &[(RoleId, usize)]) -> Result<Threshold, Stop> {
    if let Some(roles) = crowded
        .iter()
        .find_map(|&(role, _)| anchors_of(stages, role))
    {
        return Ok(Threshold { roles, classes: 1 });
    }
    let fewest = crowded.iter().min_by_key(|&&(_, classes)| classes);
    let threshold = fewest.and_then(|&(role, classes)| {
        Some(Threshold {
            roles: vec![role.0],
            classes: classes.try_into().ok()?,
        })
    });
    threshold.ok_or(Stop::TooLarge("the layout of the model"))
}

/// If the role needs or makes an offer that the word makes only once, the roles that make it. One
/// name then serves for all of them.
fn anchors_of(stages: &Stages, role: RoleId) -> Option<Vec<usize>> {
    let (all, classes) = (&stages.signatures, &stages.classes);
    let mine = &classes.roles[role.0].signature;
    let zones = stages.zones.signatures();
    let offers = mine.or(&all.counterparts(mine)).and(&all.offers);
    offers.sides().find_map(|offer| {
        let offering = || zones.iter().copied().filter(|&id| all[id].has(offer));
        let shared_keys = offering().fold(all.word_keys(), |keys, id| keys.and(&all[id]));
        let mut roles: Vec<_> = offering()
            .filter_map(|id| Some(classes.role_of(id)?.0))
            .collect();
        roles.sort_unstable();
        roles.dedup();
        (!shared_keys.is_empty() || !can_recur(stages, offer)).then_some(roles)
    })
}

/// Whether some path of the zone graph has two zones with this side.
fn can_recur(stages: &Stages, side: usize) -> bool {
    let edges = stages.zones.edges.iter();
    let has_side = |id: SignatureId| stages.signatures[id].has(side);
    let mut offering = edges
        .clone()
        .filter(|edge| edge.signature.is_some_and(has_side));
    let ends = edges.map(|edge| (edge.from, edge.to));
    let is_later = reachable(
        stages.zones.nodes,
        ends,
        offering.clone().map(|edge| edge.to),
    );
    offering.any(|edge| is_later[edge.from])
}
