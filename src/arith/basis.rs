//! The first basis. On a flow it is a spanning tree, and finding it fills little in.

use super::echelon::{Echelon, Origin};
use super::linear::{self, Equation, Terms, coefficient};
use super::number::Int;
use super::presolve::Definitions;
use super::tableau::Tableau;
use crate::budget::{Budget, Stop};

/// Adds the `open` rows to `echelon`, or returns multipliers that add rows up to `0 = d` with `d < 0`.
pub fn eliminate(
    rows: &[Equation],
    open: &[usize],
    costs: &Terms,
    echelon: &mut Echelon,
    budget: &Budget,
) -> Result<Option<Terms>, Stop> {
    let mut later_uses = vec![0_u32; echelon.variables()];
    let mut presolved = Vec::new();
    for &index in open {
        let terms = echelon.reduce(&rows[index], None, budget)?.equation.terms;
        terms.iter().for_each(|term| later_uses[term.0] += 1);
        presolved.push((index, terms));
    }
    for (index, terms) in presolved {
        terms.iter().for_each(|term| later_uses[term.0] -= 1);
        let reduced = echelon.reduce(&rows[index], Some(index), budget)?;
        let Equation { terms, constant } = &reduced.equation;
        let rank =
            |(v, by): &&(usize, Int)| (!by.is_unit(), later_uses[*v], coefficient(costs, *v));
        match terms.iter().min_by_key(rank) {
            Some(&(pivot, _)) => echelon.push(pivot, reduced),
            None if constant.is_zero() => {}
            None => {
                let Origin { mut sources, .. } = echelon.origin(&reduced, budget)?;
                linear::multiply(&mut sources, &-constant);
                return Ok(Some(sources));
            }
        }
    }
    Ok(None)
}

pub fn tableau(
    echelon: &Echelon,
    definitions: &Definitions,
    budget: &Budget,
) -> Result<Tableau, Stop> {
    let mut tableau = Tableau::new(echelon.variables());
    for (pivot, equation) in echelon.backwards() {
        if !definitions.defines(pivot) {
            tableau.add(pivot, equation, budget)?;
        }
    }
    Ok(tableau)
}
