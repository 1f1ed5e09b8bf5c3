//! The transducer and the constraints of a WDA, as decision diagrams over the bits of a position.

mod constraints;
mod moves;
mod relation;
mod variables;

pub use constraints::Constraint;
pub use moves::Moves;
use relation::{Relation, clustered};
use variables::Variables;

use super::signature::{Kind, Signature, Signatures};
use crate::bdd::{Bdd, Bdds, Level};
use crate::budget::{Budget, Stop};
use crate::logic::Words;
use crate::wda::{BitId, Condition, Gate, Place, Scope, Wda};

/// Limits on the search for positions that lead nowhere. It only saves work later.
const MOST_ROUNDS: [usize; 2] = [200, 30];
const LARGEST_LIVE_SET: usize = 20_000;

pub struct Transducer {
    pub bdds: Bdds,
    pub variables: Variables,
    pub constraints: Vec<Constraint>,
    /// Every position of an accepted word is in this set.
    pub live: Bdd,
    pub first: Bdd,
    pub last: Bdd,
    pub same: Bdd,
    steps: Vec<Bdd>,
    forward: Relation,
    backward: Relation,
}

impl Transducer {
    /// Items with `<` are left out.
    pub fn new(wda: &Wda, budget: &Budget) -> Result<Self, Stop> {
        Self::build(Bdds::new(budget), Variables::new(wda, budget)?, wda, |_| {
            true
        })
    }

    /// The transducer for just some items of its automaton. Diagrams keep their meaning.
    pub fn with_only(self, wda: &Wda, is_kept: impl Fn(usize) -> bool) -> Result<Self, Stop> {
        Self::build(self.bdds, self.variables, wda, is_kept)
    }

    fn build(
        mut bdds: Bdds,
        mut variables: Variables,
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

        let mut constraints = Vec::new();
        for (item, condition) in wda
            .conditions()
            .enumerate()
            .filter(|&(item, _)| is_kept(item))
        {
            let mut diagram = |gate| variables.diagram(&mut bdds, wda, gate);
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
        let mut transducer = Self {
            live: constraints::tightened(&mut bdds, &constraints, always)?,
            forward: Relation::new(&mut bdds, &steps, variables.levels(Place::Here))?,
            backward: Relation::new(&mut bdds, &steps, variables.levels(Place::There))?,
            bdds,
            variables,
            constraints: Vec::new(),
            first,
            last,
            same,
            steps,
        };
        let live = transducer.leading_on(wda.words)?;
        let bdds = &mut transducer.bdds;
        transducer.live = constraints::tightened(bdds, &constraints, live)?;
        transducer.constraints = constraints::reduced(bdds, constraints, transducer.live)?;
        Ok(transducer)
    }

    /// Live positions, among them all that can end a finite word or go on for ever.
    fn leading_on(&mut self, words: Words) -> Result<Bdd, Stop> {
        let ends = self.bdds.and(self.live, self.last)?;
        let mut set = match words {
            Words::Finite => ends,
            Words::Infinite => self.live,
        };
        for _ in 0..MOST_ROUNDS[words as usize] {
            let next = self.bdds.shift(set, 1)?;
            let before = self.backward.apply(&mut self.bdds, next)?;
            let before = self.bdds.and(before, self.live)?;
            let updated = self.bdds.or(before, ends)?;
            if updated == set {
                return Ok(set);
            }
            set = updated;
            if self.bdds.size(set)? > LARGEST_LIVE_SET {
                break;
            }
        }
        // A least fixpoint that is cut short misses positions; a greatest one doesn't.
        Ok(match words {
            Words::Finite => self.live,
            Words::Infinite => set,
        })
    }

    pub fn signatures(&self) -> Signatures {
        Signatures::new(self.constraints.iter().map(|c| (c.kind, c.scope)))
    }

    /// Each side in use, with the positions at which it is a burden: it holds, or is a missing offer.
    fn burdens(&self) -> impl Iterator<Item = (usize, Bdd)> + '_ {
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

    /// The positions whose signature is this one, or beats it.
    pub fn fitting(&mut self, signature: &Signature, all: &Signatures) -> Result<Bdd, Stop> {
        let absent = |side| signature.has(side) == all.offers.has(side);
        let burdens: Vec<_> = self.burdens().filter(|&(side, _)| absent(side)).collect();
        (self.bdds).all(burdens.into_iter().map(|(_, burden)| !burden))
    }

    /// The live positions that can follow one of the set.
    pub fn after(&mut self, set: Bdd) -> Result<Bdd, Stop> {
        let next = self.forward.apply(&mut self.bdds, set)?;
        let next = self.bdds.shift(next, -1)?;
        self.bdds.and(next, self.live)
    }

    /// The positions of the set that can be followed by the one at which these levels are true.
    pub fn before(&mut self, set: Bdd, next: &[Level]) -> Result<Bdd, Stop> {
        let levels = self.variables.levels(Place::Here);
        let literals = levels.map(|level| (level + 1, next.binary_search(&level).is_ok()));
        let next = self.bdds.cube(literals)?;
        let pairs = self.bdds.and(set, next)?;
        self.backward.apply(&mut self.bdds, pairs)
    }
}
