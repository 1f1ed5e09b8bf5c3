//! The inverse of a basis, as a product of matrices that each differ from the identity in one column.
//!
//! A basis of flows is a forest but for a few columns. In the right order, only those fill in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::take;

use smallvec::SmallVec;

use super::linear::Terms;
use super::ratio::Ratio;
use crate::base::budget::{Budget, Stop};

/// Factoring takes about as long as passing over the factors so many times.
const PASSES_PER_FACTORING: usize = 24;

pub type Sparse = Vec<(usize, Ratio)>;

/// The inverse of the identity with this column put in.
#[derive(Clone, Debug)]
struct Factor {
    row: usize,
    diagonal: Ratio,
    others: Sparse,
}

#[derive(Clone, Debug, Default)]
pub struct Inverse {
    factors: Vec<Factor>,
    /// The number of entries, now and after factoring.
    size: usize,
    first_size: usize,
    /// The entries passed over that factoring again would have saved.
    waste: usize,
}

/// Moves the entries that aren't zero out of a vector.
pub fn gather(vector: &mut [Ratio]) -> Sparse {
    let entries = vector.iter_mut().enumerate();
    let entries = entries.filter(|(_, entry)| !entry.is_zero());
    entries.map(|(row, entry)| (row, take(entry))).collect()
}

pub fn scatter(column: &Terms, vector: &mut [Ratio]) {
    for (row, entry) in column {
        vector[*row] = entry.clone().into();
    }
}

impl Inverse {
    /// Inverts independent columns, and tells which of them each row has become the place of.
    pub fn new(columns: &[&Terms], budget: &Budget) -> Result<(Self, Vec<usize>), Stop> {
        budget.spend(columns.iter().map(|column| 8 + 4 * column.len()).sum())?;
        let Order {
            first,
            spikes,
            last,
        } = Order::new(columns);
        let mut inverse = Self::default();
        let mut owners = vec![None; columns.len()];
        for &(row, column) in first.iter().chain(&last) {
            owners[row] = Some(column);
        }
        let as_it_is = |column: usize| columns[column].iter().map(|(r, e)| (*r, e.clone().into()));
        for (row, column) in first {
            inverse.replace(row, as_it_is(column).collect());
        }
        let mut vector = vec![Ratio::default(); columns.len()];
        for column in spikes {
            scatter(columns[column], &mut vector);
            inverse.solve(&mut vector, budget)?;
            let entries = gather(&mut vector);
            let free = entries.iter().filter(|entry| owners[entry.0].is_none());
            let least = free.min_by(|a, b| a.1.compare_sizes(&b.1));
            let row = least.expect("the columns are independent").0;
            owners[row] = Some(column);
            inverse.replace(row, entries);
        }
        for (row, column) in last.into_iter().rev() {
            inverse.replace(row, as_it_is(column).collect());
        }
        (inverse.first_size, inverse.waste) = (inverse.size, 0);
        Ok((inverse, owners.into_iter().flatten().collect()))
    }

    /// Puts a new column in the place `row`, given the old inverse times that column.
    pub fn replace(&mut self, row: usize, mut others: Sparse) {
        self.size += others.len();
        self.waste += self.size - self.first_size;
        let place = others.iter().position(|entry| entry.0 == row);
        let diagonal = others.swap_remove(place.expect("the pivot is not zero")).1;
        self.factors.push(Factor {
            row,
            diagonal,
            others,
        });
    }

    pub fn is_worn(&self) -> bool {
        self.waste > PASSES_PER_FACTORING * self.first_size
    }

    /// Multiplies a column by the inverse.
    pub fn solve(&self, vector: &mut [Ratio], budget: &Budget) -> Result<(), Stop> {
        for Factor {
            row,
            diagonal,
            others,
        } in &self.factors
        {
            if !vector[*row].is_zero() {
                let value = vector[*row].over(diagonal);
                let subtract =
                    |(other, by): &(usize, Ratio)| vector[*other].subtract_product(by, &value);
                budget.spend(1 + others.iter().map(subtract).sum::<usize>())?;
                vector[*row] = value;
            }
        }
        budget.spend(2 + self.factors.len() / 3)
    }

    /// The same in floating point, for heuristics only.
    pub fn solve_roughly(&self, vector: &mut [f64], budget: &Budget) -> Result<(), Stop> {
        let mut work = self.factors.len();
        for Factor {
            row,
            diagonal,
            others,
        } in &self.factors
        {
            if vector[*row] != 0.0 {
                let value = vector[*row] / diagonal.roughly();
                others
                    .iter()
                    .for_each(|(other, by)| vector[*other] -= by.roughly() * value);
                vector[*row] = value;
                work += 1 + others.len();
            }
        }
        budget.spend(work / 4)
    }

    /// Multiplies a row by the inverse.
    pub fn solve_transposed(&self, vector: &mut [Ratio], budget: &Budget) -> Result<(), Stop> {
        for Factor {
            row,
            diagonal,
            others,
        } in self.factors.iter().rev()
        {
            let mut work = 0;
            for (other, by) in others {
                if !vector[*other].is_zero() {
                    let mut value = take(&mut vector[*row]);
                    work += value.subtract_product(by, &vector[*other]);
                    vector[*row] = value;
                }
            }
            if !vector[*row].is_zero() {
                vector[*row] = vector[*row].over(diagonal);
                budget.spend(1 + work)?;
            }
        }
        budget.spend(2 + self.size / 3)
    }
}

/// A triangular order of `(row, column)` pairs, and the columns that don't fit in.
#[derive(Default)]
struct Order {
    first: Vec<(usize, usize)>,
    spikes: Vec<usize>,
    /// To be read backwards.
    last: Vec<(usize, usize)>,
}

impl Order {
    fn new(columns: &[&Terms]) -> Self {
        let size = columns.len();
        let mut rows = vec![SmallVec::<[usize; 4]>::new(); size];
        for (column, entries) in columns.iter().enumerate() {
            entries.iter().for_each(|entry| rows[entry.0].push(column));
        }
        let mut order = Self::default();
        let (mut is_open_row, mut is_open_column) = (vec![true; size], vec![true; size]);

        let mut heights: Vec<usize> = columns.iter().map(|column| column.len()).collect();
        let mut singles: Vec<usize> = (0..size).filter(|&c| heights[c] == 1).collect();
        while let Some(column) = singles.pop() {
            let entry = columns[column].iter().find(|entry| is_open_row[entry.0]);
            let row = entry.expect("the columns are independent").0;
            (is_open_row[row], is_open_column[column]) = (false, false);
            order.last.push((row, column));
            for &other in &rows[row] {
                heights[other] -= 1;
                singles.extend((heights[other] == 1).then_some(other));
            }
        }

        let mut widths: Vec<usize> = rows.iter().map(|row| row.len()).collect();
        let open_rows = (0..size).filter(|&row| is_open_row[row]);
        let mut narrowest: BinaryHeap<_> =
            open_rows.map(|row| Reverse((widths[row], row))).collect();
        while let Some(Reverse((width, row))) = narrowest.pop() {
            if width != widths[row] || width == 0 {
                continue;
            }
            let open = rows[row].iter().copied().filter(|&c| is_open_column[c]);
            let column = open
                .max_by_key(|&c| heights[c])
                .expect("the width is not zero");
            match width {
                1 => order.first.push((row, column)),
                _ => order.spikes.push(column),
            }
            is_open_column[column] = false;
            for &(other, _) in columns[column].iter().filter(|entry| is_open_row[entry.0]) {
                widths[other] -= 1;
                narrowest.push(Reverse((widths[other], other)));
            }
        }
        order
    }
}
