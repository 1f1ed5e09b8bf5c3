//! The classes of a solution, as vacancies for zones to take.
//!
//! A vacancy is one role in one owner. An owner is a class, or stands for infinitely many: then the
//! n-th zone in each of its vacancies goes to its n-th class.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::budget::{Budget, Stop};
use crate::engines::counting::stages::Stages;
use crate::proof::counting::classes::{RoleId, SINK, SOURCE};
use crate::proof::counting::graph::grouped;
use crate::proof::counting::system::{ClassFlow, Flows, Tag};

/// How many zones a vacancy takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demand {
    /// Exactly one, which is not on the loop.
    One,
    AtLeastOne,
    /// At least one on the loop. Each zone goes to another class.
    Endless,
    /// Any number. Each zone is a class by itself.
    Any,
}

#[derive(Clone, Copy, Debug)]
pub struct Vacancy {
    pub owner: usize,
    pub demand: Demand,
}

/// The zones that compete for the same vacancies: those of one role and tag, or those with no role.
pub type Group = Option<(RoleId, Tag)>;

pub struct Vacancies {
    pub vacancies: Vec<Vacancy>,
    pub groups: IndexSet<Group, FxBuildHasher>,
    /// By group, in the order of their demands.
    pub of_group: Vec<Vec<usize>>,
    /// The owners below this one are single classes.
    pub first_endless: usize,
    pub owners: usize,
}

/// The flow as paths: the roles of a class, and how many such classes there are.
fn decompose(stages: &Stages, flow: &ClassFlow, values: &[u64]) -> Vec<(Vec<RoleId>, u64)> {
    let used = flow.arcs.iter().map(|&(arc, v)| (arc, values[v.index()]));
    let used = used.filter(|&(_, amount)| amount > 0);
    let mut leaving = grouped(stages.classes.nodes, used.map(|arc| (arc.0.from, arc)));
    let mut classes = Vec::new();
    while !leaving[SOURCE].is_empty() {
        let next = |node: usize| leaving[node].last().copied().filter(|_| node != SINK);
        let path: Vec<_> = std::iter::successors(next(SOURCE), |(arc, _)| next(arc.to)).collect();
        let amount = path.iter().map(|&(_, amount)| amount).min().unwrap_or(0);
        for (arc, left) in &path {
            leaving[arc.from].pop();
            leaving[arc.from].extend((*left > amount).then_some((*arc, left - amount)));
        }
        classes.push((
            path.iter().filter_map(|(arc, _)| arc.role).collect(),
            amount,
        ));
    }
    classes
}

impl Vacancies {
    /// Each kind of yellow class gets `copies` owners, so that neighbours can differ.
    pub fn new(
        stages: &Stages,
        flows: &Flows,
        values: &[u64],
        copies: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let roles = &stages.classes.roles;
        let mut vacancies = Self {
            vacancies: Vec::new(),
            groups: IndexSet::default(),
            of_group: Vec::new(),
            first_endless: 0,
            owners: 0,
        };
        for (tag, flow) in flows.classes.counted.iter().enumerate() {
            for (class, amount) in decompose(stages, flow, values) {
                for _ in 0..amount {
                    budget.spend(3 * class.len())?;
                    for &role in &class {
                        let demand = match roles[role.0].is_keyed {
                            true => Demand::One,
                            false => Demand::AtLeastOne,
                        };
                        vacancies.add(Some((role, Tag(tag))), demand);
                    }
                    vacancies.owners += 1;
                }
            }
        }
        vacancies.first_endless = vacancies.owners;

        let yellow = decompose(stages, &flows.classes.yellow, values);
        for (class, _) in yellow.iter().filter(|(class, _)| class.len() > 1) {
            for _ in 0..copies {
                for &role in class {
                    vacancies.add(Some((role, Tag::ANONYMOUS)), Demand::Endless);
                }
                vacancies.owners += 1;
            }
        }

        // All zones that stay alone share one vacancy, and so one sequence of values.
        let alone = vacancies.add(None, Demand::Any);
        vacancies.owners += 1;
        for (index, _) in roles.iter().enumerate().filter(|(_, role)| role.is_content) {
            let group = vacancies.group(Some((RoleId(index), Tag::ANONYMOUS)));
            vacancies.of_group[group].push(alone);
        }
        Ok(vacancies)
    }

    pub fn group(&mut self, group: Group) -> usize {
        let index = self.groups.insert_full(group).0;
        self.of_group.resize(self.groups.len(), Vec::new());
        index
    }

    fn add(&mut self, group: Group, demand: Demand) -> usize {
        let (group, vacancy) = (self.group(group), self.vacancies.len());
        let owner = self.owners;
        self.vacancies.push(Vacancy { owner, demand });
        self.of_group[group].push(vacancy);
        vacancy
    }

    pub fn count(&self, group: usize, demand: Demand) -> usize {
        let vacancies = self.of_group[group].iter();
        vacancies
            .filter(|&&s| self.vacancies[s].demand == demand)
            .count()
    }
}
