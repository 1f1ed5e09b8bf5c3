//! Refutations: case splits whose leaves are Farkas or divisibility combinations of the rows.
//!
//! The tree is stored flat, leaves first, so that equal subtrees are shared and nothing recurses.
//! Each step refutes a set of [`Case`]s, and the last one refutes the empty set.

use std::collections::BTreeSet;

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

impl Step {
    pub fn cases_mut(&mut self) -> Vec<&mut Case> {
        match self {
            Self::Farkas { cases, .. } => cases.iter_mut().map(|(case, _)| case).collect(),
            Self::Divisibility { cases, .. } | Self::Clause { cases, .. } => {
                cases.iter_mut().collect()
            }
            Self::Split { others, .. } => others.iter_mut().map(|(case, _)| case).collect(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut usize> {
        match self {
            Self::Split { from, others } => {
                let others = others.iter_mut().map(|(_, step)| step);
                others.chain([from]).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// A combination of rows that no natural numbers satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leaf {
    pub kind: LeafKind,
    /// By index of the row; none is zero.
    pub multipliers: Vec<(usize, IBig)>,
    /// Whether the assumptions of a branch take part.
    pub assumes: bool,
}

/// Why `Σ c·x = d`, the sum of a leaf's rows, is absurd if no assumption takes part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LeafKind {
    /// No `c` is negative, and `d` is.
    Farkas,
    /// The modulus divides every `c`, but not `d`.
    Divisibility { modulus: IBig },
}

impl Proof {
    pub fn leaves(&self) -> impl Iterator<Item = Leaf> + '_ {
        self.steps.iter().filter_map(|step| {
            let (kind, rows, assumptions) = match step {
                Step::Farkas { rows, cases } => (LeafKind::Farkas, rows, cases.len()),
                Step::Divisibility {
                    rows,
                    modulus,
                    cases,
                } => {
                    let modulus = modulus.0.clone();
                    (LeafKind::Divisibility { modulus }, rows, cases.len())
                }
                Step::Clause { .. } | Step::Split { .. } => return None,
            };
            Some(Leaf {
                kind,
                multipliers: rows.iter().map(|(row, by)| (*row, by.0.clone())).collect(),
                assumes: assumptions > 0,
            })
        })
    }

    pub fn used_rows(&self) -> BTreeSet<usize> {
        let multipliers = self.leaves().flat_map(|leaf| leaf.multipliers);
        multipliers.map(|(row, _)| row).collect()
    }

    pub fn used_clauses(&self) -> BTreeSet<usize> {
        let used = self.steps.iter().filter_map(|step| match step {
            Step::Clause { clause, .. } => Some(*clause),
            _ => None,
        });
        used.collect()
    }

    /// `new_index` is asked about the used clauses only.
    pub fn renumber_clauses(&mut self, mut new_index: impl FnMut(usize) -> usize) {
        for step in &mut self.steps {
            if let Step::Clause { clause, .. } = step {
                *clause = new_index(*clause);
            }
        }
    }

    /// Keeps what step `root` rests on.
    pub(super) fn trimmed(mut self, root: usize) -> Self {
        let mut needed = BTreeSet::from([root]);
        for index in (0..=root).rev() {
            if needed.contains(&index) {
                needed.extend(self.steps[index].children_mut().into_iter().map(|c| *c));
            }
        }
        let new_step = retain(&mut self.steps, &needed);
        let cases = self.steps.iter_mut().flat_map(Step::cases_mut);
        let new_split = retain(&mut self.splits, &cases.map(|case| case.split()).collect());
        let forms = self.splits.iter().map(|(form, _)| *form).collect();
        let new_form = retain(&mut self.forms, &forms);
        for (form, _) in &mut self.splits {
            *form = new_form[*form];
        }
        for step in &mut self.steps {
            for child in step.children_mut() {
                *child = new_step[*child];
            }
            for case in step.cases_mut() {
                case.0 = Case::at_most(new_split[case.split()]).0 + u32::from(case.is_above());
            }
        }
        self
    }
}

/// Drops the items that aren't `kept`, and returns the new index of each of the others.
fn retain<T>(items: &mut Vec<T>, kept: &BTreeSet<usize>) -> Vec<usize> {
    let mut new_index = vec![0; items.len()];
    for (new, &old) in kept.iter().enumerate() {
        items.swap(new, old);
        new_index[old] = new;
    }
    items.truncate(kept.len());
    new_index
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
