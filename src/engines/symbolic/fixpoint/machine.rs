//! The system as diagrams, with the operations on sets of states.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::order::{Order, order};
use super::relation::{Direction, Relation, Role};
use crate::base::bdd::{Bdd, Bdds, Diagrams, Gates, Level};
use crate::base::budget::{Budget, Stop};
use crate::engines::symbolic::latches::Latches;
use crate::model::logic::Words;
use crate::model::wda::{BitId, Circuit, Gate, Place};
use crate::proof::induction::{Lemma, Reason, System, gates_of};

/// About 700 MB. Memory is shared with other engines, which may still find the answer.
const MOST_NODES: usize = 1 << 25;
const MOST_BITS: usize = 50_000;
const FEWEST_NODES_TO_COLLECT: usize = 1 << 16;
pub const FIRST_TURN: u64 = 1 << 16;
/// A search whose images cost less than this is on a long, narrow run, where no other does better.
const CHEAP_IMAGE: u64 = 8_000;
const DISCOUNT_FOR_CHEAP_IMAGES: u64 = 8;

/// Where a position lies in the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub first: bool,
    pub last: bool,
}

impl Spot {
    pub const ALONE: Self = Self::new(true, true);
    pub const START: Self = Self::new(true, false);
    pub const MIDDLE: Self = Self::new(false, false);
    pub const END: Self = Self::new(false, true);

    const fn new(first: bool, last: bool) -> Self {
        Self { first, last }
    }
}

/// A position, and the single state at its far end.
pub struct Move {
    pub bits: FixedBitSet,
    pub state: Bdd,
}

pub struct Machine<'a> {
    pub bdds: Bdds,
    /// The system's goals, as they are met in the middle of a word.
    pub goals: Vec<Bdd>,
    system: System,
    budget: &'a Budget,
    latches: Latches,
    order: Order,
    roles: Vec<Role>,
    relations: FxHashMap<Spot, Relation>,
    next_collection: usize,
    turn: u64,
    images: u64,
    /// The work of the last turn counts as this many times less.
    pub discount: u64,
}

impl<'a> Machine<'a> {
    pub fn new(mut system: System, budget: &'a Budget) -> Result<Self, Stop> {
        let latches = Latches::new(&mut system, budget)?;
        let (always, goals) = (gates_of(&system.always), gates_of(&system.goals));
        let gates = [&latches.steps[..], &always, &latches.links, &goals].concat();
        let order = order(&system.circuit, &gates, budget)?;
        if order.len() > MOST_BITS {
            return Err(Stop::TooLarge("the automaton"));
        }
        let mut roles = vec![Role::Hidden; 2 * order.len()];
        let watched = system.circuit.support(goals.iter().copied());
        for rank in watched
            .iter()
            .filter_map(|(bit, _)| order.get_index_of(bit))
        {
            roles[2 * rank] = Role::Watched;
        }
        for rank in latches
            .bits
            .keys()
            .filter_map(|bit| order.get_index_of(bit))
        {
            roles[2 * rank..][..2].copy_from_slice(&[Role::Latch, Role::NextLatch]);
        }
        Ok(Self {
            bdds: Bdds::with_node_limit(MOST_NODES, budget),
            goals: Vec::new(),
            system,
            budget,
            latches,
            order,
            roles,
            relations: FxHashMap::default(),
            next_collection: FEWEST_NODES_TO_COLLECT,
            turn: FIRST_TURN,
            images: 0,
            discount: 1,
        })
    }

    pub fn words(&self) -> Words {
        self.system.words
    }

    pub fn prepare_goals(&mut self) -> Result<(), Stop> {
        self.goals = self.diagrams(&gates_of(&self.system.goals), Spot::MIDDLE)?;
        Ok(())
    }

    fn diagrams(&mut self, gates: &[Gate], spot: Spot) -> Result<Vec<Bdd>, Stop> {
        let input = |bdds: &mut Bdds, bit, place: Place| match bit {
            BitId::FIRST => Ok(Bdd::FALSE.negated_if(spot.first)),
            BitId::LAST => Ok(Bdd::FALSE.negated_if(spot.last)),
            _ => {
                let rank = self.order.get_index_of(&bit).expect("every bit has a rank");
                bdds.variable(2 * rank as Level + place as Level)
            }
        };
        let (circuit, mut diagrams) = (&self.system.circuit, Diagrams::default());
        gates
            .iter()
            .map(|&gate| diagrams.of(&mut self.bdds, (circuit, gate), input))
            .collect()
    }

    /// Why states that cannot reach this goal are in no run.
    pub fn missing(&self, goal: usize) -> Reason {
        Reason::Misses(self.system.goals[goal].item)
    }

    /// For each set that holds all states of all runs, a lemma about the positions that follow the
    /// others. The obligations that a position meets are one of the states before it.
    pub fn into_lemmas(self, sets: &[(Reason, Bdd)]) -> Result<(Circuit, Vec<Lemma>), Stop> {
        let (mut circuit, mut gates) = (self.system.circuit, Gates::default());
        let latch = |_: &mut Circuit, level| self.latches.bits[&self.order[level as usize / 2]];
        let first = circuit.input(BitId::FIRST, Place::Here);
        let lemmas = sets.iter().map(|&(reason, set)| {
            let inside = gates.of(&mut circuit, (&self.bdds, set), &latch)?;
            Ok(Lemma {
                reason,
                excluded: vec![circuit.and([!first, !inside])],
            })
        });
        let lemmas = lemmas.collect::<Result<_, Stop>>()?;
        Ok((circuit, lemmas))
    }

