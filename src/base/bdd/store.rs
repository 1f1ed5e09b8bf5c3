//! The node table and the cache of results. A high edge is never complemented.

use fixedbitset::FixedBitSet;

use crate::base::budget::{Budget, Stop};

/// A variable, named by its place in the order.
pub type Level = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bdd(pub(super) u32);

impl Bdd {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn is_false(self) -> bool {
        self == Self::FALSE
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn node(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl std::ops::Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    level: Level,
    low: Bdd,
    high: Bdd,
}

/// The arguments of an operation. Operations on fewer than three diagrams fill the last place
/// with a tag that no diagram can equal.
pub(super) type Key = [u32; 3];

const MOST_NODES: usize = 1 << 29;
const MOST_CACHE_ENTRIES: usize = 1 << 21;
const LEAST_WORK_PER_STEP: usize = 5;

pub struct Bdds {
    nodes: Vec<Node>,
    /// Open addressing, at most half full; 0 is empty.
    table: Vec<u32>,
    cache: Vec<(Key, Bdd)>,
    /// Nodes that were collected, and can be used again.
    free: Vec<u32>,
    most_nodes: usize,
    /// A step gets slower as the tables outgrow the processor's caches.
    work_per_step: usize,
    pub(super) budget: Budget,
}

fn hash([a, b, c]: Key) -> usize {
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        ^ u64::from(c).wrapping_mul(0xC2B2_AE3D_27D4_EB4F);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as usize
}

impl Node {
    /// The constants' node. It also fills the places of collected nodes.
    const TERMINAL: Self = Self {
        level: Level::MAX,
        low: Bdd::TRUE,
        high: Bdd::TRUE,
    };

    fn hash(self) -> usize {
        hash([self.low.0, self.high.0, self.level])
    }
}

impl Bdds {
    pub fn new(budget: &Budget) -> Self {
        Self::with_node_limit(MOST_NODES, budget)
    }

    /// A store that gives up at about so many nodes.
    pub fn with_node_limit(most_nodes: usize, budget: &Budget) -> Self {
        Self {
            nodes: vec![Node::TERMINAL],
            free: Vec::new(),
            most_nodes: most_nodes.min(MOST_NODES),
            work_per_step: LEAST_WORK_PER_STEP,
            table: vec![0; 256],
            cache: vec![([0; 3], Bdd::TRUE); 128],
            budget: budget.clone(),
        }
    }

    /// The number of nodes that were made and not collected.
    pub fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// Charges later operations to another budget. The store stays usable after a stop.
    pub fn set_budget(&mut self, budget: &Budget) {
        self.budget = budget.clone();
    }

    /// The top level; `Level::MAX` for a constant.
    #[inline]
    pub fn level(&self, f: Bdd) -> Level {
        self.nodes[f.node()].level
    }

    /// `f` with the variable false and true. The level must not be below `f`'s top.
    #[inline]
    pub fn branches(&self, f: Bdd, level: Level) -> (Bdd, Bdd) {
        let node = self.nodes[f.node()];
        if node.level == level {
            let negate = f.is_negated();
            (node.low.negated_if(negate), node.high.negated_if(negate))
        } else {
            (f, f)
        }
    }

    /// The diagram with these branches, which must lie below the level.
    pub fn node(&mut self, level: Level, low: Bdd, high: Bdd) -> Result<Bdd, Stop> {
        debug_assert!(level < self.level(low).min(self.level(high)));
        if low == high {
            return Ok(low);
        }
        let negate = high.is_negated();
        let node = Node {
            level,
            low: low.negated_if(negate),
            high: high.negated_if(negate),
        };
        if self.len() * 2 >= self.table.len() {
            self.grow()?;
        }
        let mask = self.table.len() - 1;
        let mut slot = node.hash() & mask;
        while self.table[slot] != 0 && self.nodes[self.table[slot] as usize] != node {
            slot = (slot + 1) & mask;
        }
        if self.table[slot] == 0 {
            let index = self.free.pop().unwrap_or(self.nodes.len() as u32);
            match self.nodes.get_mut(index as usize) {
                Some(place) => *place = node,
                None => self.nodes.push(node),
            }
            self.table[slot] = index;
        }
        Ok(Bdd(self.table[slot] << 1).negated_if(negate))
    }

    /// Roots that keep every diagram made so far.
    pub(super) fn everything(&self) -> Vec<Bdd> {
        let indexed = (0..).zip(&self.nodes);
        let used = indexed.filter(|(_, node)| **node != Node::TERMINAL);
        used.map(|(index, _)| Bdd(index << 1)).collect()
    }

    /// Frees the nodes that no root needs. All other diagrams become invalid.
    pub fn collect(&mut self, roots: impl IntoIterator<Item = Bdd>) -> Result<(), Stop> {
        let mut live = FixedBitSet::with_capacity(self.nodes.len());
        let mut pending: Vec<_> = roots.into_iter().chain([Bdd::TRUE]).collect();
        while let Some(f) = pending.pop() {
            if !live.put(f.node()) {
                self.budget.spend(1)?;
                pending.extend([self.nodes[f.node()].low, self.nodes[f.node()].high]);
            }
        }
        self.table = self.table_of(live.ones(), self.table.len())?;
        self.cache.fill(([0; 3], Bdd::TRUE));
        self.free.clear();
        for index in live.zeroes() {
            self.nodes[index] = Node::TERMINAL;
            self.free.push(index as u32);
        }
        self.free.reverse();
        Ok(())
    }

    fn table_of(&self, nodes: impl Iterator<Item = usize>, size: usize) -> Result<Vec<u32>, Stop> {
        self.budget.reserve(size as u64 * 4)?;
        let mut table = vec![0; size];
        for index in nodes.filter(|&index| self.nodes[index] != Node::TERMINAL) {
            self.budget.spend(1)?;
            let mut slot = self.nodes[index].hash() & (size - 1);
            while table[slot] != 0 {
                slot = (slot + 1) & (size - 1);
            }
            table[slot] = index as u32;
        }
        Ok(table)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Stop> {
        if self.len() >= self.most_nodes {
            return Err(Stop::TooLarge("a decision diagram"));
        }
        let size = self.table.len() * 2;
        self.table = self.table_of(0..self.nodes.len(), size)?;
        self.work_per_step = LEAST_WORK_PER_STEP + 4 * (size >> 15).max(1).ilog2() as usize;
        let entries = (size / 2).min(MOST_CACHE_ENTRIES);
        if entries > self.cache.len() {
            // Each entry's new slot is its old one, or that plus the old size.
            self.cache.extend_from_within(..);
        }
        Ok(())
    }

    /// Looks a result up, and charges for the step.
    #[inline]
    pub(super) fn recall(&self, key: Key) -> Result<Option<Bdd>, Stop> {
        self.budget.spend(self.work_per_step)?;
        let (stored, result) = self.cache[hash(key) & (self.cache.len() - 1)];
        Ok((stored == key).then_some(result))
    }

    #[inline]
    pub(super) fn remember(&mut self, key: Key, result: Bdd) -> Result<Bdd, Stop> {
        let slot = hash(key) & (self.cache.len() - 1);
        self.cache[slot] = (key, result);
        Ok(result)
    }
}
