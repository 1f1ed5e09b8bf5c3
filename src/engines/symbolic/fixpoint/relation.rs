//! A relation between states, kept as a conjunction of clusters.
//!
//! A bit is an even level, and a latch of the next state the odd level below. An image takes in one
//! cluster after another, and quantifies each variable after the last cluster that reads it.

use std::cmp::Reverse;

use crate::base::bdd::{self, Bdd, Bdds};
use crate::base::budget::Stop;

const MOST_NODES_IN_CLUSTER: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// What a level stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Latch,
    NextLatch,
    /// A bit of the position that an image may be asked about.
    Watched,
    /// Any other bit of the position. It is quantified away as soon as one cluster has all its uses.
    Hidden,
}

pub struct Relation {
    clusters: Vec<Bdd>,
    /// By direction.
    schedules: Vec<bdd::Relation>,
    /// The pairs that hidden bits were quantified from, in order, to recover those bits.
    merged: Vec<[Bdd; 2]>,
}

/// By level, the index of the last diagram that reads it.
fn last_readers(bdds: &Bdds, diagrams: &[Bdd], levels: usize) -> Result<Vec<Option<usize>>, Stop> {
    let mut readers = vec![None; levels];
    for (index, &diagram) in diagrams.iter().enumerate() {
        for level in bdds.support(diagram)? {
            readers[level as usize] = Some(index);
        }
    }
    Ok(readers)
}

impl Relation {
    pub fn new(bdds: &mut Bdds, mut parts: Vec<Bdd>, roles: &[Role]) -> Result<Self, Stop> {
        parts.sort_by_key(|&part| Reverse((bdds.level(part), part)));
        parts.dedup();
        let mut relation = Self {
            clusters: Vec::new(),
            schedules: Vec::new(),
            merged: Vec::new(),
        };
        relation.gather(bdds, &parts, roles)?;
        for kept in [Role::NextLatch, Role::Latch] {
            let levels = (0..).zip(roles).filter(|&(_, &role)| role != kept);
            let schedule =
                bdd::Relation::new(bdds, &relation.clusters, levels.map(|(level, _)| level))?;
            relation.schedules.push(schedule);
        }
        Ok(relation)
    }

    /// Joins neighbouring parts into clusters while those stay small.
    fn gather(&mut self, bdds: &mut Bdds, parts: &[Bdd], roles: &[Role]) -> Result<(), Stop> {
        let last_readers = last_readers(bdds, parts, roles.len())?;
        let mut hidden: Vec<_> = roles.iter().map(|&role| role == Role::Hidden).collect();
        let mut cluster = Bdd::TRUE;
        for (index, &part) in parts.iter().enumerate() {
            let mut done = bdds.support(part)?;
            done.retain(|&level| last_readers[level as usize] == Some(index));
            loop {
                let local = bdds.levels(done.iter().copied().filter(|&l| hidden[l as usize]))?;
                let joined = bdds.and_exists(cluster, part, local)?;
                if cluster == Bdd::TRUE || bdds.size(joined)? <= MOST_NODES_IN_CLUSTER {
                    self.merged
                        .extend((local != Bdd::TRUE).then_some([cluster, part]));
                    cluster = joined;
                    break;
                }
                for level in bdds.support(cluster)? {
                    hidden[level as usize] = false;
                }
                self.clusters
                    .push(std::mem::replace(&mut cluster, Bdd::TRUE));
            }
        }
        self.clusters.push(cluster);
        Ok(())
    }

    pub fn roots(&self) -> impl Iterator<Item = Bdd> {
        let scheduled = self.schedules.iter().flat_map(bdd::Relation::roots);
        scheduled.chain(self.merged.iter().flatten().copied())
    }

    /// The states at the other end of the moves that satisfy `given`, which reads watched bits and
    /// the latches at the near end.
    pub fn image(&self, bdds: &mut Bdds, way: Direction, given: Bdd) -> Result<Bdd, Stop> {
        self.schedules[way as usize].apply(bdds, given)
    }

    /// Fills in a move that satisfies `given` and has its other end in `target`, if there is one.
    pub fn find_move(
        &self,
        bdds: &mut Bdds,
        way: Direction,
        [given, target]: [Bdd; 2],
        values: &mut [Option<bool>],
    ) -> Result<bool, Stop> {
        let products = self.schedules[way as usize].products(bdds, given)?;
        let factors = self.clusters.iter().copied().chain([target]);
        let pairs: Vec<_> = products
            .into_iter()
            .zip(factors)
            .map(<[Bdd; 2]>::from)
            .collect();
        for &pair in self.merged.iter().chain(&pairs).rev() {
            if !bdds.satisfy(pair, values)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
