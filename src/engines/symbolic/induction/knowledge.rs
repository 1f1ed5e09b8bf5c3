//! What IC3 has learnt about a system: distances to each goal, and dead cubes.

use super::Cube;
use super::frames::{Escape, Frames, Hashed};
use super::oracle::{Blueprint, Oracle, Position};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{Circuit, Gate, Place};
use crate::proof::induction::Lemma;
use crate::proof::induction::Reason;
use crate::proof::induction::System;

pub struct Knowledge<'a> {
    pub budget: &'a Budget,
    /// The goal that all questions are about for now.
    pub goal: usize,
    system: System,
    blueprint: Blueprint,
    oracle: Oracle,
    /// By goal.
    frames: Vec<Frames>,
    /// Cubes that hold no position of any run.
    dead: Vec<Hashed>,
    /// For each group of dead cubes, in order: the goal that it misses, and its size.
    burials: Vec<(usize, usize)>,
    /// By obligation, how many blocked cubes have needed it.
    uses: Vec<u32>,
}

impl<'a> Knowledge<'a> {
    /// `starts` are the conditions on a position that a search may begin with.
    pub fn new(mut system: System, starts: &[Gate], budget: &'a Budget) -> Result<Self, Stop> {
        let blueprint = Blueprint::new(&mut system, starts, budget)?;
        Ok(Self {
            oracle: Oracle::new(&system, &blueprint, budget)?,
            frames: system.goals.iter().map(|_| Frames::default()).collect(),
            goal: 0,
            dead: Vec::new(),
            burials: Vec::new(),
            uses: vec![0; blueprint.here.len()],
            system,
            budget,
            blueprint,
        })
    }

    pub fn start(&self, index: usize) -> Cube {
        vec![self.blueprint.obligations.here.len() + index]
    }

    /// The dead cubes as lemmas, and the circuit that holds their gates.
    pub fn into_lemmas(self) -> (Circuit, Vec<Lemma>) {
        let (mut circuit, here) = (self.system.circuit, &self.blueprint.here);
        let cubes = self.dead.iter().map(|dead| dead.cube.iter());
        let mut sets = cubes.map(|cube| circuit.and(cube.map(|&obligation| here[obligation])));
        let lemmas = self.burials.iter().map(|&(goal, size)| Lemma {
            reason: Reason::Misses(self.system.goals[goal].item),
            excluded: sets.by_ref().take(size).collect(),
        });
        let lemmas = lemmas.collect();
        (circuit, lemmas)
    }

    pub fn is_dead(&self, cube: &Hashed) -> Result<bool, Stop> {
        self.budget.spend(1 + self.dead.len() / 4)?;
        Ok(self.dead.iter().any(|dead| dead.covers(cube)))
    }

    /// The highest level at which the cube is known to be blocked.
    pub fn level_of(&self, cube: &Hashed) -> Result<Option<usize>, Stop> {
        let frames = &self.frames[self.goal];
        self.budget.spend(frames.len() / 2)?;
        Ok(frames.level_of(cube))
    }

    /// The position that made the last cube unblockable.
    pub fn position(&self) -> Position {
        self.oracle.position(&self.system, &self.blueprint)
    }

    /// See [`Oracle::blockable`].
    pub fn blockable(
        &mut self,
        cube: &[usize],
        level: Option<usize>,
    ) -> Result<Option<Cube>, Stop> {
        if self.oracle.is_worn() {
            self.oracle = Oracle::new(&self.system, &self.blueprint, self.budget)?;
            for dead in &self.dead {
                self.oracle.bury(&dead.cube);
            }
            for (goal, frames) in self.frames.iter().enumerate() {
                for blocked in frames.current() {
                    self.budget.spend(20)?;
                    self.oracle.block(goal, &blocked.cube.cube, blocked.level);
                }
            }
        }
        // The solver counts its decisions, but not what they imply.
        self.budget.spend(self.blueprint.cone.len())?;
        self.oracle.blockable(self.goal, cube, level)
    }

    /// Makes a blockable cube as large as it can be, and blocks it as high as it can go.
    pub fn learn(&mut self, cube: Cube, mut level: usize, depth: usize) -> Result<(), Stop> {
        let mut cube = self.generalise(cube, Some(level))?;
        for &obligation in &cube {
            self.uses[obligation] += 1;
        }
        while let Some(part) = self.blockable(&cube, Some(level + 1).filter(|&l| l <= depth))? {
            cube = part;
            if level == depth {
                self.bury(vec![cube]);
                return Ok(());
            }
            level += 1;
        }
        self.record(cube, level)
    }

    /// Makes a dead cube as large as it can be, and buries it.
    pub fn learn_dead(&mut self, cube: Cube) -> Result<(), Stop> {
        let cube = self.generalise(cube, None)?;
        self.bury(vec![cube]);
        Ok(())
    }

    fn generalise(&mut self, mut cube: Cube, level: Option<usize>) -> Result<Cube, Stop> {
        let mut order = cube.clone();
        order.sort_by_key(|&obligation| self.uses[obligation]);
        let mut needed = Vec::new();
        for obligation in order {
            let Ok(index) = cube.binary_search(&obligation) else {
                continue;
            };
            let mut smaller = cube.clone();
            smaller.remove(index);
            loop {
                if let Some(part) = self.blockable(&smaller, level)? {
                    cube = part;
                    break;
                }
                // A cube that no step leaves must take in the position that this step led to.
                let next = self.oracle.met(Place::There);
                if self.oracle.meets_goal(self.goal) || needed.iter().any(|&o| !next[o]) {
                    needed.push(obligation);
                    break;
                }
                smaller.retain(|&o| next[o]);
            }
        }
        Ok(cube)
    }

    fn record(&mut self, cube: Cube, level: usize) -> Result<(), Stop> {
        self.oracle.block(self.goal, &cube, level);
        let frames = &mut self.frames[self.goal];
        frames.block(Hashed::new(cube), level);
        self.budget.spend(frames.len() / 2)
    }

    fn bury(&mut self, cubes: Vec<Cube>) {
        self.burials.push((self.goal, cubes.len()));
        for cube in cubes.into_iter().map(Hashed::new) {
            self.oracle.bury(&cube.cube);
            for frames in &mut self.frames {
                frames.forget(&cube, usize::MAX);
            }
            self.dead.push(cube);
        }
    }

    /// Raises the cubes up to level `depth` where that is possible, until a level is empty.
    pub fn propagate(&mut self, depth: usize) -> Result<(), Stop> {
        for level in 0..=depth {
            for entry in self.frames[self.goal].at(level).to_vec() {
                let frames = &mut self.frames[self.goal];
                self.budget.spend(10 + frames.at(level).len() / 4)?;
                if !frames.at(level).contains(&entry) || frames.still_escapes(entry, &self.dead) {
                    continue;
                }
                let cube = frames.history[entry].cube.cube.clone();
                if let Some(part) = self.blockable(&cube, Some(level + 1))? {
                    self.record(part, level + 1)?;
                    continue;
                }
                let history = &mut self.frames[self.goal].history;
                history[entry].escape = Some(Escape {
                    from: self.oracle.met(Place::Here),
                    to: self.oracle.met(Place::There),
                    blocked: history.len(),
                    dead: self.dead.len(),
                });
            }
            if self.frames[self.goal].at(level).is_empty() {
                let inductive = self.frames[self.goal].take_above(level);
                if !inductive.is_empty() {
                    self.bury(inductive);
                }
                break;
            }
        }
        Ok(())
    }
}
