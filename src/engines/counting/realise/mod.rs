//! From a solution of the counting system to a word.
//!
//! On infinite words the loop is unrolled until every vacancy can get its zones. The smallest layout
//! is tried first, since people read these models.

mod dealing;
mod spelling;
mod vacancies;
mod walk;

use dealing::{Dealt, Zone, deal};
use spelling::{Blank, spell};
use vacancies::{Demand, Vacancies};

use super::stages::Stages;
use crate::base::budget::{Budget, Stop};
use crate::model::word::Word;
use crate::proof::counting::classes::RoleId;
use crate::proof::counting::graph::END;
use crate::proof::counting::system::{Flows, Tag, Tagged};

pub enum Realised {
    Model(Word),
    /// Roles that clash, each with the number of anonymous classes that hold it. None is yellow.
    Crowded(Vec<(RoleId, usize)>),
}

/// How generous a layout is: copies of each yellow class, and a factor on the unrolling.
const LAYOUTS: [(usize, usize); 6] = [(1, 1), (1, 2), (2, 1), (3, 1), (3, 6), (4, 24)];

pub fn realise(
    stages: &mut Stages,
    flows: &Flows,
    values: &[u64],
    budget: &Budget,
) -> Result<Realised, Stop> {
    let [path, cycle] = walk::walk(flows, values, budget)?;
    let mut crowded = Vec::new();
    for &(copies, factor) in &LAYOUTS[..if cycle.is_empty() { 1 } else { LAYOUTS.len() }] {
        let mut vacancies = Vacancies::new(stages, flows, values, copies, budget)?;
        let [once, round] = [&path, &cycle].map(|edges| zones(stages, &mut vacancies, edges));
        let [lead_in, rounds] = unrolling(&vacancies, &once, &round).map(|least| least * factor);
        let lead_in = lead_in + factor - 1;
        walk::reserve(
            (path.len() + (lead_in + rounds) * cycle.len()) as u64,
            budget,
        )?;
        let loop_start = once.len() + lead_in * round.len();
        let zones = [once, round.repeat(lead_in + rounds)].concat();
        match deal(&vacancies, &zones, loop_start, budget)? {
            Dealt::Filled(vacancy_of) => {
                let values = values_of(&vacancies, &vacancy_of, loop_start);
                let prefix = path.iter().chain((0..lead_in).flat_map(|_| &cycle));
                let (mut prefix, endless) = blanks(stages, prefix, &values, budget)?;
                let repeated = (0..rounds).flat_map(|_| &cycle);
                let (repeated, _) = blanks(stages, repeated, &values[loop_start..], budget)?;
                prefix.iter_mut().for_each(|blank| blank.step = 0);
                let word = spell(stages, prefix, &[endless, repeated].concat(), budget)?;
                return Ok(Realised::Model(crate::model::word::tighten(word)));
            }
            Dealt::Clashing(groups) => {
                let looping = &zones[loop_start..];
                crowded = crowded_roles(&vacancies, groups, &zones, looping);
            }
        }
    }
    Ok(Realised::Crowded(crowded))
}

fn zones(stages: &Stages, vacancies: &mut Vacancies, edges: &[Tagged]) -> Vec<Zone> {
    let closing = edges
        .iter()
        .filter_map(|e| Some((e.signature?, e.detail.0)));
    let zones = closing.map(|(id, tag)| Zone {
        group: vacancies.group(stages.classes.role_of(id).map(|role| (role, tag))),
        ends_apart: stages.signatures.ends_apart(id),
    });
    zones.collect()
}

fn sizes(vacancies: &Vacancies, zones: &[Zone]) -> Vec<usize> {
    let mut sizes = vec![0; vacancies.groups.len()];
    zones.iter().for_each(|zone| sizes[zone.group] += 1);
    sizes
}

