//! The moves from a set of positions, labelled with signatures that no other move dominates.
//!
//! Each side gets a variable that must be true where the side is a burden, and may be true
//! anywhere. The relation between signatures and next positions is then monotone, and its minimal
//! signatures come out of one pass, without listing the others.

use rustc_hash::FxHashMap;

use crate::base::bdd::{Bdd, Bdds, Level, Relation, clustered};
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{BitId, Place};
use crate::proof::counting::signature::{Signature, SignatureId, Signatures};
use crate::proof::counting::transducer::Transducer;

pub struct Moves {
    /// The level of each side's variable, and the side, from the top.
    sides: Vec<(Level, usize)>,
    same_level: Level,
    next_levels: Bdd,
    onward: Relation,
    ending: Relation,
    minimal: FxHashMap<Bdd, Bdd>,
    /// Each signature comes with the cube that fixes its variables.
    listed: FxHashMap<Bdd, Vec<(SignatureId, Bdd)>>,
    budget: Budget,
}

/// A position's signature, whether the next has its value, and the set that the next is in.
pub type Move = (SignatureId, bool, Bdd);

impl Moves {
    pub fn new(transducer: &mut Transducer, budget: &Budget) -> Result<Self, Stop> {
        let mut burdens: Vec<_> = transducer.burdens().collect();
        let (bdds, variables) = (&mut transducer.bdds, &transducer.variables);
        // Sides that hold together stand together, or the relation would be exponential in them.
        burdens.sort_by_cached_key(|&(side, _)| {
            bdds.least(transducer.constraints[side / 2].sides[side % 2])
        });
        let mut definitions = Vec::new();
        for (rank, (side, burden)) in burdens.into_iter().enumerate() {
            let level = variables.side_level(rank, bdds.support(burden)?.pop());
            let variable = bdds.variable(level)?;
            definitions.push((level, side, bdds.or(!burden, variable)?));
        }
        definitions.sort_unstable();
        let labelling = clustered(bdds, definitions.iter().map(|entry| entry.2).collect())?;
        let next_is_live = bdds.shift(transducer.live, 1)?;
        let onward = [&labelling[..], &transducer.steps, &[next_is_live]].concat();
        let onward = clustered(bdds, onward)?;
        let same_level = variables.level(BitId::SAME, Place::Here);
        let here = || variables.levels(Place::Here);
        Ok(Self {
            sides: definitions.iter().map(|entry| (entry.0, entry.1)).collect(),
            same_level,
            next_levels: bdds.levels(variables.levels(Place::There))?,
            onward: Relation::new(bdds, &onward, here().filter(|&level| level != same_level))?,
            ending: Relation::new(bdds, &labelling, here())?,
            minimal: FxHashMap::default(),
            listed: FxHashMap::default(),
            budget: budget.clone(),
        })
    }

    /// Drops what was remembered, so that its diagrams can be collected.
    pub fn forget(&mut self) {
        self.minimal.clear();
        self.listed.clear();
    }

    /// The best signatures with which a position of the set can end the word.
    pub fn endings(
        &mut self,
        transducer: &mut Transducer,
        signatures: &mut Signatures,
        set: Bdd,
    ) -> Result<Vec<SignatureId>, Stop> {
        let bdds = &mut transducer.bdds;
        let ends = bdds.and(set, transducer.last)?;
        let labelled = self.ending.apply(bdds, ends)?;
        let best = self.best(bdds, signatures, labelled)?;
        Ok(best.into_iter().map(|(signature, _)| signature).collect())
    }

    pub fn onward(
        &mut self,
        transducer: &mut Transducer,
        signatures: &mut Signatures,
        set: Bdd,
    ) -> Result<Vec<Move>, Stop> {
        let bdds = &mut transducer.bdds;
        let labelled = self.onward.apply(bdds, set)?;
        let (different, same) = bdds.branches(labelled, self.same_level);
        let mut moves = Vec::new();
        for (link, mine, other) in [(false, different, same), (true, same, different)] {
            for (signature, cube) in self.best(bdds, signatures, mine)? {
                let (next, otherwise) = (bdds.simplify(mine, cube)?, bdds.simplify(other, cube)?);
                let target = bdds.shift(next, -1)?;
                moves.push((signature, link, target));
                // The same move with the other link makes this link a free one.
                if bdds.implies(next, otherwise)? {
                    moves.push((signature, !link, target));
                }
            }
            if same == different {
                break;
            }
        }
        Ok(moves)
    }

    /// The signatures that are minimal for some next position.
    fn best(
        &mut self,
        bdds: &mut Bdds,
        signatures: &mut Signatures,
        labelled: Bdd,
    ) -> Result<Vec<(SignatureId, Bdd)>, Stop> {
        let minimal = self.minimal_from(bdds, labelled, 0)?;
        let set = bdds.exists(minimal, self.next_levels)?;
        if let Some(known) = self.listed.get(&set) {
            return Ok(known.clone());
        }
        let mut list = Vec::new();
        let mut pending = vec![(set, 0, signatures.offers.clone())];
        while let Some((set, depth, signature)) = pending.pop() {
            self.budget.spend(signatures.cost())?;
            match self.sides.get(depth) {
                _ if set.is_false() => {}
                None => {
                    let cube = self.cube(bdds, &signature, signatures)?;
                    list.push((signatures.intern(signature), cube));
                }
                Some(&(level, side)) => {
                    let (low, high) = bdds.branches(set, level);
                    let mut burdened = signature.clone();
                    burdened.toggle(side);
                    pending.extend([(high, depth + 1, burdened), (low, depth + 1, signature)]);
                }
            }
        }
        self.listed.insert(set, list.clone());
        Ok(list)
    }

    fn cube(&self, bdds: &mut Bdds, signature: &Signature, all: &Signatures) -> Result<Bdd, Stop> {
        let sides = self.sides.iter();
        bdds.cube(sides.map(|&(level, side)| (level, signature.has(side) != all.offers.has(side))))
    }

    /// The assignments of a monotone `f` in which no side variable from `top` down can be cleared.
    fn minimal_from(&mut self, bdds: &mut Bdds, f: Bdd, top: Level) -> Result<Bdd, Stop> {
        if f.is_false() {
            return Ok(f);
        }
        let level = bdds.level(f);
        let rank = |level| self.sides.partition_point(|&(side, _)| side < level);
        let unread = rank(top)..rank(level);
        let mut result = match self.minimal.get(&f) {
            _ if f.is_constant() => f,
            Some(&known) => known,
            None => {
                let (low, high) = bdds.branches(f, level);
                let minimal_low = self.minimal_from(bdds, low, level + 1)?;
                let mut minimal_high = self.minimal_from(bdds, high, level + 1)?;
                if self
                    .sides
                    .get(unread.end)
                    .is_some_and(|side| side.0 == level)
                {
                    minimal_high = bdds.and(minimal_high, !low)?;
                }
                let node = bdds.node(level, minimal_low, minimal_high)?;
                self.minimal.insert(f, node);
                node
            }
        };
        self.budget.spend(3 + unread.len())?;
        for &(level, _) in self.sides[unread].iter().rev() {
            result = bdds.node(level, result, Bdd::FALSE)?;
        }
        Ok(result)
    }
}
