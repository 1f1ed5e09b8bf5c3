//! The first basis. On a flow it is a spanning tree, and finding it fills nothing in.

use super::echelon::{Echelon, Origin};
use super::linear::{self, Equation, Terms};
use super::number::Int;
use super::tableau::Tableau;
use crate::budget::{Budget, Stop};

/// Eliminates the rows, or returns multipliers that add them up to `0 = d` with `d < 0`.
pub fn eliminate(
    rows: &[Equation],
    costs: &[Int],
    budget: &Budget,
) -> Result<Result<Echelon, Terms>, Stop> {
    let mut later_uses = vec![0_u32; costs.len()];
    for (variable, _) in rows.iter().flat_map(|row| &row.terms) {
        later_uses[*variable] += 1;
    }
    let mut echelon = Echelon::new(costs.len());
    for (index, row) in rows.iter().enumerate() {
        row.terms.iter().for_each(|term| later_uses[term.0] -= 1);
        let reduced = echelon.reduce(row, Some(index), budget)?;
        let Equation { terms, constant } = &reduced.equation;
        let rank = |(v, by): &&(usize, Int)| (!by.is_unit(), later_uses[*v], &costs[*v]);
        match terms.iter().min_by_key(rank) {
            Some(&(pivot, _)) => echelon.push(pivot, reduced),
            None if constant.is_zero() => {}
            None => {
                let Origin { mut sources, .. } = echelon.origin(&reduced, budget)?;
                linear::multiply(&mut sources, &-constant);
                return Ok(Err(sources));
            }
        }
    }
    Ok(Ok(echelon))
}

pub fn tableau(echelon: &Echelon, budget: &Budget) -> Result<Tableau, Stop> {
    let mut tableau = Tableau::new(echelon.variables());
    for (pivot, equation) in echelon.backwards() {
        tableau.add(pivot, equation, budget)?;
    }
    Ok(tableau)
}
