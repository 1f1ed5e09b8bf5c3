//! Deals zones to vacancies so that neighbours which must differ do: greedily, then by local repairs.
//!
//! Giving up is always safe. The caller then asks for more classes, or names the few there are.

use fastrand::Rng;

use super::vacancies::{Demand, Vacancies};
use crate::base::budget::{Budget, Stop};
use crate::proof::counting::graph::grouped;

/// How far the greedy pass looks for a vacancy that suits, and how many changes a repair weighs.
const CANDIDATES: usize = 6;
const REPAIRS_PER_CLASH: usize = 10;
const MOST_SPARE_REPAIRS: usize = 500;

#[derive(Clone, Copy, Debug)]
pub struct Zone {
    pub group: usize,
    /// The next zone must be in another class.
    pub ends_apart: bool,
}

pub enum Dealt {
    /// The vacancy of each zone.
    Filled(Vec<usize>),
    /// The groups of the zones that still clash.
    Clashing(Vec<usize>),
}

/// A zone, and the vacancy that it is to take.
type Move = (usize, usize);

struct Table<'a> {
    vacancies: &'a Vacancies,
    zones: &'a [Zone],
    loop_start: usize,
    vacancy_of: Vec<usize>,
    /// By vacancy, the zones that count towards its demand.
    taken: Vec<usize>,
}

/// The zones from `loop_start` on repeat. There must be enough zones for every vacancy's demand.
pub fn deal(
    vacancies: &Vacancies,
    zones: &[Zone],
    loop_start: usize,
    budget: &Budget,
) -> Result<Dealt, Stop> {
    let mut table = Table {
        vacancies,
        zones,
        loop_start,
        vacancy_of: Vec::with_capacity(zones.len()),
        taken: vec![0; vacancies.vacancies.len()],
    };
    table.fill(budget)?;
    table.repair(budget)?;
    let pairs = table.clashes().into_iter();
    let pairs = pairs.flat_map(|zone| [Some(zone), table.next(zone)]);
    let groups: Vec<_> = pairs.flatten().map(|zone| zones[zone].group).collect();
    Ok(match groups.is_empty() {
        true => Dealt::Filled(table.vacancy_of),
        false => Dealt::Clashing(groups),
    })
}

