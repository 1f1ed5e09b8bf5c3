//! Looking into a refutation, and cutting it down. The checker needs none of this.

use std::collections::BTreeSet;

use dashu_int::IBig;

use super::proof::{Case, Proof, Step};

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

    /// Likewise for rows.
    pub fn renumber_rows(&mut self, mut new_index: impl FnMut(usize) -> usize) {
        for step in &mut self.steps {
            if let Step::Farkas { rows, .. } | Step::Divisibility { rows, .. } = step {
                rows.iter_mut().for_each(|(row, _)| *row = new_index(*row));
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