    /// Builds the relation for positions at this spot, unless it exists.
    fn prepare(&mut self, spot: Spot) -> Result<(), Stop> {
        if self.relations.contains_key(&spot) {
            return Ok(());
        }
        let mut gates = gates_of(&self.system.always);
        // Either of these may have become a constant.
        gates.push(self.system.first.negated_if(!spot.first));
        gates.push(self.system.last.negated_if(!spot.last));
        gates.extend(self.latches.links.iter().filter(|_| !spot.first));
        gates.extend(self.latches.steps.iter().filter(|_| !spot.last));
        let parts = self.diagrams(&gates, spot)?;
        let relation = Relation::new(&mut self.bdds, parts, &self.roles)?;
        self.relations.insert(spot, relation);
        Ok(())
    }

    /// `states` at the near end of a move, and `goal` at its position.
    fn given(&mut self, way: Direction, states: Bdd, goal: Bdd) -> Result<Bdd, Stop> {
        let near = match way {
            Direction::Forward => states,
            Direction::Backward => self.bdds.shift(states, 1)?,
        };
        self.bdds.and(near, goal)
    }

    /// The states that are one position away from `states`, where that position meets `goal`.
    pub fn image(
        &mut self,
        spot: Spot,
        way: Direction,
        states: Bdd,
        goal: Bdd,
    ) -> Result<Bdd, Stop> {
        self.prepare(spot)?;
        let given = self.given(way, states, goal)?;
        self.images += 1;
        let far = self.relations[&spot].image(&mut self.bdds, way, given)?;
        match way {
            Direction::Forward => self.bdds.shift(far, -1),
            Direction::Backward => Ok(far),
        }
    }

    /// The states of `within` from which one move meets the goal and stays there.
    pub fn before(&mut self, goal: Bdd, within: Bdd) -> Result<Bdd, Stop> {
        let image = self.image(Spot::MIDDLE, Direction::Backward, within, goal)?;
        self.bdds.and(image, within)
    }

    /// A move from one of `states` to one of `targets`, by a position that meets `goal`.
    pub fn find_move(
        &mut self,
        spot: Spot,
        way: Direction,
        [states, targets]: [Bdd; 2],
        goal: Bdd,
    ) -> Result<Option<Move>, Stop> {
        self.prepare(spot)?;
        let given = self.given(way, states, goal)?;
        let (targets, far_end) = match way {
            Direction::Forward => (self.bdds.shift(targets, 1)?, 1),
            Direction::Backward => (targets, 0),
        };
        let (relation, mut values) = (&self.relations[&spot], vec![None; self.roles.len()]);
        if !relation.find_move(&mut self.bdds, way, [given, targets], &mut values)? {
            return Ok(None);
        }
        let mut bits = FixedBitSet::with_capacity(self.system.width);
        for (rank, bit) in self.order.iter().enumerate() {
            if values[2 * rank] == Some(true) && bit.index() < self.system.width {
                bits.insert(bit.index());
            }
        }
        let state = self.state(&values[far_end.min(values.len())..])?;
        Ok(Some(Move { bits, state }))
    }

    fn state(&mut self, values: &[Option<bool>]) -> Result<Bdd, Stop> {
        let latches = (0..self.roles.len()).filter(|&level| self.roles[level] == Role::Latch);
        (self.bdds).cube(latches.map(|level| (level as Level, values[level] == Some(true))))
    }

    /// One state that lies in both sets.
    pub fn pick(&mut self, both: [Bdd; 2]) -> Result<Option<Bdd>, Stop> {
        let mut values = vec![None; self.roles.len()];
        let found = self.bdds.satisfy(both, &mut values)?;
        found.then(|| self.state(&values)).transpose()
    }

    pub fn meets(&self, position: &FixedBitSet, goal: Bdd) -> bool {
        let bit = |level: Level| position.contains(self.order[level as usize / 2].index());
        self.bdds.value(goal, bit)
    }

    /// Now and then, frees every diagram but the machine's own and these.
    pub fn tidy(&mut self, roots: impl IntoIterator<Item = Bdd>) -> Result<(), Stop> {
        if self.bdds.len() >= self.next_collection {
            let own = self.relations.values().flat_map(Relation::roots);
            (self.bdds).collect(own.chain(self.goals.iter().copied()).chain(roots))?;
            let roomy = (4 * self.bdds.len()).min(MOST_NODES / 2 + self.bdds.len() / 2);
            self.next_collection = self.next_collection.max(roomy);
        }
        Ok(())
    }

    /// Runs `job` for a limited time; `None` if that wasn't enough, and then the next is longer.
    /// Two searches that take turns cost at most a few times as much as the better one.
    pub fn take_turn<T>(
        &mut self,
        job: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let turn = self.budget.with_work_limit(self.turn);
        self.bdds.set_budget(&turn);
        self.images = 0;
        let result = job(self);
        self.discount = match self.images * CHEAP_IMAGE > turn.work() {
            true => DISCOUNT_FOR_CHEAP_IMAGES,
            false => 1,
        };
        self.bdds.set_budget(self.budget);
        match result {
            Err(Stop::Work) => {
                self.turn = self.turn.saturating_add(self.turn / 4);
                self.budget.check().map(|()| None)
            }
            other => other.map(Some),
        }
    }
}
