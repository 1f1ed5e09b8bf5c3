//! The transducer and the constraints of a WDA, as decision diagrams over the bits of a position.

use super::signature::{Kind, Signatures};
use super::variables::Variables;
use crate::base::bdd::{Bdd, Bdds, Diagrams, Relation, clustered};
use crate::base::budget::Stop;
use crate::model::logic::Words;
use crate::model::wda::{BitId, Condition, Gate, Place, Scope, Wda};

/// Constraints are compared in pairs only while there are at most so many.
pub const MOST_COMPARED: usize = 400;

#[derive(Clone, Debug)]
pub struct Constraint {
    pub kind: Kind,
    pub scope: Scope,
    /// A side that the kind doesn't use is false. A need never includes its own offer.
    pub sides: [Bdd; 2],
    /// The items of the automaton that it stands for.
    pub items: Vec<usize>,
}

pub struct Transducer {
    pub bdds: Bdds,
    pub variables: Variables,
    pub constraints: Vec<Constraint>,
    /// Every position of an accepted word is in this set.
    pub live: Bdd,
    pub first: Bdd,
    pub last: Bdd,
    pub same: Bdd,
    pub steps: Vec<Bdd>,
    pub forward: Relation,
    pub backward: Relation,
}

impl Transducer {
    /// For the items at some indices. Those about the order inside classes are left out.
    pub fn of_items(
        mut bdds: Bdds,
        variables: Variables,
        wda: &Wda,
        is_kept: impl Fn(usize) -> bool,
    ) -> Result<Self, Stop> {
        let mut frame = |bit, place| bdds.variable(variables.level(bit, place));
        let first = frame(BitId::FIRST, Place::Here)?;
        let last = frame(BitId::LAST, Place::Here)?;
        let same = frame(BitId::SAME, Place::Here)?;
        let mut steps = vec![!last, !frame(BitId::FIRST, Place::There)?];
        let letters = variables.letters(&mut bdds)?;
        let mut always = vec![
            bdds.any(letters.into_iter().map(|(_, positions)| positions))?,
            match wda.words {
                Words::Finite => !bdds.and(last, same)?,
                Words::Infinite => !last,
            },
        ];

        let (mut constraints, mut diagrams) = (Vec::new(), Diagrams::default());
        for (item, condition) in wda
            .conditions()
            .enumerate()
            .filter(|&(item, _)| is_kept(item))
        {
            let mut diagram = |gate| {
                diagrams.of(&mut bdds, (&wda.circuit, gate), |bdds, bit, place| {
                    variables.input(bdds, bit, place)
                })
            };
            let (kind, scope, gates) = match *condition {
                Condition::Always(gate) => {
                    always.push(diagram(gate)?);
                    continue;
                }
                Condition::Step(gate) => {
                    steps.push(diagram(gate)?);
                    continue;
                }
                Condition::Link(..) | Condition::ClassFair(_) => continue,
                Condition::Fair(gate) => (Kind::Fair, Scope::Word, [Gate::FALSE, gate]),
                Condition::Key(scope, gate) => (Kind::Key, scope, [gate, Gate::FALSE]),
                Condition::Inclusion(scope, need, offer) => (Kind::Inclusion, scope, [need, offer]),
                Condition::Denial(scope, a, b) => (Kind::Denial, scope, [a, b]),
            };
            let mut sides = [diagram(gates[0])?, diagram(gates[1])?];
            if kind == Kind::Inclusion {
                sides[0] = bdds.and(sides[0], !sides[1])?;
            }
            constraints.push(Constraint {
                kind,
                scope,
                sides,
                items: vec![item],
            });
        }

        let always = bdds.all(always)?;
        let steps = clustered(&mut bdds, steps)?;
        Ok(Self {
            live: tightened(&mut bdds, &constraints, always)?,
            forward: Relation::new(&mut bdds, &steps, variables.levels(Place::Here))?,
            backward: Relation::new(&mut bdds, &steps, variables.levels(Place::There))?,
            bdds,
            variables,
            constraints,
            first,
            last,
            same,
            steps,
        })
    }

    /// The live positions that are the last, or can be followed by one of the set.
    pub fn leading_to(&mut self, set: Bdd) -> Result<Bdd, Stop> {
        let next = self.bdds.shift(set, 1)?;
        let before = self.backward.apply(&mut self.bdds, next)?;
        let before = self.bdds.or(before, self.last)?;
        self.bdds.and(before, self.live)
    }

    pub fn signatures(&self) -> Signatures {
        Signatures::new(self.constraints.iter().map(|c| (c.kind, c.scope)).collect())
    }

    /// Each side in use, with the positions at which it is a burden: it holds, or is a missing offer.
    pub fn burdens(&self) -> impl Iterator<Item = (usize, Bdd)> + '_ {
        let indexed = self.constraints.iter().enumerate();
        indexed.flat_map(|(index, constraint)| {
            let [first, second] = constraint.sides;
            let burdens = match constraint.kind {
                Kind::Key => [Some(first), None],
                Kind::Inclusion => [Some(first), Some(!second)],
                Kind::Denial => [Some(first), Some(second)],
                Kind::Fair => [None, Some(!second)],
            };
            let sides = (2 * index..).zip(burdens);
            sides.filter_map(|(side, burden)| Some((side, burden?)))
        })
    }
}

/// The positions of `possible` that no constraint rules out by itself or together with one other.
pub fn tightened(bdds: &mut Bdds, constraints: &[Constraint], possible: Bdd) -> Result<Bdd, Stop> {
    let mut forbidden = Vec::new();
    for constraint in constraints {
        let [first, second] = constraint.sides;
        if constraint.kind == Kind::Denial {
            forbidden.push(bdds.and(first, second)?);
        }
        if constraint.kind != Kind::Inclusion {
            continue;
        }
        let offer = bdds.and(second, possible)?;
        if offer.is_false() {
            forbidden.push(first);
        }
        let others = constraints.iter().take(MOST_COMPARED);
        for other in others.filter(|other| other.scope >= constraint.scope) {
            let [a, b] = other.sides;
            let clashes = match other.kind {
                Kind::Key => &[(a, a)][..],
                Kind::Denial => &[(a, b), (b, a)],
                _ => &[],
            };
            for &(theirs, mine) in clashes {
                let candidates = bdds.and(first, mine)?;
                if !candidates.is_false() && bdds.implies(offer, theirs)? {
                    forbidden.push(candidates);
                }
            }
        }
    }
    let forbidden = bdds.any(forbidden)?;
    bdds.and(possible, !forbidden)
}
