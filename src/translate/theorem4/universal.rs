//! `∀x. guard → ∀y. matrix`: which rule forbids which pairs.

use super::builder::Builder;
use super::matrix::{Cases, DIFFERENT, EQUAL};
use super::rectangles::{Pairs, Rectangle};
use crate::base::bdd::Bdd;
use crate::base::budget::Stop;
use crate::model::wda::{Gate, Rule, Scope};

/// A rule: the values that it speaks of, and whether it forbids neighbours too.
#[derive(Clone, Copy)]
struct Ban {
    values: &'static [usize],
    near: bool,
}

/// Dearest first. Each takes only what no later one can, but then as much as it can.
const BANS: [Ban; 6] = [
    Ban {
        values: &[DIFFERENT],
        near: false,
    },
    Ban {
        values: &[EQUAL],
        near: false,
    },
    Ban {
        values: &[DIFFERENT],
        near: true,
    },
    Ban {
        values: &[DIFFERENT, EQUAL],
        near: false,
    },
    Ban {
        values: &[EQUAL],
        near: true,
    },
    Ban {
        values: &[DIFFERENT, EQUAL],
        near: true,
    },
];

impl Ban {
    /// The pairs that this rule may forbid.
    fn region(self, pairs: &mut Pairs, bad: &Cases<Bdd>) -> Result<Bdd, Stop> {
        let cases = [bad.far, bad.next, bad.previous];
        let cases = &cases[..if self.near { 3 } else { 1 }];
        pairs.bdds.all(
            cases
                .iter()
                .flat_map(|case| self.values.iter().map(|&value| case[value])),
        )
    }
}

impl Builder<'_> {
    pub fn for_all(&mut self, guard: Gate, matrix: &Cases<Gate>) -> Result<(), Stop> {
        self.rule(Rule::OnePosition);
        self.always_implies(guard, matrix.itself);
        let mut bad = matrix.map(|case| self.and(guard, !case));
        // A pair of neighbours is met twice, once from each end.
        for value in [DIFFERENT, EQUAL] {
            let from_the_right = self.circuit.swapped(bad.previous[value]);
            bad.next[value] = self.or(bad.next[value], from_the_right);
        }
        let bad_steps = match bad.far {
            [Gate::FALSE, Gate::FALSE] => bad.next,
            _ => {
                bad.previous = bad.next.map(|step| self.circuit.swapped(step));
                self.forbid_far_pairs(&bad)?
            }
        };
        self.rule(Rule::Neighbours);
        let bad_step = self
            .circuit
            .if_then_else(self.same, bad_steps[EQUAL], bad_steps[DIFFERENT]);
        self.step_implies(bad_step, Gate::FALSE);
        Ok(())
    }

    /// Returns the steps that are still to be forbidden. Repeating there what a constraint says
    /// would make the transducer depend on values, and the counting procedure much slower.
    fn forbid_far_pairs(&mut self, bad: &Cases<Gate>) -> Result<[Gate; 2], Stop> {
        let (mut pairs, bad) = Pairs::new(self, bad)?;
        let (mut far, mut steps) = (bad.far, bad.next);
        let mut regions = Vec::new();
        for ban in BANS {
            regions.push(ban.region(&mut pairs, &bad)?);
        }
        for (rank, ban) in BANS.into_iter().enumerate() {
            for &value in ban.values {
                let cheaper = (rank + 1..BANS.len()).filter(|&r| BANS[r].values.contains(&value));
                let cheaper = pairs.bdds.any(cheaper.map(|r| regions[r]))?;
                let mine = pairs.bdds.and(regions[rank], !cheaper)?;
                loop {
                    let target = pairs.bdds.and(far[value], mine)?;
                    let Some(rectangle) = pairs.rectangle(target, regions[rank])? else {
                        break;
                    };
                    self.forbid(&mut pairs, ban, rectangle, bad.itself)?;
                    let Rectangle { alpha, beta } = rectangle;
                    let both_ways = [pairs.product(alpha, beta)?, pairs.product(beta, alpha)?];
                    let done = pairs.bdds.any(both_ways)?;
                    for &value in ban.values {
                        far[value] = pairs.bdds.and(far[value], !done)?;
                        if ban.near {
                            steps[value] = pairs.bdds.and(steps[value], !done)?;
                        }
                    }
                }
            }
        }
        let either = pairs.bdds.any(steps)?;
        let bad_anyway = pairs.bdds.all(bad.next)?;
        if !pairs.can_hold([either, !bad_anyway])? {
            steps = [either; 2];
        }
        let different = pairs.gate(&mut self.circuit, [steps[DIFFERENT]])?;
        Ok([different, pairs.gate(&mut self.circuit, [steps[EQUAL]])?])
    }

    fn forbid(
        &mut self,
        pairs: &mut Pairs,
        ban: Ban,
        rectangle: Rectangle,
        bad_alone: Bdd,
    ) -> Result<(), Stop> {
        let Rectangle { alpha: a, beta: b } = rectangle;
        let (alpha, beta) = (
            pairs.gate(&mut self.circuit, [a])?,
            pairs.gate(&mut self.circuit, [b])?,
        );
        let scope = if ban.values.len() == 2 {
            Scope::Word
        } else {
            Scope::Class
        };
        match (ban.values, ban.near) {
            ([DIFFERENT], true) => {
                self.rule(Rule::NoForeignPair);
                self.no_foreign_pair(alpha, beta);
            }
            ([DIFFERENT], false) => self.no_far_foreign_pair(alpha, beta),
            (_, false) => self.no_far_pair(scope, alpha, beta),
            (_, true) if pairs.can_hold([a, b, !bad_alone])? => {
                self.rule(Rule::NoPair);
                let both = pairs.gate(&mut self.circuit, [a, b])?;
                let only_alpha = pairs.gate(&mut self.circuit, [a, !b])?;
                let only_beta = pairs.gate(&mut self.circuit, [!a, b])?;
                self.no_pair(scope, [alpha, beta], both, [only_alpha, only_beta]);
            }
            (_, true) => {
                self.rule(Rule::NoPair);
                self.denial(scope, alpha, beta);
            }
        }
        Ok(())
    }
}
