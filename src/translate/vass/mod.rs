//! A data automaton as a vector addition system with states.
//!
//! There is one counter for each class message: the number of classes that wait with it. A move
//! takes a class from a counter or starts one, and puts it on a counter or ends it. A finite word
//! is a run from the zero state back to it, with all counters empty at both ends.
//!
//! If neighbours' values are compared, the state holds the class of the previous position. A move
//! either continues that class, or takes another and only then puts the held one away.

mod layout;
mod letters;
mod step;

use layout::Layout;
pub use layout::{FOLLOWED, Role, bit_order};
pub use letters::read_number;
use step::Step;

use crate::base::bdd::{Bdd, Bdds};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::model::wda::{BitId, MessageAutomaton, Scope};

const MOST_NODES: usize = 1 << 24;
const SPARE_NODES: usize = 20_000;

/// What the word, or each infinite class, must meet infinitely often.
#[derive(Clone, Copy)]
pub struct Fairness {
    pub scope: Scope,
    /// Over the variables of [`System::positions`].
    pub condition: Bdd,
    /// The moves that can meet it.
    pub moves: Bdd,
}

pub struct System {
    pub bdds: Bdds,
    pub layout: Layout,
    pub words: Words,
    /// The moves, with the sets and class messages of their positions.
    pub positions: Bdd,
    /// Over the state, the next state, take and put. They keep the letter, since hiding that can
    /// make the diagram explode.
    pub moves: Bdd,
    pub fairness: Vec<Fairness>,
    /// The messages, as `Put`, with which a class may end.
    pub may_end: Bdd,
    /// The position has the value of the previous one, as part of the state.
    pub stays: Bdd,
    /// By look, its bit in the message that is received.
    pub received: Vec<Bdd>,
    /// The nodes that the last collection left.
    kept: usize,
}

impl System {
    /// `order` has the bits of [`bit_order`], in any order.
    pub fn new(
        automaton: &MessageAutomaton,
        order: &[BitId],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut bdds = Bdds::with_node_limit(MOST_NODES, budget);
        let step = Step::new(automaton, order, &mut bdds)?;
        let mut system = Self {
            bdds,
            layout: step.layout,
            words: automaton.wda.words,
            positions: Bdd::TRUE,
            moves: Bdd::TRUE,
            fairness: Vec::new(),
            may_end: Bdd::TRUE,
            stays: step.stays,
            received: step.received,
            kept: 0,
        };
        system.may_end = system.rename(step.may_end, &[(Role::Sent, Role::Put)])?;
        let wiring = system.wiring(step.may_end)?;
        system.positions = system.bdds.and(step.relation, wiring)?;
        let messages = [Role::Received, Role::Sent].map(|role| system.layout.levels(role));
        let hidden = system
            .layout
            .locals
            .values()
            .copied()
            .chain(messages.concat());
        let hidden = system.bdds.levels(hidden)?;
        system.moves = system.bdds.exists(system.positions, hidden)?;
        for (scope, condition) in step.fairness {
            let moves = system
                .bdds
                .and_exists(system.positions, condition, hidden)?;
            system.fairness.push(Fairness {
                scope,
                condition,
                moves,
            });
        }
        Ok(system)
    }

    /// Once that is worth it, frees all diagrams but the system's own and these.
    pub fn collect(&mut self, roots: impl Iterator<Item = Bdd>) -> Result<(), Stop> {
        if self.bdds.len() > 2 * self.kept + SPARE_NODES {
            let fairness = self
                .fairness
                .iter()
                .flat_map(|set| [set.condition, set.moves]);
            let own = [self.positions, self.moves, self.may_end, self.stays];
            self.bdds.collect(
                roots
                    .chain(own)
                    .chain(fairness)
                    .chain(self.received.iter().copied()),
            )?;
            self.kept = self.bdds.len();
        }
        Ok(())
    }

    /// Where the class messages of a position come from, and where they go.
    fn wiring(&mut self, may_end: Bdd) -> Result<Bdd, Stop> {
        let takes = self.equal(Role::Received, Role::Take)?;
        if !self.layout.holds {
            let puts = self.put_away(Role::Sent, may_end)?;
            return self.bdds.and(takes, puts);
        }
        let held_may_end = self.rename(may_end, &[(Role::Sent, Role::Held)])?;
        let changes = [takes, self.put_away(Role::Held, held_may_end)?];
        let continues = [
            self.equal(Role::Received, Role::Held)?,
            self.zero(Role::Take)?,
            self.zero(Role::Put)?,
        ];
        let (continues, changes) = (self.bdds.all(continues)?, self.bdds.all(changes)?);
        let before = self.bdds.if_then_else(self.stays, continues, changes)?;

        let (goes_on, holds) = (
            self.present(Role::NextState)?,
            self.equal(Role::Sent, Role::NextHeld)?,
        );
        let nothing_held = self.zero(Role::NextHeld)?;
        let ends = self.bdds.and(may_end, nothing_held)?;
        let after = self.bdds.if_then_else(goes_on, holds, ends)?;
        self.bdds.and(before, after)
    }

    fn put_away(&mut self, message: Role, may_end: Bdd) -> Result<Bdd, Stop> {
        let (waits, nothing_put) = (self.equal(message, Role::Put)?, self.zero(Role::Put)?);
        let ends = self.bdds.and(may_end, nothing_put)?;
        self.bdds.or(waits, ends)
    }

    pub fn present(&mut self, role: Role) -> Result<Bdd, Stop> {
        self.bdds.variable(self.layout.levels(role)[0])
    }

    pub fn zero(&mut self, role: Role) -> Result<Bdd, Stop> {
        let levels = self.layout.levels(role).into_iter();
        self.bdds.cube(levels.map(|level| (level, false)))
    }

    pub fn equal(&mut self, a: Role, b: Role) -> Result<Bdd, Stop> {
        let pairs = self.layout.levels(a).into_iter().zip(self.layout.levels(b));
        pairs.rev().try_fold(Bdd::TRUE, |below, (a, b)| {
            let (a, b) = (self.bdds.variable(a)?, self.bdds.variable(b)?);
            let differ = self.bdds.xor(a, b)?;
            self.bdds.and(!differ, below)
        })
    }

    /// The levels of the letter and of these roles, for a quantifier.
    pub fn letter_and(&mut self, roles: &[Role]) -> Result<Bdd, Stop> {
        let levels = roles.iter().flat_map(|&role| self.layout.levels(role));
        self.bdds
            .levels(levels.chain(self.layout.letter.iter().copied()))
    }

    /// Hides the letter and these roles.
    pub fn hide(&mut self, f: Bdd, roles: &[Role]) -> Result<Bdd, Stop> {
        let levels = self.letter_and(roles)?;
        self.bdds.exists(f, levels)
    }

    pub fn rename(&mut self, f: Bdd, pairs: &[(Role, Role)]) -> Result<Bdd, Stop> {
        self.bdds.rename(f, &self.layout.renaming(pairs))
    }

    /// The moves of the word read backwards.
    pub fn mirrored(&mut self, f: Bdd) -> Result<Bdd, Stop> {
        use Role::{NextState, Put, State, Take};
        self.rename(
            f,
            &[
                (State, NextState),
                (NextState, State),
                (Take, Put),
                (Put, Take),
            ],
        )
    }
}
