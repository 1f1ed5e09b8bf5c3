//! The counter system with its moves listed: a Petri net with control states.

mod agglomeration;
mod cuts;
mod equation;
mod marking;
mod unfolding;

use std::rc::Rc;

use smallvec::SmallVec;

pub use cuts::{Cut, Cuts, Stretch};
pub use equation::{Variables, equation};
pub use marking::Marking;
use serde::{Deserialize, Serialize};
pub use unfolding::{Unfolding, may_end, oriented, root};

use crate::model::logic::Words;
use crate::model::wda::Scope;

pub type StateId = u32;
pub type CounterId = u32;
/// Counters in order, each with a number above 0.
pub type Tokens = SmallVec<[(CounterId, u32); 4]>;

pub const START: StateId = 0;
/// On infinite words nothing leads here.
pub const END: StateId = 1;

/// What one position does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    pub from: StateId,
    pub to: StateId,
    /// `None` starts a class.
    pub take: Option<CounterId>,
    /// `None` ends one.
    pub put: Option<CounterId>,
    /// The position has the value of the previous one.
    #[serde(skip)]
    pub stays: bool,
    /// The fairness sets that it meets, in order.
    pub fair: Vec<u32>,
}

/// The moves, and what they mean. All nets of one problem share this.
#[derive(Clone, Debug)]
pub struct Moves {
    pub words: Words,
    pub list: Vec<Move>,
    pub states: usize,
    /// By counter: a class may wait there for ever, since it might as well have ended.
    pub is_lossy: Vec<bool>,
    pub fairness: Vec<Scope>,
    /// Whether a move puts away the previous position's class, and leaves its own with the state.
    pub holds: bool,
}

/// Moves in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: StateId,
    pub to: StateId,
    pub needs: Tokens,
    pub gives: Tokens,
    pub moves: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Net {
    pub moves: Rc<Moves>,
    pub transitions: Vec<Transition>,
    /// By state, the indices of its transitions.
    pub leaving: Vec<Vec<u32>>,
}

impl Net {
    pub fn new(moves: Rc<Moves>, states: usize, transitions: Vec<Transition>) -> Self {
        let mut leaving = vec![Vec::new(); states];
        for (index, transition) in (0..).zip(&transitions) {
            leaving[transition.from as usize].push(index);
        }
        Self {
            moves,
            transitions,
            leaving,
        }
    }

    pub fn states(&self) -> usize {
        self.leaving.len()
    }

    pub fn counters(&self) -> usize {
        self.moves.is_lossy.len()
    }

    pub fn is_lossy(&self, counter: CounterId) -> bool {
        self.moves.is_lossy[counter as usize]
    }

    pub fn is_finite(&self) -> bool {
        self.moves.words == Words::Finite
    }

    pub fn moves_of(&self, transition: usize) -> impl Iterator<Item = &Move> {
        let moves = self.transitions[transition].moves.iter();
        moves.map(|&index| &self.moves.list[index as usize])
    }

    /// The net whose runs are these read backwards. Its lossy counters may start with anything.
    pub fn reversed(&self) -> Self {
        let exchanged = |state| if state <= END { END - state } else { state };
        let transitions = self.transitions.iter().map(|transition| Transition {
            from: exchanged(transition.to),
            to: exchanged(transition.from),
            needs: transition.gives.clone(),
            gives: transition.needs.clone(),
            moves: transition.moves.clone(),
        });
        Self::new(self.moves.clone(), self.states(), transitions.collect())
    }
}
