//! Deals zones to seats so that neighbours which must differ do: greedily, then by local repairs.
//!
//! Giving up is always safe. The caller then asks for more classes, or names the few there are.

use fastrand::Rng;

use super::seats::{Demand, Seats};
use crate::budget::{Budget, Stop};
use crate::counting::graph::grouped;

/// How far the greedy pass looks for a seat that suits, and how many changes a repair weighs.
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
    /// The seat of each zone.
    Seated(Vec<usize>),
    /// The groups of the zones that still clash.
    Clashing(Vec<usize>),
}

/// A zone, and the seat that it is to take.
type Move = (usize, usize);

struct Table<'a> {
    seats: &'a Seats,
    zones: &'a [Zone],
    loop_start: usize,
    seat_of: Vec<usize>,
    /// By seat, the zones that count towards its demand.
    taken: Vec<usize>,
}

/// The zones from `loop_start` on repeat. There must be enough zones for every seat's demand.
pub fn deal(
    seats: &Seats,
    zones: &[Zone],
    loop_start: usize,
    budget: &Budget,
) -> Result<Dealt, Stop> {
    let mut table = Table {
        seats,
        zones,
        loop_start,
        seat_of: Vec::with_capacity(zones.len()),
        taken: vec![0; seats.seats.len()],
    };
    table.fill(budget)?;
    table.repair(budget)?;
    let pairs = table.clashes().into_iter();
    let pairs = pairs.flat_map(|zone| [Some(zone), table.next(zone)]);
    let groups: Vec<_> = pairs.flatten().map(|zone| zones[zone].group).collect();
    Ok(match groups.is_empty() {
        true => Dealt::Seated(table.seat_of),
        false => Dealt::Clashing(groups),
    })
}

impl Table<'_> {
    fn demand(&self, seat: usize) -> Demand {
        self.seats.seats[seat].demand
    }

    fn may_share_a_class(&self, a: usize, b: usize) -> bool {
        let is_renewed = a == b && self.demand(a) >= Demand::Endless;
        !is_renewed && self.seats.seats[a].owner == self.seats.seats[b].owner
    }

    fn counts(&self, zone: usize, seat: usize) -> bool {
        self.demand(seat) != Demand::Endless || zone >= self.loop_start
    }

    fn next(&self, zone: usize) -> Option<usize> {
        let mut candidates = [zone + 1, self.loop_start].into_iter();
        candidates.find(|&next| next < self.zones.len())
    }

    fn clashes_with_next(&self, zone: usize) -> bool {
        let shares = |next: usize| self.may_share_a_class(self.seat_of[zone], self.seat_of[next]);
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

    /// Seats that still demand a zone are served first, in order.
    fn fill(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut waiting = self.seats.of_group.clone();
        let mut first_waiting = vec![0; waiting.len()];
        for (index, zone) in self.zones.iter().enumerate() {
            budget.spend(3)?;
            let before = index.checked_sub(1).filter(|&i| self.zones[i].ends_apart);
            let suits = |seat: &usize| {
                before.is_none_or(|before| !self.may_share_a_class(self.seat_of[before], *seat))
            };
            let queue = &mut waiting[zone.group][first_waiting[zone.group]..];
            let wants =
                |&seat: &usize| self.demand(seat) != Demand::Any && self.counts(index, seat);
            let seat = if let Some(head) = queue.first().copied().filter(wants) {
                let mut alike = (queue.iter().take(CANDIDATES))
                    .take_while(|&&seat| self.demand(seat) == self.demand(head));
                queue.swap(0, alike.position(suits).unwrap_or(0));
                first_waiting[zone.group] += 1;
                waiting[zone.group][first_waiting[zone.group] - 1]
            } else {
                let seats = self.seats.of_group[zone.group].iter().rev().copied();
                let mut open = seats.take_while(|&seat| self.demand(seat) != Demand::One);
                let suitable = open.clone().take(CANDIDATES).find(suits);
                suitable.or(open.next()).expect("the counts balance")
            };
            self.seat_of.push(seat);
            self.taken[seat] += usize::from(self.counts(index, seat));
        }
        Ok(())
    }

    fn reseat(&mut self, zone: usize, seat: usize) -> usize {
        let old = std::mem::replace(&mut self.seat_of[zone], seat);
        self.taken[old] -= usize::from(self.counts(zone, old));
        self.taken[seat] += usize::from(self.counts(zone, seat));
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
        for (old, &(zone, seat)) in old.iter_mut().zip(moves) {
            *old = self.reseat(zone, seat);
        }
        let is_met = |seat: usize| match self.demand(seat) {
            Demand::One => self.taken[seat] == 1,
            Demand::AtLeastOne | Demand::Endless => self.taken[seat] > 0,
            Demand::Any => true,
        };
        let is_legal = moves.iter().zip(old).all(|(&(zone, seat), old)| {
            is_met(old)
                && is_met(seat)
                && (zone < self.loop_start || self.demand(seat) > Demand::One)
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
        let peers = grouped(self.seats.groups.len(), indexed.map(|(i, z)| (z.group, i)));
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
                let (mine, group) = (self.seat_of[zone], self.zones[zone].group);
                let seats = &self.seats.of_group[group];
                let peer = peers[group][rng.usize(..peers[group].len())];
                let alone = ([(zone, seats[rng.usize(..seats.len())]); 2], 1);
                let swap = ([(zone, self.seat_of[peer]), (peer, mine)], 2);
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
                for &(zone, seat) in &moves[..count] {
                    self.reseat(zone, seat);
                }
                pending.extend(moves[..count].iter().flat_map(|m| self.clashes_at(m.0)));
            }
        }
        Ok(())
    }
}
