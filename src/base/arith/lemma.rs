//! What the search learns.
//!
//! A leaf holds the equation that is absurd, and not the rows that add up to it. Those are worked
//! out at the end, for the few leaves that the refutation needs.

use super::linear::Equation;
use super::number::Int;
use super::proof::Case;

/// The cases can't all hold.
pub struct Lemma {
    pub cases: Vec<Case>,
    pub reason: Reason,
}

/// As in [`Step`](super::proof::Step).
pub enum Reason {
    /// With one multiplier for each case.
    Farkas(Equation, Vec<Int>),
    /// With the modulus.
    Divisibility(Equation, Int),
    Clause(usize),
    Split {
        from: usize,
        others: Vec<(Case, usize)>,
    },
    /// They allow nothing cheaper than a solution that is known. No refutation comes after this.
    Cost,
}
