//! The SAT solver that holds a pair of neighbours, the frames and the dead cubes.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Cube;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::moved;
use crate::base::sat::Encoder;
use crate::base::sat::{Clauses, Lit, Solver};
use crate::engines::symbolic::obligations::Obligations;
use crate::model::wda::{Circuit, Gate, Logic, Place};
use crate::proof::induction::{System, gates_of};

/// Each question can leave a used variable behind, and every model has to copy those.
const QUESTIONS_PER_SOLVER: usize = 2000;

/// A position that the solver found.
#[derive(Clone)]
pub struct Position {
    pub bits: FixedBitSet,
    /// The obligations and the goals that it meets.
    pub meets: FixedBitSet,
    pub goals: FixedBitSet,
    /// Any position that meets these may follow it.
    pub owes: Cube,
}

/// The gates that every solver is built from.
pub struct Blueprint {
    pub obligations: Obligations,
    /// The obligations, and then the conditions that a search may begin with.
    pub here: Vec<Gate>,
    there: Vec<Gate>,
    pair: Vec<Gate>,
    preferred: Vec<Gate>,
    /// The nodes that describe a position.
    pub cone: Vec<Gate>,
}

impl Blueprint {
    pub fn new(system: &mut System, starts: &[Gate], budget: &Budget) -> Result<Self, Stop> {
        let obligations = Obligations::new(system, budget)?;
        let here = [&obligations.here[..], starts].concat();
        let there = moved(&mut system.circuit, &here, Place::There, budget)?;
        let (pair, goals) = (gates_of(&system.pair(budget)?), gates_of(&system.goals));
        let described = [
            &obligations.steps[..],
            &here,
            &goals,
            &gates_of(&system.always),
        ]
        .concat();
        Ok(Self {
            preferred: helpful_inputs(&system.circuit, [&obligations.steps[..], &goals].concat()),
            cone: system.circuit.cone(described),
            obligations,
            here,
            there,
            pair,
        })
    }
}

/// The literals here that occur in these gates, while their negations don't. Making them true
/// incurs fewer obligations and meets more goals.
fn helpful_inputs(circuit: &Circuit, mut pending: Vec<Gate>) -> Vec<Gate> {
    let (mut seen, mut inputs) = (FxHashSet::default(), Vec::new());
    while let Some(gate) = pending.pop() {
        match circuit.logic(gate) {
            _ if !seen.insert(gate) => {}
            Logic::Input(_, Place::Here) => inputs.push(gate),
            &Logic::Xor([a, b]) => pending.extend([a, !a, b, !b]),
            other => pending.extend(
                other
                    .inputs()
                    .iter()
                    .map(|i| i.negated_if(gate.is_negated())),
            ),
        }
    }
    inputs.retain(|&input| !seen.contains(&!input));
    inputs
}

pub struct Oracle {
    encoder: Encoder,
    here: Vec<Lit>,
    there: Vec<Lit>,
    goals: Vec<Lit>,
    /// By goal. Switch k says that the goal is met, or the next position isn't blocked at level
    /// k − 1. Each implies the next.
    switches: FxHashMap<usize, Vec<Lit>>,
    questions: usize,
}

impl Oracle {
    pub fn new(system: &System, blueprint: &Blueprint, budget: &Budget) -> Result<Self, Stop> {
        let (circuit, mut encoder) = (&system.circuit, Encoder::new(budget));
        for &input in &blueprint.preferred {
            encoder.prefer(input);
        }
        for &gate in &blueprint.pair {
            encoder.require(circuit, None, gate)?;
        }
        Ok(Self {
            here: encoder.literals(circuit, &blueprint.here)?,
            there: encoder.literals(circuit, &blueprint.there)?,
            goals: encoder.literals(circuit, &gates_of(&system.goals))?,
            encoder,
            switches: FxHashMap::default(),
            questions: 0,
        })
    }

    pub fn is_worn(&self) -> bool {
        self.questions > QUESTIONS_PER_SOLVER + self.here.len()
    }

