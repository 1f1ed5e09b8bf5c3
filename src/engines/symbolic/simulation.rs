//! Runs the system forward, promising as little as it can and never taking a step back.
//!
//! A counter leaves no choice, and then this is all that its very long run takes.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::induction::Progress;
use super::latches::Latches;
use super::run::Run;
use crate::base::budget::{Budget, Stop};
use crate::base::sat::{Encoder, Lit, Propagator};
use crate::model::logic::Words;
use crate::model::wda::{BitId, Place};
use crate::proof::induction::{System, gates_of};

const STEPS_PER_TURN: usize = 64;
const MOST_POSITIONS: usize = 1 << 20;
const MOST_BITS_IN_RUN: usize = 1 << 29;
/// A position that takes more is a puzzle, and better left to a SAT solver.
const MOST_CONFLICTS: usize = 100;

pub struct Simulation {
    words: Words,
    /// One position, with the latches before and after it.
    clauses: Propagator,
    first: Lit,
    bits: Vec<Lit>,
    goals: Vec<Lit>,
    latches: [Vec<Lit>; 2],
    /// What is tried, in this order, where nothing is forced.
    preferences: Vec<Lit>,
    positions: Vec<FixedBitSet>,
    /// The latches after each position.
    states: IndexSet<FixedBitSet, FxBuildHasher>,
    /// By goal, the latest position that met it.
    met: Vec<Option<usize>>,
}

impl Simulation {
    pub fn new(mut system: System, budget: &Budget) -> Result<Self, Stop> {
        let latches = Latches::new(&mut system, budget)?;
        let mut encoder = Encoder::over(Propagator::default(), budget);
        let circuit = &mut system.circuit;
        let steps = Vec::from_iter(
            latches
                .steps
                .iter()
                .map(|&step| circuit.or([system.last, step])),
        );
        for gate in [gates_of(&system.always), latches.links, steps].concat() {
            encoder.require(circuit, None, gate)?;
        }
        let mut literals = |bits: &[BitId], place| {
            let inputs = Vec::from_iter(bits.iter().map(|&bit| circuit.input(bit, place)));
            encoder.literals(circuit, &inputs)
        };
        let bits = Vec::from_iter((0..system.width as u32).map(BitId));
        let latches = Vec::from_iter(latches.bits.into_keys());
        let bits = literals(&bits, Place::Here)?;
        let latches = [
            literals(&latches, Place::Here)?,
            literals(&latches, Place::There)?,
        ];
        let goals = encoder.literals(circuit, &gates_of(&system.goals))?;
        let inputs = latches[1].iter().chain(&bits).chain(&latches[0]);
        Ok(Self {
            words: system.words,
            first: encoder.literal(circuit, system.first)?,
            clauses: std::mem::take(encoder.solver()),
            preferences: goals
                .iter()
                .copied()
                .chain(inputs.map(|&lit| !lit))
                .collect(),
            met: vec![None; goals.len()],
            bits,
            goals,
            latches,
            positions: Vec::new(),
            states: IndexSet::default(),
        })
    }

    pub fn advance(&mut self, budget: &Budget) -> Result<Progress, Stop> {
        let most = MOST_POSITIONS.min(MOST_BITS_IN_RUN / self.preferences.len());
        for _ in 0..STEPS_PER_TURN {
            let mark = self.clauses.mark();
            if self.positions.len() == most || !self.find_position() {
                return Ok(Progress::Idle);
            }
            let (clauses, index) = (&mut self.clauses, self.positions.len());
            for (met, &goal) in self.met.iter_mut().zip(&self.goals) {
                *met = (clauses.value(goal) == Some(true))
                    .then_some(index)
                    .or(*met);
            }
            self.positions.push(true_ones(clauses, &self.bits));
            let (earlier, is_new) = self
                .states
                .insert_full(true_ones(clauses, &self.latches[1]));
            clauses.undo(mark);
            budget.spend(self.preferences.len() / 2 + clauses.take_work() / 2)?;
            let loop_start = match self.words {
                Words::Finite if self.met[0].is_some() => None,
                _ if is_new => continue,
                Words::Infinite if self.met.iter().all(|&met| met > Some(earlier)) => {
                    Some(earlier + 1)
                }
                _ => return Ok(Progress::Idle),
            };
            let positions = std::mem::take(&mut self.positions);
            return Ok(Progress::Found(Run {
                positions,
                loop_start,
            }));
        }
        Ok(Progress::Busy)
    }

    /// Gives every input a value that fits the latest state.
    fn find_position(&mut self) -> bool {
        let clauses = &mut self.clauses;
        let can_follow = clauses.conflict().is_none()
            && match self.states.last() {
                None => clauses.assume(self.first),
                Some(state) => {
                    let mut latches = self.latches[0].iter().enumerate();
                    clauses.assume(!self.first)
                        && latches
                            .all(|(index, latch)| clauses.assume(latch.with_value(state[index])))
                }
            };
        // The preferences that were followed freely, each with the trail before it.
        let (mut choices, mut next, mut conflicts) = (Vec::new(), 0, 0);
        while let Some(&preferred) = self.preferences.get(next).filter(|_| can_follow) {
            if clauses.value(preferred).is_none() {
                choices.push((next, clauses.mark()));
                let mut literal = preferred;
                while !clauses.assume(literal) {
                    conflicts += 1;
                    let Some((choice, mark)) =
                        choices.pop().filter(|_| conflicts <= MOST_CONFLICTS)
                    else {
                        return false;
                    };
                    clauses.undo(mark);
                    (literal, next) = (!self.preferences[choice], choice);
                }
            }
            next += 1;
        }
        can_follow
    }
}

fn true_ones(clauses: &Propagator, literals: &[Lit]) -> FixedBitSet {
    let blocks = literals.chunks(usize::BITS as usize).map(|chunk| {
        let values = chunk
            .iter()
            .rev()
            .map(|&lit| clauses.value(lit) == Some(true));
        values.fold(0, |block, value| block << 1 | usize::from(value))
    });
    FixedBitSet::with_capacity_and_blocks(literals.len(), blocks)
}
