//! Refutations: case splits whose leaves are Farkas or divisibility combinations of the rows.
//!
//! The tree is stored flat, leaves first, so that equal subtrees are shared and nothing recurses.
//! Each step refutes a set of [`Case`]s, and the last one refutes the empty set.

use dashu_int::IBig;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) forms: Vec<Form>,
    /// `(form, k)`: either the form is at most `k`, or it is at least `k + 1`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) splits: Vec<(usize, Integer)>,
    pub(super) steps: Vec<Step>,
}

/// `Σ coefficient·variable`, in the order of the variables.
pub(super) type Form = Vec<(u32, i64)>;

/// One side of a split: `2·split` for "at most", `2·split + 1` for "above".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Case(pub u32);

impl Case {
    pub fn at_most(split: usize) -> Self {
        Self(2 * split as u32)
    }

    pub fn split(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_above(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Step {
    /// The rows, and the cases written with `≤`, add up to `Σ c·x ≤ d` with all `c ≥ 0` and `d < 0`.
    Farkas {
        rows: Vec<(usize, Integer)>,
        cases: Vec<(Case, Integer)>,
    },
    /// The rows add up to a congruence that fails once the variables that the cases fix are put in.
    Divisibility {
        rows: Vec<(usize, Integer)>,
        modulus: Integer,
        cases: Vec<Case>,
    },
    /// The cases put the sum of each premise above zero, and that of the conclusion at zero.
    Clause { clause: usize, cases: Vec<Case> },
    /// Starts from what step `from` refutes, and discharges each case in turn by a step that
    /// refutes its opposite.
    Split {
        from: usize,
        others: Vec<(Case, usize)>,
    },
}

/// Written as a number where every JSON reader keeps it exact, and otherwise as a decimal string.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Written", try_from = "Written")]
pub(super) struct Integer(pub IBig);

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an integer, or its digits as a string")]
enum Written {
    Number(i64),
    Digits(String),
}

impl From<Integer> for Written {
    fn from(Integer(value): Integer) -> Self {
        match i64::try_from(&value) {
            Ok(small) if small.unsigned_abs() < 1 << 53 => Self::Number(small),
            _ => Self::Digits(value.to_string()),
        }
    }
}

impl TryFrom<Written> for Integer {
    type Error = &'static str;

    fn try_from(written: Written) -> Result<Self, Self::Error> {
        // Arithmetic on one number can't be interrupted.
        const MOST_DIGITS: usize = 100_000;
        match written {
            Written::Number(small) => Ok(Self(small.into())),
            Written::Digits(text) if text.len() > MOST_DIGITS => Err("an integer is too long"),
            Written::Digits(text) => text.parse().map(Self).or(Err("expected an integer")),
        }
    }
}
