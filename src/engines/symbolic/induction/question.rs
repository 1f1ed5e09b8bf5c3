//! Whether a position of a cube can reach a goal without passing a dead one, a step at a time.
//!
//! IC3 answers it, with frames that grow from the goal. It needs a round for each unit of distance,
//! so once the goal proves to be far, half of the work goes to a plain depth-first dive.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Cube;
use super::frames::Hashed;
use super::knowledge::Knowledge;
use super::oracle::Position;
use crate::base::budget::Stop;

const DEPTH_BEFORE_DIVING: usize = 8;

pub enum Reachability {
    /// Neighbouring positions, from one of the cube to one that meets the goal.
    Reaches(Vec<Position>),
    Dead,
}

/// A cube that can be reached, with the task and the position that come before it.
struct Task {
    cube: Hashed,
    origin: Option<(usize, Position)>,
}

pub struct Question {
    /// The first is the cube in question, which this round is to block at level `depth`.
    tasks: Vec<Task>,
    depth: usize,
    /// Tasks, with the levels at which to block them.
    queue: BinaryHeap<(Reverse<usize>, usize)>,
    /// `None` once it has run in a circle.
    dive: Option<Dive>,
    /// How much more work IC3 has had than the dive.
    lead: i64,
}

#[derive(Default)]
struct Dive {
    positions: Vec<Position>,
    visited: FxHashSet<Cube>,
}

impl Question {
    pub fn new(from: Cube) -> Self {
        let cube = Hashed::new(from);
        Self {
            tasks: vec![Task { cube, origin: None }],
            depth: 0,
            queue: BinaryHeap::from([(Reverse(0), 0)]),
            dive: Some(Dive::default()),
            lead: 0,
        }
    }

    pub fn advance(&mut self, known: &mut Knowledge) -> Result<Option<Reachability>, Stop> {
        let work_before = known.budget.work();
        let diving = self.lead > 0 && self.depth >= DEPTH_BEFORE_DIVING && self.dive.is_some();
        let answer = match diving {
            true => self.dive(known)?,
            false => self.block(known)?,
        };
        let work = (known.budget.work() - work_before) as i64;
        self.lead += if diving { -work } else { work };
        Ok(answer)
    }

    fn block(&mut self, known: &mut Knowledge) -> Result<Option<Reachability>, Stop> {
        let Some((Reverse(level), task)) = self.queue.pop() else {
            known.propagate(self.depth)?;
            self.depth += 1;
            self.tasks.truncate(1);
            self.queue.push((Reverse(self.depth), 0));
            return Ok(None);
        };
        let cube = &self.tasks[task].cube;
        if known.is_dead(cube)? {
            return Ok((task == 0).then_some(Reachability::Dead));
        }
        let blocked_at = match known.level_of(cube)?.filter(|&higher| higher >= level) {
            Some(higher) => higher,
            None => match known.blockable(&cube.cube, Some(level))? {
                Some(part) => known.learn(part, level, self.depth).map(|()| level)?,
                None => return Ok(self.follow(task, level, known)),
            },
        };
        // Trying again further from the goal finds ways that are longer than the depth.
        if blocked_at < self.depth {
            self.queue.push((Reverse(blocked_at + 1), task));
        }
        Ok(None)
    }

    /// Goes on from the position that keeps the task from being blocked.
    fn follow(&mut self, task: usize, level: usize, known: &Knowledge) -> Option<Reachability> {
        let position = known.position();
        if position.goals[known.goal] {
            let origin = |task: usize| self.tasks[task].origin.as_ref();
            let earlier = std::iter::successors(origin(task), |(task, _)| origin(*task));
            let mut positions = vec![position];
            positions.extend(earlier.map(|(_, position)| position.clone()));
            positions.reverse();
            return Some(Reachability::Reaches(positions));
        }
        self.queue.push((Reverse(level), task));
        self.queue.push((Reverse(level - 1), self.tasks.len()));
        self.tasks.push(Task {
            cube: Hashed::new(position.owes.clone()),
            origin: Some((task, position)),
        });
        None
    }

    fn dive(&mut self, known: &mut Knowledge) -> Result<Option<Reachability>, Stop> {
        let Some(dive) = &mut self.dive else {
            return Ok(None);
        };
        let owed = (dive.positions.last()).map_or(&self.tasks[0].cube.cube, |last| &last.owes);
        if known.blockable(owed, Some(0))?.is_none() {
            dive.positions.push(known.position());
            return Ok(Some(Reachability::Reaches(std::mem::take(
                &mut dive.positions,
            ))));
        }
        if let Some(part) = known.blockable(owed, None)? {
            known.learn_dead(part)?;
            return Ok(dive.positions.pop().is_none().then_some(Reachability::Dead));
        }
        let position = known.position();
        match dive.visited.insert(position.owes.clone()) {
            true => dive.positions.push(position),
            false => self.dive = None,
        }
        Ok(None)
    }
}
