//! Conjuncts that use `<`, compiled for each way in which two positions can lie.

use super::plan::{Plan, Side};
use super::sink::{Sink, constant};
use super::template::{Gates, Template};
use crate::budget::{Budget, Stop};
use crate::sat::{Clauses, Lit};
use crate::wda::{Circuit, Gate, Place};

/// Where y lies, seen from x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lie {
    Itself,
    Next,
    Previous,
    FarRight,
    FarLeft,
}

impl Lie {
    pub fn of<T: Ord + Into<u128>>(x: T, y: T) -> Self {
        match (x.into(), y.into()) {
            (x, y) if x == y => Self::Itself,
            (x, y) if x + 1 == y => Self::Next,
            (x, y) if y + 1 == x => Self::Previous,
            (x, y) if x < y => Self::FarRight,
            _ => Self::FarLeft,
        }
    }
}

/// Two frames, how they lie, and whether their values are equal.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub x: &'a [Lit],
    pub y: &'a [Lit],
    pub lie: Lie,
    pub equal: Lit,
}

pub struct OrderedItem {
    pub on: Lit,
    pub guard: Side,
    pub existential: bool,
    /// By lie: the matrix for different and for equal values, or one for both.
    matrices: Vec<Vec<Template>>,
}

impl OrderedItem {
    pub fn compile_all(plan: &Plan, circuit: &Circuit, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let compile = |&gate: &Gate| {
            let required = vec![(constant(true), gate)];
            let outputs = Vec::new();
            Template::compile(circuit, &Gates { required, outputs }, budget)
        };
        let mut items = Vec::new();
        for &(on, guard, ref m) in &plan.ordered {
            let by_lie = [[m.itself; 2], m.next, m.previous, m.far_right, m.far_left];
            let matrices = by_lie.iter().map(|gates| {
                let distinct = if gates[0] == gates[1] { 1 } else { 2 };
                gates[..distinct].iter().map(compile).collect()
            });
            items.push(Self {
                on,
                guard,
                existential: m.existential,
                matrices: matrices.collect::<Result<_, _>>()?,
            });
        }
        Ok(items)
    }

    pub fn compares_values(&self) -> bool {
        self.matrices.iter().any(|cases| cases.len() > 1)
    }

    /// Requires the matrix of the pair, unless a literal of `unless` holds.
    pub fn require<C: Clauses>(
        &self,
        sink: &mut Sink<C>,
        plan: &Plan,
        unless: &[Lit],
        pair: Pair,
    ) -> Result<(), Stop> {
        let cases = &self.matrices[pair.lie as usize];
        let mut unless = smallvec::SmallVec::<[Lit; 8]>::from(unless);
        let shared = unless.len();
        for (case, matrix) in cases.iter().enumerate() {
            unless.truncate(shared);
            if cases.len() > 1 {
                unless.push(pair.equal.with_value(case == 0));
            }
            matrix.stamp(sink, &unless, |bit, place| match place {
                Place::Here => pair.x[plan.column(bit)],
                Place::There => pair.y[plan.column(bit)],
            })?;
        }
        sink.pay()
    }
}
