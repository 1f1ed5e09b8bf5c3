//! Key, inclusion and denial constraints, and Lemma 1.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{ConstraintKind, OutputId};

/// A condition on every class of the output. Each side is sorted and has no repeats.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constraint {
    /// At most one position has one of these outputs.
    Key(Vec<OutputId>),
    /// If one of the first outputs occurs, then so does one of the second.
    Inclusion(Vec<OutputId>, Vec<OutputId>),
    /// One of the first outputs and one of the second never both occur.
    Denial(Vec<OutputId>, Vec<OutputId>),
}

/// These outputs as the side of a constraint.
pub fn side(outputs: impl IntoIterator<Item = OutputId>) -> Vec<OutputId> {
    let mut side: Vec<_> = outputs.into_iter().collect();
    side.sort_unstable();
    side.dedup();
    side
}

impl Constraint {
    pub fn kind(&self) -> ConstraintKind {
        match self {
            Self::Key(_) => ConstraintKind::Key,
            Self::Inclusion(..) => ConstraintKind::Inclusion,
            Self::Denial(..) => ConstraintKind::Denial,
        }
    }

    /// The left and the right side. A key's right side is empty.
    pub fn sides(&self) -> [&[OutputId]; 2] {
        match self {
            Self::Key(left) => [left, &[]],
            Self::Inclusion(left, right) | Self::Denial(left, right) => [left, right],
        }
    }

    pub fn of(kind: ConstraintKind, [left, right]: [Vec<OutputId>; 2]) -> Self {
        match kind {
            ConstraintKind::Key => Self::Key(left),
            ConstraintKind::Inclusion => Self::Inclusion(left, right),
            ConstraintKind::Denial => Self::Denial(left, right),
        }
    }

    /// Whether the output lies in the left side, and whether in the right.
    pub fn holds_output(&self, output: OutputId) -> [bool; 2] {
        self.sides().map(|side| side.binary_search(&output).is_ok())
    }

    /// How many plain constraints Lemma 1 makes of this one.
    pub fn plain_count(&self) -> usize {
        match self {
            Self::Key(left) => left.len() * (left.len() + 1) / 2,
            Self::Inclusion(left, _) => left.len(),
            Self::Denial(left, right) => left.len() * right.len(),
        }
    }

    /// One constraint that says as much as both, if they differ in one side only.
    pub fn joined(&self, other: &Self) -> Option<Self> {
        let union = |a: &[OutputId], b: &[OutputId]| side(a.iter().chain(b).copied());
        match (self, other) {
            (Self::Inclusion(a, right), Self::Inclusion(b, same)) if right == same => {
                Some(Self::Inclusion(union(a, b), right.clone()))
            }
            (Self::Denial(a, right), Self::Denial(b, same)) if right == same => {
                Some(Self::Denial(union(a, b), right.clone()))
            }
            (Self::Denial(left, a), Self::Denial(same, b)) if left == same => {
                Some(Self::Denial(left.clone(), union(a, b)))
            }
            _ => None,
        }
    }
}

/// Lemma 1: the same condition without disjunctive constraints.
pub fn plain_constraints(constraints: &[Constraint]) -> Vec<Constraint> {
    let mut plain: IndexSet<Constraint, FxBuildHasher> = IndexSet::default();
    let deny = |plain: &mut IndexSet<_, _>, one: OutputId, others: &[OutputId]| {
        for &other in others {
            if !plain.contains(&Constraint::Denial(vec![other], vec![one])) {
                plain.insert(Constraint::Denial(vec![one], vec![other]));
            }
        }
    };
    for constraint in constraints {
        let [left, right] = constraint.sides();
        for (index, &output) in left.iter().enumerate() {
            match constraint.kind() {
                ConstraintKind::Key => {
                    plain.insert(Constraint::Key(vec![output]));
                    deny(&mut plain, output, &left[index + 1..]);
                }
                ConstraintKind::Inclusion => {
                    plain.insert(Constraint::Inclusion(vec![output], right.to_vec()));
                }
                ConstraintKind::Denial => deny(&mut plain, output, right),
            }
        }
    }
    plain.into_iter().collect()
}
