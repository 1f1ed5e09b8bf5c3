//! An integer system that remembers what its variables and rows stand for.

use super::names::Tag;
use super::network::ZoneKind;
use crate::base::arith::{System, Variable};
use crate::proof::counting::classes::RoleId;
use crate::proof::counting::graph::NodeId;

/// The finite path of a word, or the loop that follows it on an infinite word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Path,
    Loop,
}

/// A flow through the diagram of classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// The finitely many classes with this tag.
    Counted(Tag),
    /// The kinds of class of which there are infinitely many.
    Yellow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// How often a route is taken.
    Route(Part, usize),
    /// How often a label is read as this kind of zone.
    Choice(Part, usize, ZoneKind),
    /// 1 if the path ends at this node.
    EndsAt(NodeId),
    /// How many classes take this arc.
    Arc(Flow, usize),
    /// `c(S)`: the zones on the path with this role.
    Zones(RoleId, Tag),
    /// Those of them beyond one for each class.
    Surplus(RoleId, Tag),
    /// Zones that classes take from the loop.
    Borrowed(RoleId, Tag),
    /// Turns an inequality into an equation.
    Slack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// What enters a node leaves it.
    Passage(Part, NodeId),
    /// Each use of a label is one of its kinds.
    Label(Part, usize),
    ClassPassage(Flow, NodeId),
    /// Defines `c(S)`.
    Total(RoleId, Tag),
    /// Compares `c(S)` with `N(S)`.
    Balance(RoleId, Tag),
    /// For the constraint with this index.
    WordKey(usize),
    /// A name stands for at most one class, and for one only if the name before it does.
    Name(Tag),
    Floor(usize),
}

pub type Sum = Vec<(Variable, i64)>;

pub fn support(sum: &[(Variable, i64)]) -> Vec<Variable> {
    sum.iter().map(|&(variable, _)| variable).collect()
}

pub fn times(factor: i64, variables: &[Variable]) -> impl Iterator<Item = (Variable, i64)> + '_ {
    variables.iter().map(move |&variable| (variable, factor))
}

#[derive(Clone, Debug, Default)]
pub struct Equations {
    pub system: System,
    /// By variable.
    pub quantities: Vec<Quantity>,
    /// By row.
    pub laws: Vec<Law>,
}

impl Equations {
    pub fn variable(&mut self, quantity: Quantity, cost: usize) -> Variable {
        self.quantities.push(quantity);
        self.system.variable(cost.min(1 << 20) as u32)
    }

    pub fn equal(&mut self, law: Law, sum: Sum, constant: i64) {
        if !sum.is_empty() || constant != 0 {
            self.laws.push(law);
            self.system.equation(sum, constant);
        }
    }

    pub fn at_most(&mut self, law: Law, mut sum: Sum, constant: i64) {
        sum.push((self.variable(Quantity::Slack, 0), 1));
        self.equal(law, sum, constant);
    }

    /// If one of `premise` is not zero, then neither is one of `conclusion`.
    pub fn implies(&mut self, premise: Vec<Variable>, conclusion: Vec<Variable>) {
        if !premise.is_empty() {
            self.system.clause(vec![premise], conclusion);
        }
    }
}