/// The fewest rounds to put before the loop, and into it, so that every vacancy can get a zone.
fn unrolling(vacancies: &Vacancies, once: &[Zone], round: &[Zone]) -> [usize; 2] {
    let (on_path, per_round) = (sizes(vacancies, once), sizes(vacancies, round));
    let (mut lead_in, mut rounds) = (0, 1);
    for group in (0..per_round.len()).filter(|&group| per_round[group] > 0) {
        let [one, more, endless] = [Demand::One, Demand::AtLeastOne, Demand::Endless]
            .map(|demand| vacancies.count(group, demand));
        let (spare, each) = (on_path[group].saturating_sub(one), per_round[group]);
        lead_in = lead_in.max(one.saturating_sub(on_path[group]).div_ceil(each));
        rounds = rounds.max((more.saturating_sub(spare) + endless).div_ceil(each));
    }
    [lead_in, rounds]
}

/// Each zone's value and step. Single classes are numbered as they first occur, and the endless
/// owners take turns among the values after that.
fn values_of(vacancies: &Vacancies, vacancy_of: &[usize], loop_start: usize) -> Vec<(u64, u64)> {
    let mut numbers = vec![None; vacancies.owners];
    let (mut single, mut endless) = (0, 0);
    for &vacancy in vacancy_of {
        let owner = vacancies.vacancies[vacancy].owner;
        let count = match owner < vacancies.first_endless {
            true => &mut single,
            false => &mut endless,
        };
        numbers[owner].get_or_insert_with(|| std::mem::replace(count, *count + 1));
    }
    let mut per_round = vec![0; vacancies.vacancies.len()];
    vacancy_of[loop_start..]
        .iter()
        .for_each(|&s| per_round[s] += 1);
    let mut rank = vec![0; vacancies.vacancies.len()];
    let values = vacancy_of.iter().map(|&vacancy| {
        let owner = vacancies.vacancies[vacancy].owner;
        let number = 1 + numbers[owner].unwrap_or(0);
        if owner < vacancies.first_endless {
            return (number, 0);
        }
        rank[vacancy] += 1;
        let data = single + number + endless * (rank[vacancy] - 1);
        (data, endless * per_round[vacancy])
    });
    values.collect()
}

/// The positions of these edges, and those that an infinite last zone repeats.
fn blanks<'a>(
    stages: &Stages,
    edges: impl Iterator<Item = &'a Tagged>,
    values: &[(u64, u64)],
    budget: &Budget,
) -> Result<(Vec<Blank>, Vec<Blank>), Stop> {
    let (mut once, mut for_ever, mut zone) = (Vec::new(), Vec::new(), 0);
    for edge in edges {
        let ((data, step), spelling) = (values[zone], edge.detail.1);
        let spelled = |list, step| {
            let positions = stages.spellings.positions(list).into_iter();
            positions.map(move |signature| Blank {
                signature,
                data,
                step,
            })
        };
        budget.spend(3 + stages.spellings.length(spelling.once))?;
        once.extend(spelled(spelling.once, step));
        if edge.to == END {
            for_ever.extend(spelled(spelling.for_ever, 0));
        }
        zone += usize::from(edge.signature.is_some());
    }
    Ok((once, for_ever))
}

fn crowded_roles(
    vacancies: &Vacancies,
    mut groups: Vec<usize>,
    zones: &[Zone],
    looping: &[Zone],
) -> Vec<(RoleId, usize)> {
    groups.sort_unstable();
    groups.dedup();
    let (overall, per_round) = (sizes(vacancies, zones), sizes(vacancies, looping));
    let roles = groups.into_iter().filter_map(|group| {
        let (role, Tag::ANONYMOUS) = vacancies.groups[group]? else {
            return None;
        };
        let can_stay_alone = vacancies.count(group, Demand::Any) > 0;
        if vacancies.count(group, Demand::Endless) > 0 || can_stay_alone && per_round[group] > 0 {
            return None;
        }
        match can_stay_alone {
            true => Some((role, overall[group])),
            false => Some((role, vacancies.of_group[group].len())),
        }
    });
    roles.collect()
}
