//! Weights on kinds of position that have a short name.

use std::collections::BTreeMap;

use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::base::wording::listed;
use crate::engines::counting::Stages;
use crate::model::logic::Problem;
use crate::model::wda::Scope;
use crate::proof::counting::signature::Signature;

const MOST_NAMES: usize = 32;
const MOST_CELLS: usize = 2000;

pub struct Kind {
    positions: Bdd,
    weight: i64,
    /// Letters, one of which the positions carry; none if any will do.
    letters: Vec<String>,
    /// Such as " in `Late`".
    membership: String,
}

impl Kind {
    pub fn is_every_position(&self) -> bool {
        self.letters.is_empty() && self.membership.is_empty()
    }

    pub fn singular(&self) -> String {
        self.phrase("position")
    }

    pub fn plural(&self) -> String {
        self.phrase("positions")
    }

    fn phrase(&self, noun: &str) -> String {
        let letters = listed(self.letters.iter().map(|name| format!("`{name}`")), "or");
        format!("{letters} {noun}{}", self.membership)
            .trim_start()
            .to_owned()
    }
}

/// The kinds are disjoint among live positions. Any other position weighs nothing.
pub struct Tally(Vec<Kind>);

/// Positions that agree in their weight and in the sides of one scope.
pub struct Cell {
    pub positions: Bdd,
    pub signature: Signature,
    pub weight: i64,
}

impl Tally {
    pub fn of_every_position() -> Self {
        Self(vec![Kind {
            positions: Bdd::TRUE,
            weight: 1,
            letters: Vec::new(),
            membership: String::new(),
        }])
    }

    /// A position weighs what a zone of it alone does. `None` if a kind has no short name.
    pub fn of_roles(
        problem: &Problem,
        stages: &mut Stages,
        weights: &[i64],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let mut by_weight: BTreeMap<i64, Bdd> = BTreeMap::new();
        for cell in Self::of_every_position().cells(stages, Scope::Class, budget)? {
            budget.spend(weights.len())?;
            let role = stages.classes.role_like(&cell.signature);
            if let Some(weight) = role
                .map(|role| weights[role.0])
                .filter(|&weight| weight != 0)
            {
                let positions = by_weight.entry(weight).or_insert(Bdd::FALSE);
                *positions = stages.transducer.bdds.or(*positions, cell.positions)?;
            }
        }
        let divisor = by_weight
            .keys()
            .fold(0, |all, w| super::gcd(all, w.unsigned_abs()));
        let mut kinds = Vec::new();
        for (weight, positions) in by_weight {
            match named(problem, stages, positions, weight / divisor as i64)? {
                Some(kind) => kinds.push(kind),
                None => return Ok(None),
            }
        }
        let names: usize = kinds.iter().map(|kind| kind.letters.len().max(1)).sum();
        Ok((names <= MOST_NAMES).then_some(Self(kinds)))
    }

    /// The live positions, cut by kind and by the sides of the scope.
    pub fn cells(
        &self,
        stages: &mut Stages,
        scope: Scope,
        budget: &Budget,
    ) -> Result<Vec<Cell>, Stop> {
        let transducer = &mut stages.transducer;
        let bdds = &mut transducer.bdds;
        let weightless = !bdds.any(self.0.iter().map(|kind| kind.positions))?;
        let kinds = self.0.iter().map(|kind| (kind.positions, kind.weight));
        let mut cells = Vec::new();
        for (positions, weight) in kinds.chain([(weightless, 0)]) {
            cells.push(Cell {
                positions: bdds.and(positions, transducer.live)?,
                signature: stages.signatures.empty(),
                weight,
            });
        }
        let constraints = transducer.constraints.iter().enumerate();
        for (index, constraint) in constraints.filter(|(_, c)| c.scope == scope) {
            for (side, holds) in (2 * index..).zip(constraint.sides) {
                budget.spend(5 * cells.len())?;
                if cells.len() > MOST_CELLS {
                    return Err(Stop::TooLarge("the explanation"));
                }
                for at in 0..cells.len() {
                    let positions = bdds.and(cells[at].positions, holds)?;
                    if !positions.is_false() {
                        let (mut signature, weight) =
                            (cells[at].signature.clone(), cells[at].weight);
                        signature.toggle(side);
                        cells[at].positions = bdds.and(cells[at].positions, !holds)?;
                        cells.push(Cell {
                            positions,
                            signature,
                            weight,
                        });
                    }
                }
                cells.retain(|cell| !cell.positions.is_false());
            }
        }
        cells.retain(|cell| !cell.positions.is_false());
        Ok(cells)
    }

