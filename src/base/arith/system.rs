//! Equations over variables that range over 0, 1, 2, …, and clauses about which of them are zero.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `Σ coefficient·variable = constant`. A variable may occur more than once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub terms: Vec<(Variable, i64)>,
    pub constant: i64,
}

/// If every group in `premises` has a variable that is not zero, then so has `conclusion`.
///
/// No premises make the conclusion a fact, and an empty conclusion is false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clause {
    pub premises: Vec<Vec<Variable>>,
    pub conclusion: Vec<Variable>,
}

#[derive(Clone, Debug, Default)]
pub struct System {
    /// By variable, what one unit of it costs. Cheap solutions are preferred, not promised.
    pub costs: Vec<u32>,
    /// Variables that total many others. Where they are bounded, they are branched on first.
    pub totals: Vec<Variable>,
    pub rows: Vec<Row>,
    pub clauses: Vec<Clause>,
}

impl System {
    pub fn variable(&mut self, cost: u32) -> Variable {
        self.costs.push(cost);
        Variable(self.costs.len() as u32 - 1)
    }

    /// Adds a row, and returns its index.
    pub fn equation(&mut self, terms: Vec<(Variable, i64)>, constant: i64) -> usize {
        self.rows.push(Row { terms, constant });
        self.rows.len() - 1
    }

    pub fn clause(&mut self, premises: Vec<Vec<Variable>>, conclusion: Vec<Variable>) {
        self.clauses.push(Clause {
            premises,
            conclusion,
        });
    }
}