    fn switch(&mut self, goal: usize, level: usize) -> Lit {
        let (switches, solver) = (
            self.switches.entry(goal).or_default(),
            self.encoder.solver(),
        );
        while switches.len() <= level {
            let switch = solver.fresh_passive();
            match switches.last() {
                Some(&lower) => solver.add(&[!lower, switch]),
                None => solver.add(&[!switch, self.goals[goal]]),
            }
            switches.push(switch);
        }
        switches[level]
    }

    /// Under the switch, the goal is met or the next position is outside the cube.
    fn avoid(&mut self, switch: Lit, goal: usize, cube: &[usize]) {
        let outside = cube.iter().map(|&obligation| !self.there[obligation]);
        let clause: Vec<_> = outside.chain([!switch, self.goals[goal]]).collect();
        self.encoder.solver().add(&clause);
    }

    pub fn block(&mut self, goal: usize, cube: &[usize], level: usize) {
        let switch = self.switch(goal, level + 1);
        self.avoid(switch, goal, cube);
    }

    pub fn bury(&mut self, cube: &[usize]) {
        for side in [&self.here, &self.there] {
            let outside: Vec<_> = cube.iter().map(|&obligation| !side[obligation]).collect();
            self.encoder.solver().add(&outside);
        }
    }

    /// A part of the cube that can be blocked at this level, or is dead if no level is given.
    /// Otherwise the solver holds a position of the cube that meets the goal or has a way on.
    pub fn blockable(
        &mut self,
        goal: usize,
        cube: &[usize],
        level: Option<usize>,
    ) -> Result<Option<Cube>, Stop> {
        self.questions += 1;
        let leaving = self.encoder.solver().fresh_passive();
        self.avoid(leaving, goal, cube);
        let mut assumptions = vec![leaving];
        assumptions.extend(level.map(|level| self.switch(goal, level)));
        assumptions.extend(cube.iter().map(|&obligation| self.here[obligation]));
        let solver = self.encoder.solver();
        let used = (!solver.solve(&assumptions)?).then(|| {
            let core: FxHashSet<_> = solver.core().into_iter().collect();
            let obligations = cube.iter().copied();
            obligations
                .filter(|&o| core.contains(&self.here[o]))
                .collect()
        });
        solver.add(&[!leaving]);
        Ok(used)
    }

    pub fn meets_goal(&self, goal: usize) -> bool {
        self.encoder.value(self.goals[goal])
    }

    fn true_ones(&self, literals: &[Lit]) -> FixedBitSet {
        let mut ones = FixedBitSet::with_capacity(literals.len());
        ones.extend((0..literals.len()).filter(|&i| self.encoder.value(literals[i])));
        ones
    }

    /// The obligations that the solver's position, or the one after it, meets.
    pub fn met(&self, place: Place) -> FixedBitSet {
        self.true_ones([&self.here, &self.there][place as usize])
    }

    pub fn position(&self, system: &System, blueprint: &Blueprint) -> Position {
        let mut bits = FixedBitSet::with_capacity(system.width);
        let mut values = FixedBitSet::with_capacity(system.circuit.len());
        let holds = |values: &FixedBitSet, gate: Gate| values[gate.node()] != gate.is_negated();
        for &gate in &blueprint.cone {
            let value = match system.circuit.logic(gate) {
                Logic::Input(..) => self.encoder.holds(gate),
                &Logic::Xor([a, b]) => holds(&values, a) != holds(&values, b),
                other => other.inputs().iter().all(|&input| holds(&values, input)),
            };
            values.set(gate.node(), value);
            if let Logic::Input(bit, Place::Here) = system.circuit.logic(gate) {
                bits.set(bit.index(), value);
            }
        }
        let owes = match self.encoder.holds(system.last) {
            true => Cube::new(),
            false => (blueprint.obligations).incurred(&system.circuit, |g| holds(&values, g)),
        };
        Position {
            bits,
            meets: self.met(Place::Here),
            goals: self.true_ones(&self.goals),
            owes,
        }
    }
}