    /// Whether no live position is of two kinds.
    pub fn is_disjoint(&self, stages: &mut Stages) -> Result<bool, Stop> {
        let (bdds, live) = (&mut stages.transducer.bdds, stages.transducer.live);
        let mut free = Bdd::TRUE;
        for kind in &self.0 {
            let positions = bdds.and(kind.positions, live)?;
            if !bdds.implies(positions, free)? {
                return Ok(false);
            }
            free = bdds.and(free, !kind.positions)?;
        }
        Ok(true)
    }

    pub fn has_both_signs(&self) -> bool {
        self.0.iter().any(|kind| kind.weight < 0) && self.0.iter().any(|kind| kind.weight > 0)
    }

    pub fn one_kind(&self) -> Option<&Kind> {
        self.0
            .first()
            .filter(|kind| self.0.len() == 1 && kind.weight == 1)
    }

    /// The kinds that weigh −1 and 1, if there are no others.
    pub fn two_kinds(&self) -> Option<[&Kind; 2]> {
        match &self.0[..] {
            [light, heavy] if (light.weight, heavy.weight) == (-1, 1) => Some([light, heavy]),
            _ => None,
        }
    }

    /// The terms whose weight has this sign, as in `2·#a + #b`.
    pub fn sum(&self, sign: i64) -> String {
        let kinds = self.0.iter().filter(|kind| kind.weight.signum() == sign);
        let terms = kinds.map(|kind| {
            let counted = match (&kind.letters[..], &*kind.membership) {
                ([letter], "") => format!("#{letter}"),
                (letters, membership) => {
                    format!("#({})", (letters.join(" or ") + membership).trim_start())
                }
            };
            match kind.weight.abs() {
                1 => counted,
                weight => format!("{weight}·{counted}"),
            }
        });
        terms.collect::<Vec<_>>().join(" + ")
    }
}

/// These live positions as those with certain letters, perhaps inside or outside one set.
fn named(
    problem: &Problem,
    stages: &mut Stages,
    positions: Bdd,
    weight: i64,
) -> Result<Option<Kind>, Stop> {
    let transducer = &mut stages.transducer;
    let (bdds, variables) = (&mut transducer.bdds, &transducer.variables);
    let (mut letters, mut lettered) = (Vec::new(), Bdd::FALSE);
    for (letter, carrying) in variables.letters(bdds)? {
        if !bdds.and(carrying, positions)?.is_false() {
            if variables.stands_for_several(letter) {
                lettered = Bdd::FALSE;
                break;
            }
            letters.push(problem.name(letter).to_owned());
            lettered = bdds.or(lettered, carrying)?;
        }
    }
    let mut memberships = vec![(String::new(), Bdd::TRUE)];
    for &(set, level) in &variables.sets {
        let (name, member) = (problem.name(set), bdds.variable(level)?);
        memberships.push((format!(" in `{name}`"), member));
        memberships.push((format!(" outside `{name}`"), !member));
    }
    for (membership, members) in memberships {
        for (letters, lettered) in [(&[][..], Bdd::TRUE), (&letters, lettered)] {
            if bdds.all([transducer.live, members, lettered])? == positions {
                return Ok(Some(Kind {
                    positions: bdds.and(members, lettered)?,
                    weight,
                    letters: letters.to_vec(),
                    membership,
                }));
            }
        }
    }
    Ok(None)
}