impl Table<'_> {
    fn demand(&self, vacancy: usize) -> Demand {
        self.vacancies.vacancies[vacancy].demand
    }

    fn may_share_a_class(&self, a: usize, b: usize) -> bool {
        let is_renewed = a == b && self.demand(a) >= Demand::Endless;
        !is_renewed && self.vacancies.vacancies[a].owner == self.vacancies.vacancies[b].owner
    }

    fn counts(&self, zone: usize, vacancy: usize) -> bool {
        self.demand(vacancy) != Demand::Endless || zone >= self.loop_start
    }

    fn next(&self, zone: usize) -> Option<usize> {
        let mut candidates = [zone + 1, self.loop_start].into_iter();
        candidates.find(|&next| next < self.zones.len())
    }

    fn clashes_with_next(&self, zone: usize) -> bool {
        let shares =
            |next: usize| self.may_share_a_class(self.vacancy_of[zone], self.vacancy_of[next]);
        self.zones[zone].ends_apart && self.next(zone).is_some_and(shares)
    }

    fn clashes(&self) -> Vec<usize> {
        let zones = 0..self.zones.len();
        zones.filter(|&zone| self.clashes_with_next(zone)).collect()
    }

    /// The zone and those before it, where they clash with the next.
    fn clashes_at(&self, zone: usize) -> impl Iterator<Item = usize> + '_ {
        let round_end = (zone == self.loop_start).then(|| self.zones.len() - 1);
        let links = [Some(zone), zone.checked_sub(1), round_end].into_iter();
        links.flatten().filter(|&link| self.clashes_with_next(link))
    }

    /// Vacancies that still demand a zone are served first, in order.
    fn fill(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut waiting = self.vacancies.of_group.clone();
        let mut first_waiting = vec![0; waiting.len()];
        for (index, zone) in self.zones.iter().enumerate() {
            budget.spend(3)?;
            let before = index.checked_sub(1).filter(|&i| self.zones[i].ends_apart);
            let suits = |vacancy: &usize| {
                before
                    .is_none_or(|before| !self.may_share_a_class(self.vacancy_of[before], *vacancy))
            };
            let queue = &mut waiting[zone.group][first_waiting[zone.group]..];
            let wants = |&vacancy: &usize| {
                self.demand(vacancy) != Demand::Any && self.counts(index, vacancy)
            };
            let vacancy = if let Some(head) = queue.first().copied().filter(wants) {
                let mut alike = (queue.iter().take(CANDIDATES))
                    .take_while(|&&vacancy| self.demand(vacancy) == self.demand(head));
                queue.swap(0, alike.position(suits).unwrap_or(0));
                first_waiting[zone.group] += 1;
                waiting[zone.group][first_waiting[zone.group] - 1]
            } else {
                let vacancies = self.vacancies.of_group[zone.group].iter().rev().copied();
                let mut open = vacancies.take_while(|&vacancy| self.demand(vacancy) != Demand::One);
                let suitable = open.clone().take(CANDIDATES).find(suits);
                suitable.or(open.next()).expect("the counts balance")
            };
            self.vacancy_of.push(vacancy);
            self.taken[vacancy] += usize::from(self.counts(index, vacancy));
        }
        Ok(())
    }

    fn reseat(&mut self, zone: usize, vacancy: usize) -> usize {
        let old = std::mem::replace(&mut self.vacancy_of[zone], vacancy);
        self.taken[old] -= usize::from(self.counts(zone, old));
        self.taken[vacancy] += usize::from(self.counts(zone, vacancy));
        old
    }

    /// How many clashes these moves would add, unless they would break a demand.
    fn effect(&mut self, moves: &[Move]) -> Option<isize> {
        let around = |table: &Self| {
            let clashes = moves.iter().flat_map(|&(zone, _)| table.clashes_at(zone));
            clashes.count() as isize
        };
        let before = around(self);
        let mut old = [0; 2];
        for (old, &(zone, vacancy)) in old.iter_mut().zip(moves) {
            *old = self.reseat(zone, vacancy);
        }
        let is_met = |vacancy: usize| match self.demand(vacancy) {
            Demand::One => self.taken[vacancy] == 1,
            Demand::AtLeastOne | Demand::Endless => self.taken[vacancy] > 0,
            Demand::Any => true,
        };
        let is_legal = moves.iter().zip(old).all(|(&(zone, vacancy), old)| {
            is_met(old)
                && is_met(vacancy)
                && (zone < self.loop_start || self.demand(vacancy) > Demand::One)
        });
        let after = around(self);
        for (&(zone, _), old) in moves.iter().zip(old).rev() {
            self.reseat(zone, old);
        }
        is_legal.then_some(after - before)
    }

    /// Takes the best of a few moves and swaps at each clash. Now and then it takes a bad one, to
    /// get out of a dead end.
    fn repair(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut pending = std::collections::VecDeque::from(self.clashes());
        if pending.is_empty() {
            return Ok(());
        }
        let indexed = self.zones.iter().enumerate();
        let peers = grouped(
            self.vacancies.groups.len(),
            indexed.map(|(i, z)| (z.group, i)),
        );
        let spare = (REPAIRS_PER_CLASH * self.zones.len()).min(MOST_SPARE_REPAIRS);
        let mut repairs = spare + REPAIRS_PER_CLASH * pending.len();
        let mut rng = Rng::with_seed(0);
        while let Some(link) = pending.pop_front().filter(|_| repairs > 0) {
            if !self.clashes_with_next(link) {
                continue;
            }
            repairs -= 1;
            budget.spend(25 * CANDIDATES)?;
            let mut best: Option<(isize, [Move; 2], usize)> = None;
            for _ in 0..2 * CANDIDATES {
                let zone = self.next(link).filter(|_| rng.bool()).unwrap_or(link);
                let (mine, group) = (self.vacancy_of[zone], self.zones[zone].group);
                let vacancies = &self.vacancies.of_group[group];
                let peer = peers[group][rng.usize(..peers[group].len())];
                let alone = ([(zone, vacancies[rng.usize(..vacancies.len())]); 2], 1);
                let swap = ([(zone, self.vacancy_of[peer]), (peer, mine)], 2);
                for (moves, count) in [alone, swap].into_iter().filter(|m| m.0[0].1 != mine) {
                    if let Some(effect) = self.effect(&moves[..count])
                        && best.is_none_or(|best| effect < best.0)
                    {
                        best = Some((effect, moves, count));
                    }
                }
            }
            pending.push_back(link);
            if let Some((_, moves, count)) = best.filter(|best| best.0 <= 0 || rng.u8(..4) == 0) {
                for &(zone, vacancy) in &moves[..count] {
                    self.reseat(zone, vacancy);
                }
                pending.extend(moves[..count].iter().flat_map(|m| self.clashes_at(m.0)));
            }
        }
        Ok(())
    }
}
