//! Registers as sets of positions.
//!
//! The statements without order keep which registers are filled, and which are equal. That is all
//! that a run can tell, so any model of them has values that fit its tests: see [`realise`]. They
//! are finite-state, and decide emptiness alone.
//!
//! One more statement for each register ties its tests to the word's own values. Call a stretch in
//! which the register keeps its value a block. The class that the block will hit again carries a
//! token, and at most one token is out at a time, so a claimed hit is one. After its last hit, a
//! class must go on in a block of the other colour, so a claimed miss is one. Each block has at most
//! one such demand, on a later block, and so two colours are enough.

use rustc_hash::FxHashMap;

use super::code::declare_set;
use super::writer::Writer;
use crate::base::budget::Stop;
use crate::model::logic::Var::{X, Y};
use crate::model::logic::{FormulaId, Node, PredicateId, PredicateKind, Span, Var};
use crate::model::word::Word;

/// What a register's sets say of a position.
#[derive(Clone, Copy)]
pub enum Fact {
    /// The register has its value, before any store.
    Hit,
    Store,
    /// The register has some value, before any store.
    Filled,
    /// What the register has afterwards will be hit.
    Wanted,
    /// Of the block in which it is read.
    Colour,
}

use Fact::{Colour, Filled, Hit, Store, Wanted};

/// A register, with a set for each [`Fact`].
#[derive(Clone, Debug)]
pub struct Register {
    name: String,
    first_set: PredicateId,
}

impl Register {
    pub fn declare(writer: &mut Writer, name: &str) -> Self {
        let [first_set, ..] = ["Hit", "Store", "Filled", "Wanted", "Colour"].map(|stem| {
            let name = format!("{stem}_{name}");
            declare_set(&mut writer.problem, name, PredicateKind::Set)
        });
        let name = name.to_owned();
        Self { name, first_set }
    }

    /// The same register, in a problem with so many more letters.
    pub fn shifted(&self, letters: usize) -> Self {
        Self {
            name: self.name.clone(),
            first_set: PredicateId(self.first_set.0 + letters as u32),
        }
    }

    pub fn set(&self, fact: Fact) -> PredicateId {
        PredicateId(self.first_set.0 + fact as u32)
    }

    pub fn says(&self, writer: &mut Writer, fact: Fact, var: Var) -> FormulaId {
        writer.add(Node::Predicate(self.set(fact), var))
    }

    /// That it has the value of x afterwards.
    fn holds(&self, writer: &mut Writer) -> FormulaId {
        let ways = [Hit, Store].map(|fact| self.says(writer, fact, X));
        writer.any(ways)
    }

    /// That a set which speaks of the moment before a position is empty at first, and then `after`.
    fn tracked(writer: &mut Writer, set: PredicateId, after: FormulaId) -> [FormulaId; 2] {
        let [here, there] = [X, Y].map(|var| writer.add(Node::Predicate(set, var)));
        let [first, successor] = [Node::First(X), Node::Successor(X)].map(|n| writer.add(n));
        let (absent, updated) = (writer.signed(here, false), Node::Iff(there, after));
        let updated = writer.add(updated);
        [
            writer.rule(&[first], absent),
            writer.rule(&[successor], updated),
        ]
    }

    fn filling(&self, writer: &mut Writer) -> Vec<FormulaId> {
        let [hit, store, filled] = [Hit, Store, Filled].map(|fact| self.says(writer, fact, X));
        let after = writer.any([filled, store]);
        let mut rules = Self::tracked(writer, self.set(Filled), after).to_vec();
        rules.push(writer.rule(&[hit], filled));
        rules
    }

    fn equality(&self, writer: &mut Writer, other: &Self) -> Vec<FormulaId> {
        let name = format!("Equal_{}_{}", other.name, self.name);
        let set = declare_set(&mut writer.problem, name, PredicateKind::Set);
        let equal = writer.add(Node::Predicate(set, X));
        let [hits, stores] = [Hit, Store].map(|f| [other, self].map(|r| r.says(writer, f, X)));
        let holding = [other, self].map(|register| register.holds(writer));
        let changes = writer.any(stores);
        let stays = writer.signed(changes, false);
        let ways = [writer.all(holding), writer.all([stays, equal])];
        let after = writer.any(ways);
        let mut rules = Self::tracked(writer, set, after).to_vec();
        let alike = writer.add(Node::Iff(hits[0], hits[1]));
        rules.extend([writer.rule(&hits, equal), writer.rule(&[equal], alike)]);
        rules
    }

