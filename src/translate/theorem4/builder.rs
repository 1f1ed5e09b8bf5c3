//! The automaton under construction: its bits, and its items with their origins.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::looks::Looks;
use crate::base::budget::Budget;
use crate::model::logic::{FreshNames, PredicateKind, Problem, Words};
use crate::model::wda::{
    Bit, BitId, Circuit, Condition, Gate, Item, Logic, Origin, Place, Rule, Scope, Wda,
};

pub struct Builder<'a> {
    pub circuit: Circuit,
    pub budget: &'a Budget,
    pub bits: Vec<Bit>,
    pub letter_count: usize,
    pub first: Gate,
    pub last: Gate,
    pub same: Gate,
    /// For a condition and a scope: whether it holds two or more steps away, within the zone.
    /// Those bits are a function of the word, so conjuncts can share them.
    pub far_occurrences: FxHashMap<(Scope, Gate), Gate>,
    pub looks: Looks,
    pub words: Words,
    names: FreshNames,
    items: Vec<Item>,
    origin: Origin,
    in_this_statement: FxHashSet<Condition>,
}

impl<'a> Builder<'a> {
    /// It starts with a fairness set for each infinite set.
    pub fn new(original: &Problem, normal_form: &Problem, budget: &'a Budget) -> Self {
        let predicates = normal_form
            .predicate_ids()
            .map(|p| match normal_form.kind(p) {
                _ if p.index() >= original.predicates.len() => {
                    Bit::Helper(normal_form.name(p).into())
                }
                PredicateKind::Letter => Bit::Letter(p),
                PredicateKind::Set | PredicateKind::InfiniteSet => Bit::Set(p),
            });
        let mut circuit = Circuit::default();
        let mut builder = Self {
            looks: Looks::default(),
            first: circuit.input(BitId::FIRST, Place::Here),
            last: circuit.input(BitId::LAST, Place::Here),
            same: circuit.input(BitId::SAME, Place::Here),
            circuit,
            budget,
            bits: [Bit::First, Bit::Last, Bit::Same]
                .into_iter()
                .chain(predicates)
                .collect(),
            letter_count: original.letters().count(),
            far_occurrences: FxHashMap::default(),
            words: original.words,
            names: FreshNames::avoiding(normal_form),
            items: Vec::new(),
            origin: Origin {
                statement: None,
                conjunct: None,
                rule: Rule::InfiniteSet,
            },
            in_this_statement: FxHashSet::default(),
        };
        for set in original.sets() {
            if original.kind(set) == PredicateKind::InfiniteSet {
                let member = builder.here(BitId::of(set));
                builder.fair(member);
            }
        }
        builder
    }

    pub fn finish(self) -> Wda {
        Wda {
            words: self.words,
            bits: self.bits.into(),
            circuit: Arc::new(self.circuit),
            items: self.items,
        }
    }

    /// Later items come from this conjunct.
    pub fn begin(&mut self, statement: usize, conjunct: usize) {
        if self.origin.statement != Some(statement) {
            self.in_this_statement = FxHashSet::default();
            self.looks.forget_debts();
        }
        self.origin = Origin {
            statement: Some(statement),
            conjunct: Some(conjunct),
            rule: Rule::OnePosition,
        };
    }

    /// Later items come from this rule.
    pub fn rule(&mut self, rule: Rule) {
        self.origin.rule = rule;
    }

    pub fn add(&mut self, condition: Condition) {
        if self.in_this_statement.insert(condition.clone()) {
            let origin = self.origin;
            self.items.push(Item { condition, origin });
        }
    }

    pub fn here(&mut self, bit: BitId) -> Gate {
        self.circuit.input(bit, Place::Here)
    }

    /// A condition on one position, read at the next.
    pub fn next(&mut self, gate: Gate) -> Gate {
        self.circuit.swapped(gate)
    }

    pub fn helper(&mut self, stem: &'static str) -> Gate {
        self.bits.push(Bit::Helper(self.names.next(stem)));
        self.here(BitId(self.bits.len() as u32 - 1))
    }

    /// A helper that holds only where `within` does.
    pub fn helper_within(&mut self, stem: &'static str, within: Gate) -> Gate {
        let bit = self.helper(stem);
        self.always_implies(bit, within);
        bit
    }

    /// Disjoint helpers within `within`.
    pub fn colours<const N: usize>(&mut self, stem: &'static str, mut within: Gate) -> [Gate; N] {
        std::array::from_fn(|_| {
            let colour = self.helper_within(stem, within);
            within = self.and(within, !colour);
            colour
        })
    }

    /// A helper that keeps its value across every `link`.
    pub fn constant_across(&mut self, stem: &'static str, link: Gate) -> Gate {
        let bit = self.helper(stem);
        let next = self.next(bit);
        let unchanged = self.circuit.iff(bit, next);
        self.step_implies(link, unchanged);
        bit
    }

    /// Whether the next position is in this position's zone; at word scope, the word is one zone.
    pub fn link(&self, scope: Scope) -> Gate {
        match scope {
            Scope::Class => self.same,
            Scope::Word => !self.last,
        }
    }

    pub fn and(&mut self, a: Gate, b: Gate) -> Gate {
        self.circuit.and([a, b])
    }

    pub fn or(&mut self, a: Gate, b: Gate) -> Gate {
        self.circuit.or([a, b])
    }

    pub fn always_implies(&mut self, premise: Gate, conclusion: Gate) {
        let gate = self.circuit.implies(premise, conclusion);
        self.add_conjuncts(gate, Condition::Always);
    }

    pub fn step_implies(&mut self, premise: Gate, conclusion: Gate) {
        let gate = self.circuit.implies(premise, conclusion);
        self.add_conjuncts(gate, Condition::Step);
    }

    /// Requires of every step that `a` and `b` agree.
    pub fn step_defines(&mut self, a: Gate, b: Gate) {
        let agree = self.circuit.iff(a, b);
        self.step_implies(Gate::TRUE, agree);
    }

    /// Small items make small cores and small diagrams.
    fn add_conjuncts(&mut self, gate: Gate, kind: fn(Gate) -> Condition) {
        let (mut pending, mut seen) = (vec![gate], FxHashSet::default());
        while let Some(gate) = pending.pop() {
            match self.circuit.logic(gate) {
                _ if gate == Gate::TRUE => {}
                Logic::And(parts) if !gate.is_negated() => {
                    pending.extend(parts.iter().rev().filter(|&&part| seen.insert(part)));
                }
                _ => self.add(kind(gate)),
            }
        }
    }

    pub fn fair(&mut self, gate: Gate) {
        if self.words == Words::Infinite {
            self.add(Condition::Fair(gate));
        }
    }

    pub fn key(&mut self, scope: Scope, side: Gate) {
        if side != Gate::FALSE {
            self.add(Condition::Key(scope, side));
        }
    }

    pub fn inclusion(&mut self, scope: Scope, need: Gate, offer: Gate) {
        if need != Gate::FALSE {
            self.add(Condition::Inclusion(scope, need, offer));
        }
    }

    pub fn denial(&mut self, scope: Scope, a: Gate, b: Gate) {
        if a != Gate::FALSE && b != Gate::FALSE {
            self.add(Condition::Denial(scope, a.min(b), a.max(b)));
        }
    }
}
