//! The hunt's own formulas. They reach the solver only as text.

use std::ops::{BitAnd, BitOr, Not};

use crate::rule::Rule;

/// Letters or sets, as bits.
pub type Mask = u32;

pub fn members(mask: Mask) -> impl Iterator<Item = usize> {
    (0..Mask::BITS as usize).filter(move |index| mask >> index & 1 == 1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Var {
    X,
    Y,
}

impl Var {
    pub fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

impl Connective {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::And => "&",
            Self::Or => "|",
            Self::Implies => "->",
            Self::Iff => "<->",
        }
    }

    pub fn apply(self, left: bool, right: impl FnOnce() -> bool) -> bool {
        match self {
            Self::And => left && right(),
            Self::Or => left || right(),
            Self::Implies => !left || right(),
            Self::Iff => left == right(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Const(bool),
    /// The position has one of these letters.
    Letters(Mask, Var),
    Set(usize, Var),
    First(Var),
    Last(Var),
    Equal,
    SameValue,
    Far,
    /// This variable stands right before the other.
    Precedes(Var),
    /// This variable stands anywhere before the other.
    Before(Var),
    /// The other variable is the next position with this one's value.
    ClassNext(Var),
    ClassFirst(Var),
    ClassLast(Var),
    Not(Box<Formula>),
    Join(Connective, Box<Formula>, Box<Formula>),
    Bind(Quantifier, Var, Box<Formula>),
    /// At least so many witnesses, and at most.
    Count(usize, Option<usize>, Var, Box<Formula>),
    /// The position so many steps on has this letter.
    Shifted(isize, usize, Var),
    /// A whole statement.
    Temporal(Rule),
}

use Formula::*;

pub fn forall(var: Var, body: Formula) -> Formula {
    Bind(Quantifier::Forall, var, body.into())
}

pub fn exists(var: Var, body: Formula) -> Formula {
    Bind(Quantifier::Exists, var, body.into())
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Formula::Not(self.into())
    }
}

impl BitAnd for Formula {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        match (self, other) {
            (Const(true), only) | (only, Const(true)) => only,
            (left, right) => Join(Connective::And, left.into(), right.into()),
        }
    }
}

impl BitOr for Formula {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        match (self, other) {
            (Const(false), only) | (only, Const(false)) => only,
            (left, right) => Join(Connective::Or, left.into(), right.into()),
        }
    }
}

impl Formula {
    pub fn implies(self, other: Self) -> Self {
        Join(Connective::Implies, self.into(), other.into())
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Formula::Not(part) | Bind(_, _, part) | Count(.., part) => vec![part],
            Join(_, left, right) => vec![left, right],
            _ => Vec::new(),
        }
    }

    /// The same operator, on what `map` makes of each part and its index.
    pub fn map_parts(&self, mut map: impl FnMut(usize, &Self) -> Self) -> Self {
        match self {
            Formula::Not(part) => !map(0, part),
            Bind(quantifier, var, body) => Bind(*quantifier, *var, map(0, body).into()),
            Count(least, most, var, body) => Count(*least, *most, *var, map(0, body).into()),
            Join(connective, a, b) => Join(*connective, map(0, a).into(), map(1, b).into()),
            atom => atom.clone(),
        }
    }

    pub fn is_free(&self, var: Var) -> bool {
        match self {
            Letters(_, own)
            | Set(_, own)
            | Shifted(.., own)
            | First(own)
            | Last(own)
            | ClassFirst(own)
            | ClassLast(own) => *own == var,
            Equal | SameValue | Far | Precedes(_) | Before(_) | ClassNext(_) => true,
            Bind(_, bound, _) | Count(_, _, bound, _) if *bound == var => false,
            _ => self.parts().iter().any(|part| part.is_free(var)),
        }
    }

    /// How deeply quantifiers are nested. The end of a class hides one.
    pub fn depth(&self) -> usize {
        let below = self.parts().into_iter().map(Self::depth).max();
        below.unwrap_or(0)
            + match self {
                Bind(..) | ClassFirst(_) | ClassLast(_) => 1,
                Count(..) | Shifted(..) => 2,
                Temporal(rule) => rule.depth().max(1),
                _ => 0,
            }
    }

    pub fn uses_order(&self) -> bool {
        matches!(
            self,
            Before(_) | ClassNext(_) | ClassFirst(_) | ClassLast(_) | Temporal(_)
        ) || self.parts().into_iter().any(Self::uses_order)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    pub is_infinite: bool,
    pub letters: usize,
    pub sets: usize,
    pub infinite_sets: Mask,
}

impl Vocabulary {
    pub fn all_letters(&self) -> Mask {
        (1 << self.letters) - 1
    }
}

#[derive(Clone, Debug)]
pub struct File {
    pub vocabulary: Vocabulary,
    pub statements: Vec<Formula>,
}

impl File {
    pub fn with_statements(&self, statements: Vec<Formula>) -> Self {
        Self {
            vocabulary: self.vocabulary.clone(),
            statements,
        }
    }

    pub fn uses_order(&self) -> bool {
        self.statements.iter().any(Formula::uses_order)
    }
}
