//! `∀x. guard → ∃y. matrix`: which kinds of witness can serve, and the choice among them.

use super::builder::Builder;
use super::matrix::{Cases, DIFFERENT, EQUAL};
use super::rectangles::{Pairs, Rectangle};
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::model::wda::{Gate, Rule, Scope};

enum Witness {
    /// The condition on the pair, by whether the values are equal.
    Next([Gate; 2]),
    Previous([Gate; 2]),
    /// Any other position of the scope. A position that needs one may be a β itself if `overlap`.
    Other {
        scope: Scope,
        beta: Gate,
        overlap: bool,
    },
    Far(Scope, Gate),
    Foreign(Gate),
    FarForeign(Gate),
}

/// A witness that the positions in `alpha` may use.
struct Offer {
    alpha: Gate,
    /// The positions that a later offer could serve, if this one could serve any of them.
    contested: Gate,
    witness: Witness,
}

impl Builder<'_> {
    pub fn there_is(&mut self, guard: Gate, matrix: &Cases<Gate>) -> Result<(), Stop> {
        let mut unserved = self.and(guard, !matrix.itself);
        let offers = match matrix.far {
            [Gate::FALSE, Gate::FALSE] => neighbour_offers(matrix),
            _ => {
                let (offers, hopeless) = self.offers(unserved, matrix)?;
                self.rule(Rule::WitnessChoice);
                self.always_implies(hopeless, Gate::FALSE);
                unserved = Gate::TRUE;
                offers
            }
        };
        if offers.is_empty() && matrix.far == [Gate::FALSE; 2] {
            self.always_implies(unserved, Gate::FALSE);
        }
        for offer in offers {
            let mut served = self.and(unserved, offer.alpha);
            if offer.contested != Gate::FALSE {
                self.rule(Rule::WitnessChoice);
                let free_to_choose = self.and(served, offer.contested);
                let passes = self.helper_within("Pass", free_to_choose);
                served = self.and(served, !passes);
                unserved = self.and(unserved, !served);
            }
            self.serve(served, offer.witness);
        }
        Ok(())
    }

    /// The offers for the positions in `needy`, and those of them that no offer can serve.
    fn offers(&mut self, needy: Gate, matrix: &Cases<Gate>) -> Result<(Vec<Offer>, Gate), Stop> {
        let gates = Cases {
            itself: needy,
            ..matrix.map(|case| self.and(needy, case))
        };
        let (mut pairs, cases) = Pairs::new(self, &gates)?;
        let mut left = cases;
        let mut found = Vec::new();
        for (values, near) in [
            (&[DIFFERENT, EQUAL][..], true),
            (&[EQUAL], true),
            (&[DIFFERENT], true),
            (&[DIFFERENT, EQUAL], false),
            (&[EQUAL], false),
            (&[DIFFERENT], false),
        ] {
            let ways = [cases.far, cases.next, cases.previous];
            let ways = ways[..if near { 3 } else { 1 }].iter();
            let region = pairs
                .bdds
                .all(ways.flat_map(|way| values.iter().map(|&value| way[value])))?;
            loop {
                // A rule for both values is worth its cost only where both are still open.
                let target = pairs
                    .bdds
                    .all(values.iter().map(|&value| left.far[value]).chain([region]))?;
                let Some(rectangle) = pairs.rectangle(target, region)? else {
                    break;
                };
                let done = pairs.product(rectangle.alpha, rectangle.beta)?;
                for way in [&mut left.far, &mut left.next, &mut left.previous]
                    .into_iter()
                    .take(if near { 3 } else { 1 })
                {
                    for &value in values {
                        way[value] = pairs.bdds.and(way[value], !done)?;
                    }
                }
                found.push((
                    rectangle.alpha,
                    self.witness(&mut pairs, values, near, rectangle)?,
                ));
            }
        }
        for (left, witness) in [
            (left.next, Witness::Next(matrix.next)),
            (left.previous, Witness::Previous(matrix.previous)),
        ] {
            let either = pairs.bdds.any(left)?;
            if pairs.can_hold([either])? {
                found.push((pairs.domain(either)?, witness));
            }
        }
        let (mut offers, mut later) = (Vec::new(), Bdd::FALSE);
        for (alpha, witness) in found.into_iter().rev() {
            let contested = match pairs.can_hold([alpha, later])? {
                true => pairs.gate(&mut self.circuit, [later])?,
                false => Gate::FALSE,
            };
            later = pairs.bdds.or(later, alpha)?;
            let alpha = pairs.gate(&mut self.circuit, [alpha])?;
            offers.push(Offer {
                alpha,
                contested,
                witness,
            });
        }
        offers.reverse();
        Ok((
            offers,
            pairs.gate(&mut self.circuit, [cases.itself, !later])?,
        ))
    }

    fn witness(
        &mut self,
        pairs: &mut Pairs,
        values: &[usize],
        near: bool,
        rectangle: Rectangle,
    ) -> Result<Witness, Stop> {
        let beta = pairs.gate(&mut self.circuit, [rectangle.beta])?;
        let scope = if values.len() == 2 {
            Scope::Word
        } else {
            Scope::Class
        };
        Ok(match (values, near) {
            ([DIFFERENT], true) => Witness::Foreign(beta),
            ([DIFFERENT], false) => Witness::FarForeign(beta),
            (_, false) => Witness::Far(scope, beta),
            (_, true) => {
                let overlap = pairs.can_hold([rectangle.alpha, rectangle.beta])?;
                Witness::Other {
                    scope,
                    beta,
                    overlap,
                }
            }
        })
    }

    fn serve(&mut self, alpha: Gate, witness: Witness) {
        match witness {
            Witness::Next(pair) => self.neighbour_witness(alpha, !self.last, alpha, pair),
            Witness::Previous(pair) => {
                let (at_next, pair) = (
                    self.next(alpha),
                    pair.map(|case| self.circuit.swapped(case)),
                );
                self.neighbour_witness(alpha, !self.first, at_next, pair);
            }
            Witness::Other {
                scope,
                beta,
                overlap: false,
            } => {
                self.rule(Rule::Witness);
                self.inclusion(scope, alpha, beta);
            }
            Witness::Other { scope, beta, .. } => self.other_witness(scope, alpha, beta),
            Witness::Far(scope, beta) => self.far_witness(scope, alpha, beta),
            Witness::Foreign(beta) => {
                self.rule(Rule::ForeignWitness);
                self.foreign_witness(alpha, beta);
            }
            Witness::FarForeign(beta) => self.far_foreign_witness(alpha, beta),
        }
    }

    fn neighbour_witness(
        &mut self,
        alpha: Gate,
        has_neighbour: Gate,
        in_step: Gate,
        pair: [Gate; 2],
    ) {
        self.rule(Rule::NeighbourWitness);
        self.always_implies(alpha, has_neighbour);
        let good_step = self
            .circuit
            .if_then_else(self.same, pair[EQUAL], pair[DIFFERENT]);
        self.step_implies(in_step, good_step);
    }
}

/// With no far witness there are no rectangles to find, however large the matrix is.
fn neighbour_offers(matrix: &Cases<Gate>) -> Vec<Offer> {
    let possible = |pair| pair != [Gate::FALSE; 2];
    let next = possible(matrix.next).then_some(Offer {
        alpha: Gate::TRUE,
        contested: Gate::constant(possible(matrix.previous)),
        witness: Witness::Next(matrix.next),
    });
    let previous = possible(matrix.previous).then_some(Offer {
        alpha: Gate::TRUE,
        contested: Gate::FALSE,
        witness: Witness::Previous(matrix.previous),
    });
    next.into_iter().chain(previous).collect()
}
