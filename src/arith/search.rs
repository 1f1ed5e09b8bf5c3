//! Branch and bound.

use super::{Clause, Proof, System};
use crate::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Feasible(Vec<u64>),
    Infeasible(Proof),
}

pub fn solve(
    _system: &mut System,
    _cuts: &mut dyn FnMut(&[bool]) -> Vec<Clause>,
    _budget: &Budget,
) -> Result<Answer, Stop> {
    Err(Stop::TooLarge("the integer system"))
}
