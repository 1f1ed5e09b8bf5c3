//! Looks: bits that say what lies to one side of a position, along the word or along its class.
//!
//! Each is one bit of the message that passes between neighbours in its scope. Its value is a
//! function of the word, so defining one rules out no word. Only [`Operator::Owed`] asks for more.

use super::{BitId, Circuit, Direction, Gate, Place, Scope, Wda};

/// `C` is a condition on one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator<C = Gate> {
    /// The neighbour on this side satisfies the condition.
    Neighbour(Direction, C),
    /// Some position on this side does.
    Somewhere(Direction, C),
    /// An earlier `need` has had no `offer` since. No scope may end, or go on for ever, in debt.
    Owed { need: C, offer: C },
}

#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub bit: BitId,
    pub scope: Scope,
    pub operator: Operator,
}

/// A data automaton: conditions on one position and fairness sets, which read looks.
#[derive(Clone, Debug)]
pub struct MessageAutomaton {
    /// It has only `Always` and `Fair` items.
    pub wda: Wda,
    /// An operator reads only bits with smaller ids than its own.
    pub looks: Vec<Look>,
}

impl<C: Copy> Operator<C> {
    /// Where the neighbour lies that the bit depends on.
    pub fn direction(self) -> Direction {
        match self {
            Self::Neighbour(direction, _) | Self::Somewhere(direction, _) => direction,
            Self::Owed { .. } => Direction::Left,
        }
    }

    pub fn conditions(self) -> Vec<C> {
        match self {
            Self::Neighbour(_, body) | Self::Somewhere(_, body) => vec![body],
            Self::Owed { need, offer } => vec![need, offer],
        }
    }
}

impl Look {
    /// The bit holds just if the neighbour exists and satisfies this.
    pub fn source(&self, circuit: &mut Circuit) -> Gate {
        let bit = circuit.input(self.bit, Place::Here);
        match self.operator {
            Operator::Neighbour(_, body) => body,
            Operator::Somewhere(_, body) => circuit.or([body, bit]),
            Operator::Owed { need, offer } => {
                let unpaid = circuit.and([bit, !offer]);
                circuit.or([need, unpaid])
            }
        }
    }

    /// What an infinite scope must satisfy infinitely often, so that no promise stays open.
    pub fn fairness(&self, circuit: &mut Circuit) -> Gate {
        let bit = circuit.input(self.bit, Place::Here);
        match self.operator {
            Operator::Somewhere(Direction::Right, offer) | Operator::Owed { offer, .. } => {
                circuit.implies(bit, offer)
            }
            _ => Gate::TRUE,
        }
    }
}
