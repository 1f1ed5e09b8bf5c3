//! A constraint as an automaton with three states, which reads the positions of its scope.
//!
//! Read along a class it gives Theorem 1(a). Read along the word it folds a word constraint into
//! the states of a transducer.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstraintKind {
    Key,
    Inclusion,
    Denial,
}

/// The side of a constraint that has occurred, as far as it still matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Seen {
    Neither,
    Left,
    Right,
}

impl ConstraintKind {
    /// The state after a position that lies in these sides, unless the constraint is broken for
    /// good. A key has a left side only.
    pub fn after(self, seen: Seen, in_left: bool, in_right: bool) -> Option<Seen> {
        let left = in_left || seen == Seen::Left;
        let right = in_right || seen == Seen::Right;
        match self {
            Self::Key if in_left && seen == Seen::Left => None,
            Self::Denial if left && right => None,
            _ if right => Some(Seen::Right),
            _ if left => Some(Seen::Left),
            _ => Some(Seen::Neither),
        }
    }

    /// Whether the scope may end in this state.
    pub fn is_content(self, seen: Seen) -> bool {
        self != Self::Inclusion || seen != Seen::Left
    }
}
