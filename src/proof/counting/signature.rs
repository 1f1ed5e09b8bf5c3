//! Signatures: the sets of constraint sides that a position, a zone or a class satisfies.
//!
//! Constraint k owns the sides 2k and 2k + 1, so joining two signatures takes a few operations for
//! every 32 constraints. A signature may overstate needs, keys and denials, and understate offers.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use crate::model::wda::Scope;

const EVEN: u64 = 0x5555_5555_5555_5555;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// Only the first side is used.
    Key,
    /// A need, then the offer that meets it.
    Inclusion,
    Denial,
    /// Only the second side is used: a fairness set is an offer that the loop needs.
    Fair,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signature(SmallVec<[u64; 2]>);

impl Signature {
    pub fn has(&self, side: usize) -> bool {
        self.0[side / 64] >> (side % 64) & 1 == 1
    }

    pub fn toggle(&mut self, side: usize) {
        self.0[side / 64] ^= 1 << (side % 64);
    }

    pub fn sides(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rest = |word: u64| (word != 0).then_some(word);
            std::iter::successors(rest(word), move |&word| rest(word & (word - 1)))
                .map(move |word| 64 * index + word.trailing_zeros() as usize)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let pairs = self.0.iter().zip(&other.0);
        Self(pairs.map(|(&a, &b)| combine(a, b)).collect())
    }

    pub fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SignatureId(pub u32);

/// What each side means, and the signatures met so far.
#[derive(Clone, Debug)]
pub struct Signatures {
    pub constraints: Vec<(Kind, Scope)>,
    pub keys: Signature,
    pub needs: Signature,
    /// The fairness sets are among them.
    pub offers: Signature,
    pub fair: Signature,
    pub of_class: Signature,
    /// The first side of each denial.
    denials: Signature,
    /// The side of a zone that must be followed by another value. It counts as a need.
    apart: usize,
    table: IndexSet<Signature, FxBuildHasher>,
}

impl Signatures {
    pub const EMPTY: SignatureId = SignatureId(0);

    pub fn new(constraints: Vec<(Kind, Scope)>) -> Self {
        let apart = 2 * constraints.len();
        let empty = Signature(smallvec![0; apart / 64 + 1]);
        let mut all = Self {
            keys: empty.clone(),
            needs: empty.clone(),
            offers: empty.clone(),
            fair: empty.clone(),
            of_class: empty.clone(),
            denials: empty.clone(),
            apart,
            constraints: constraints.clone(),
            table: [empty].into_iter().collect(),
        };
        for (index, (kind, scope)) in constraints.into_iter().enumerate() {
            let (first, second) = (2 * index, 2 * index + 1);
            match kind {
                Kind::Key => all.keys.toggle(first),
                Kind::Inclusion => all.needs.toggle(first),
                Kind::Denial => all.denials.toggle(first),
                Kind::Fair => all.fair.toggle(second),
            }
            if matches!(kind, Kind::Inclusion | Kind::Fair) {
                all.offers.toggle(second);
            }
            if scope == Scope::Class {
                all.of_class.toggle(first);
                all.of_class.toggle(second);
            }
        }
        all
    }

    pub fn intern(&mut self, signature: Signature) -> SignatureId {
        SignatureId(self.table.insert_full(signature).0 as u32)
    }

    /// `None` if one of the sides doesn't exist.
    pub fn with_sides(&self, sides: &[usize]) -> Option<Signature> {
        let mut signature = self.empty();
        for &side in sides {
            (side <= self.apart).then(|| signature.toggle(side))?;
        }
        Some(signature)
    }

    pub fn empty(&self) -> Signature {
        self[Self::EMPTY].clone()
    }

    /// The work of one operation on signatures.
    pub fn cost(&self) -> usize {
        2 + self.apart / 256
    }

    /// The union without the needs that it meets, unless it breaks a key or a denial.
    pub fn join(&self, a: &Signature, b: &Signature) -> Option<Signature> {
        let mut joined = a.or(b);
        for (index, word) in joined.0.iter_mut().enumerate() {
            let twice = a.0[index] & b.0[index] & self.keys.0[index];
            let both_sides = *word & *word >> 1;
            if twice != 0 || both_sides & self.denials.0[index] != 0 {
                return None;
            }
            *word &= !(both_sides & self.needs.0[index]);
        }
        Some(joined)
    }

    pub fn join_ids(&mut self, a: SignatureId, b: SignatureId) -> Option<SignatureId> {
        let joined = self.join(&self[a], &self[b])?;
        Some(self.intern(joined))
    }

    /// Whether `a` can stand wherever `b` can: no more needs, keys or denials, and no fewer offers.
    pub fn dominates(&self, a: SignatureId, b: SignatureId) -> bool {
        let words = self[a].0.iter().zip(&self[b].0).zip(&self.offers.0);
        { words }.all(|((a, b), offers)| (a ^ offers) & !(b ^ offers) == 0)
    }

    /// The sides that meet or clash with those of `signature`.
    pub fn counterparts(&self, signature: &Signature) -> Signature {
        signature.zip(&self.keys, |word, keys| {
            let paired = word & !keys;
            word & keys | (paired & EVEN) << 1 | paired >> 1 & EVEN
        })
    }

    /// The signature of a zone like this one that must be followed by another value.
    pub fn ending_apart(&mut self, id: SignatureId) -> SignatureId {
        let mut signature = self[id].clone();
        signature.toggle(self.apart);
        self.intern(signature)
    }

    pub fn ends_apart(&self, id: SignatureId) -> bool {
        self[id].has(self.apart)
    }

    pub fn word_keys(&self) -> Signature {
        self.keys.without(&self.of_class)
    }
}

impl std::ops::Index<SignatureId> for Signatures {
    type Output = Signature;

    fn index(&self, id: SignatureId) -> &Signature {
        &self.table[id.0 as usize]
    }
}
