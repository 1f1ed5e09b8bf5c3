//! Sparse linear equations.

use super::number::Int;
use super::system::Row;

/// Coefficients by index, in order, none of them zero.
pub type Terms = Vec<(usize, Int)>;

/// Sorts, adds up the terms of each index, and drops the zeros.
pub fn collected<K: Ord + Copy>(terms: impl IntoIterator<Item = (K, Int)>) -> Vec<(K, Int)> {
    let mut terms: Vec<_> = terms.into_iter().collect();
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|later, kept| {
        let is_same = later.0 == kept.0;
        if is_same {
            kept.1 += std::mem::take(&mut later.1);
        }
        is_same
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

pub fn coefficient(terms: &Terms, index: usize) -> Option<&Int> {
    let place = terms.binary_search_by_key(&index, |term| term.0).ok()?;
    Some(&terms[place].1)
}

pub fn coefficients<K>(terms: &[(K, Int)]) -> impl Iterator<Item = &Int> {
    terms.iter().map(|term| &term.1)
}

pub fn multiply<K>(terms: &mut [(K, Int)], factor: &Int) {
    if !factor.is_one() {
        terms.iter_mut().for_each(|term| term.1 *= factor);
    }
}

pub fn divide<K>(terms: &mut [(K, Int)], divisor: &Int) {
    if !divisor.is_one() {
        (terms.iter_mut()).for_each(|term| term.1 = &term.1 / divisor);
    }
}

pub fn evaluate(terms: &[(usize, Int)], values: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    for (variable, coefficient) in terms {
        sum += coefficient * &values[*variable];
    }
    sum
}

/// `Σ terms = constant`.
#[derive(Clone, Debug, Default)]
pub struct Equation {
    pub terms: Terms,
    pub constant: Int,
}

impl Equation {
    pub fn multiply(&mut self, factor: &Int) {
        multiply(&mut self.terms, factor);
        self.constant *= factor;
    }

    pub fn negate(&mut self) {
        self.multiply(&Int::from(-1));
    }
}

impl From<&Row> for Equation {
    fn from(row: &Row) -> Self {
        let terms = row.terms.iter();
        Self {
            terms: collected(terms.map(|&(variable, by)| (variable.index(), by.into()))),
            constant: row.constant.into(),
        }
    }
}
