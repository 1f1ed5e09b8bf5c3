//! Where each variable lies in the order of the diagrams.
//!
//! The letter comes first, in binary. Each bit of a message is followed by all its copies.

use rustc_hash::FxHashMap;

use crate::base::bdd::Level;
use crate::base::budget::{Budget, Stop};
use crate::base::circuit::Proximity;
use crate::model::wda::{Bit, BitId, Gate, MessageAutomaton, Scope};

/// Whether the class that is being followed is the one that the state holds, before and after a move.
pub const FOLLOWED: [Level; 2] = [0, 1];
const CLASS_COPIES: Level = 9;

/// A copy of a message's bits. The first bit says that there is a message; without one, all are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The word's message before a position, with `Held` if neighbours' values are compared.
    State,
    NextState,
    /// The class message of the previous position.
    Held,
    NextHeld,
    /// The class message that a position receives, and the one that it sends.
    Received,
    Sent,
    /// The counters that a move takes a class from, and puts one on.
    Take,
    Put,
    /// One of the waiting classes of a view.
    Waiting(usize),
}

#[derive(Default)]
pub struct Layout {
    pub letter: Vec<Level>,
    /// Of the sets and helpers.
    pub locals: FxHashMap<BitId, Level>,
    /// The first level of each bit of the word's message, and of a class's.
    word: Vec<Level>,
    class: Vec<Level>,
    /// Whether the state holds the class of the previous position.
    pub holds: bool,
    pub len: Level,
}

impl Layout {
    pub fn new(letters: usize) -> Self {
        let mut layout = Self {
            len: FOLLOWED.len() as Level,
            ..Self::default()
        };
        layout.letter = (0..width(letters)).map(|_| layout.take(1)).collect();
        layout.add_message_bit(Scope::Word);
        layout.add_message_bit(Scope::Class);
        layout
    }

    fn take(&mut self, count: Level) -> Level {
        self.len += count;
        self.len - count
    }

    pub fn add_local(&mut self, bit: BitId) -> Level {
        let level = self.take(1);
        *self.locals.entry(bit).or_insert(level)
    }

    /// Returns the new bit as it is received, and as it is sent.
    pub fn add_message_bit(&mut self, scope: Scope) -> [Level; 2] {
        let level = self.take(if scope == Scope::Word {
            2
        } else {
            CLASS_COPIES
        });
        match scope {
            Scope::Word => self.word.push(level),
            Scope::Class => self.class.push(level),
        }
        ends(scope, level)
    }

    /// Whether there is a message: as it is received, and as it is sent.
    pub fn presence(&self, scope: Scope) -> [Level; 2] {
        ends(
            scope,
            if scope == Scope::Word {
                self.word[0]
            } else {
                self.class[0]
            },
        )
    }

    pub fn levels(&self, role: Role) -> Vec<Level> {
        let copy =
            |bits: &[Level], offset: Level| Vec::from_iter(bits.iter().map(|bit| bit + offset));
        let state = |offset, held| match self.holds {
            true => [copy(&self.word, offset), self.levels(held)].concat(),
            false => copy(&self.word, offset),
        };
        match role {
            Role::State => state(0, Role::Held),
            Role::NextState => state(1, Role::NextHeld),
            Role::Held => copy(&self.class, 0),
            Role::Take => copy(&self.class, 1),
            Role::Received => copy(&self.class, 2),
            Role::Sent => copy(&self.class, 3),
            Role::Put => copy(&self.class, 4),
            Role::NextHeld => copy(&self.class, 5),
            Role::Waiting(index) => copy(&self.class, 6 + index as Level),
        }
    }

    /// By level, what it becomes when the first role of each pair is replaced by the second.
    pub fn renaming(&self, pairs: &[(Role, Role)]) -> Vec<Level> {
        let mut levels = Vec::from_iter(0..self.len);
        for &(old, new) in pairs {
            for (old, new) in self.levels(old).into_iter().zip(self.levels(new)) {
                levels[old as usize] = new;
            }
        }
        levels
    }
}

fn ends(scope: Scope, level: Level) -> [Level; 2] {
    match scope {
        Scope::Word => [level, level + 1],
        Scope::Class => [level + 2, level + 3],
    }
}

/// The bits needed to number so many things.
pub fn width(count: usize) -> u32 {
    count.next_power_of_two().ilog2()
}

/// The sets, helpers and looks. Each follows the last known bit that it is used with, which keeps
/// related bits together.
pub fn bit_order(automaton: &MessageAutomaton, budget: &Budget) -> Result<Vec<BitId>, Stop> {
    let wda = &automaton.wda;
    let mut proximity = Proximity::default();
    let mut place = |gates: Vec<Gate>, own: Option<BitId>| {
        let support = wda.circuit.support(gates).into_iter().map(|(bit, _)| bit);
        let is_free = |bit: &BitId| {
            !matches!(
                wda.bits[bit.index()],
                Bit::First | Bit::Last | Bit::Letter(_)
            )
        };
        let bits: Vec<_> = support.filter(is_free).chain(own).collect();
        proximity.place(&bits, |_| true);
        budget.spend(40 + 10 * bits.len())
    };
    let mut looks = automaton.looks.iter().peekable();
    for condition in wda.conditions() {
        let read = wda.circuit.support(condition.gates());
        let newest = read.into_iter().map(|(bit, _)| bit).max();
        while let Some(look) = looks.next_if(|look| Some(look.bit) <= newest) {
            place(look.operator.conditions(), Some(look.bit))?;
        }
        place(condition.gates(), None)?;
    }
    looks.try_for_each(|look| place(look.operator.conditions(), Some(look.bit)))?;
    Ok(proximity.order())
}