    /// That a hit is one, and nothing else is.
    fn ties(&self, writer: &mut Writer) -> [FormulaId; 7] {
        let facts = [Hit, Store, Wanted, Colour];
        let [hit, store, wanted, colour] = facts.map(|fact| self.says(writer, fact, X));
        let [hit_y, store_y, wanted_y, colour_y] = facts.map(|fact| self.says(writer, fact, Y));
        let [last, successor, link] =
            [Node::Last(X), Node::Successor(X), Node::ClassNext(X)].map(|node| writer.add(node));
        let [miss, no_store, unwanted, miss_y, no_store_y] =
            [hit, store, wanted, hit_y, store_y].map(|formula| writer.signed(formula, false));
        let ([class_first, class_last], holds) = (writer.class_ends(), self.holds(writer));

        let wanted_later = writer.all([no_store_y, wanted_y]);
        let will_be_hit = writer.any([hit_y, wanted_later]);
        let token = writer.all([holds, wanted]);
        let next_is_coloured = writer.all([successor, colour_y]);
        let colour_after = writer.add(Node::Exists(Y, next_is_coloured));
        let pairs = [
            (wanted, will_be_hit),
            (hit_y, token),
            (colour, colour_y),
            (colour_after, colour_y),
        ];
        let [foresees, passes, keeps_colour, meets_colour] =
            pairs.map(|(a, b)| writer.add(Node::Iff(a, b)));
        let (block_goes_on, differs) = (
            writer.any([hit, no_store]),
            writer.signed(meets_colour, false),
        );
        [
            writer.rule(&[successor], foresees),
            writer.rule(&[last], unwanted),
            writer.rule(&[class_first], miss),
            writer.rule(&[link], passes),
            writer.rule(&[class_last, holds], unwanted),
            writer.rule(&[successor, block_goes_on], keeps_colour),
            writer.rule(&[link, holds, miss_y], differs),
        ]
    }

    /// Chooses the sets that only the ties read. `next` has each position's successor in its class.
    fn tie(&self, word: &mut Word, next: &[Option<usize>]) {
        let holds = |fact, slot| word.holds(self.set(fact), slot);
        // By position, and once more for the end: the block in which it is read.
        let mut blocks = vec![0];
        for slot in 0..word.len() {
            blocks.push(blocks[slot] + usize::from(holds(Store, slot) && !holds(Hit, slot)));
        }
        let mut colours = vec![false; word.len() + 1];
        let (mut is_wanted, mut wanted) = (false, Vec::new());
        for slot in (0..word.len()).rev() {
            wanted.extend(is_wanted.then_some(slot));
            is_wanted = holds(Hit, slot) || is_wanted && !holds(Store, slot);
            if let Some(later) = next[slot].filter(|&later| !holds(Hit, later))
                && (holds(Hit, slot) || holds(Store, slot))
            {
                colours[blocks[slot + 1]] = !colours[blocks[later]];
            }
        }
        let coloured = Vec::from_iter((0..word.len()).filter(|&slot| colours[blocks[slot]]));
        for (fact, slots) in [(Wanted, wanted), (Colour, coloured)] {
            if let Some(members) = word.sets.get_mut(self.set(fact).index()) {
                members.clear();
            }
            (slots.into_iter()).for_each(|slot| word.insert(self.set(fact), slot));
        }
    }
}

/// States what the sets of the `new` registers mean, also in relation to the `old` ones.
pub fn state_registers(
    writer: &mut Writer,
    old: &[Register],
    new: &[Register],
    span: Option<Span>,
) -> Result<(), Stop> {
    let mut rules = Vec::new();
    for (index, register) in new.iter().enumerate() {
        rules.extend(register.filling(writer));
        for other in old.iter().chain(&new[..index]) {
            writer.budget.spend(2000)?;
            rules.extend(register.equality(writer, other));
        }
    }
    writer.state_all(rules, span);
    for register in new {
        let ties = register.ties(writer);
        writer.state_all(ties, span);
    }
    Ok(())
}

/// Makes a model of the statements without order one of the ties too. A position takes the value of
/// a register that it hits, and otherwise a new one.
pub fn realise(word: &mut Word, registers: &[Register]) {
    let (mut contents, mut unused) = (vec![0; registers.len()], 1..);
    for slot in 0..word.len() {
        let hit = (registers.iter()).position(|register| word.holds(register.set(Hit), slot));
        let value = hit.map(|index| contents[index]);
        word.data[slot] = value.or_else(|| unused.next()).unwrap_or_default();
        for (content, register) in contents.iter_mut().zip(registers) {
            if word.holds(register.set(Store), slot) {
                *content = word.data[slot];
            }
        }
    }
    let (mut next, mut upcoming) = (vec![None; word.len()], FxHashMap::default());
    for slot in (0..word.len()).rev() {
        next[slot] = upcoming.insert(word.data[slot], slot);
    }
    for register in registers {
        register.tie(word, &next);
    }
}
