//! What is known about distances to one goal.
//!
//! A cube is *blocked* at level k if none of its positions meets the goal, and each of their
//! successors lies in a cube that is blocked at level k − 1 or higher, or is dead. So it is more
//! than k steps from the goal. If some level is empty, no run can leave the cubes above it.

use fixedbitset::FixedBitSet;

use super::Cube;

pub fn is_subset(small: &[usize], large: &[usize]) -> bool {
    let mut large = large.iter();
    (small.iter()).all(|wanted| large.find(|&member| member >= wanted) == Some(wanted))
}

/// A cube, with a hash of its obligations that rules out most inclusions at once.
#[derive(Clone)]
pub struct Hashed {
    pub cube: Cube,
    hash: u64,
}

fn hash(obligations: impl Iterator<Item = usize>) -> u64 {
    obligations.fold(0, |hash, obligation| hash | 1 << (obligation % 64))
}

impl Hashed {
    pub fn new(cube: Cube) -> Self {
        let hash = hash(cube.iter().copied());
        Self { cube, hash }
    }

    /// Whether every position of `other` is one of this cube.
    pub fn covers(&self, other: &Self) -> bool {
        self.hash & !other.hash == 0 && is_subset(&self.cube, &other.cube)
    }

    pub fn contains(&self, meets: &FixedBitSet) -> bool {
        self.cube.iter().all(|&obligation| meets[obligation])
    }
}

/// A step that keeps a cube from the next level, as the obligations met at its two ends.
pub struct Escape {
    pub from: FixedBitSet,
    pub to: FixedBitSet,
    /// How many cubes had been blocked, and how many were dead, when it was last valid.
    pub blocked: usize,
    pub dead: usize,
}

pub struct Blocked {
    pub cube: Hashed,
    pub level: usize,
    pub escape: Option<Escape>,
}

#[derive(Default)]
pub struct Frames {
    /// Every cube that was ever blocked, in order.
    pub history: Vec<Blocked>,
    /// By level, the entries of the history that no other one covers.
    levels: Vec<Vec<usize>>,
}

impl Frames {
    pub fn at(&self, level: usize) -> &[usize] {
        self.levels.get(level).map_or(&[], Vec::as_slice)
    }

    pub fn current(&self) -> impl DoubleEndedIterator<Item = &Blocked> {
        let entries = self.levels.iter().flatten();
        entries.map(|&entry| &self.history[entry])
    }

    pub fn len(&self) -> usize {
        self.levels.iter().map(Vec::len).sum()
    }

    /// The highest level at which one cube covers this one.
    pub fn level_of(&self, cube: &Hashed) -> Option<usize> {
        let covering = self.current().rfind(|blocked| blocked.cube.covers(cube));
        covering.map(|blocked| blocked.level)
    }

    pub fn block(&mut self, cube: Hashed, level: usize) {
        self.forget(&cube, level);
        if self.levels.len() <= level {
            self.levels.resize(level + 1, Vec::new());
        }
        self.levels[level].push(self.history.len());
        self.history.push(Blocked {
            cube,
            level,
            escape: None,
        });
    }

    /// Drops the cubes up to this level that `cube` covers.
    pub fn forget(&mut self, cube: &Hashed, level: usize) {
        for entries in self.levels.iter_mut().take(level.saturating_add(1)) {
            entries.retain(|&entry| {
                let blocked = &mut self.history[entry];
                let covered = cube.covers(&blocked.cube);
                blocked.escape.take_if(|_| covered);
                !covered
            });
        }
    }

    pub fn take_above(&mut self, level: usize) -> Vec<Cube> {
        let above = self.levels.split_off(self.levels.len().min(level + 1));
        let entries = above.into_iter().flatten();
        (entries.map(|entry| self.history[entry].cube.cube.clone())).collect()
    }

    /// Whether nothing that was learnt since has ruled out the entry's escape.
    pub fn still_escapes(&mut self, entry: usize, dead: &[Hashed]) -> bool {
        let level = self.history[entry].level;
        let Some(mut escape) = self.history[entry].escape.take() else {
            return false;
        };
        let mut blocked = self.history[escape.blocked..].iter();
        let mut newly_dead = dead[escape.dead..].iter();
        if blocked.any(|new| new.level >= level && new.cube.contains(&escape.to))
            || newly_dead.any(|new| new.contains(&escape.from) || new.contains(&escape.to))
        {
            return false;
        }
        (escape.blocked, escape.dead) = (self.history.len(), dead.len());
        self.history[entry].escape = Some(escape);
        true
    }
}
