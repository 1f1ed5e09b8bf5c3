//! The figures of a run, by style.

use std::collections::BTreeMap;
use std::fmt;

use crate::oracles::Answer;
use crate::styles::Style;

/// A column for each answer, and then one for faults.
type Row = [u64; 4];
const FAULTS: usize = 3;

#[derive(Default)]
pub struct Tally(BTreeMap<Style, Row>);

impl Tally {
    /// `None` is a fault.
    pub fn add(&mut self, style: Style, answer: Option<Answer>) {
        self.0.entry(style).or_default()[answer.map_or(FAULTS, |answer| answer as usize)] += 1;
    }

    fn total(&self) -> Row {
        std::array::from_fn(|column| self.0.values().map(|row| row[column]).sum())
    }

    pub fn faults(&self) -> u64 {
        self.total()[FAULTS]
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut line = |name: &str, cells: [String; 5]| {
            writeln!(
                f,
                "{name:20}{}",
                cells.map(|cell| format!("{cell:>9}")).concat()
            )
        };
        line(
            "style",
            ["cases", "sat", "unsat", "unknown", "faults"].map(String::from),
        )?;
        let rows = self.0.iter().map(|(style, &row)| (style.name(), row));
        for (name, row) in rows.chain([("all".to_owned(), self.total())]) {
            let [sat, unsat, unknown, faults] = row;
            line(
                &name,
                [row.iter().sum(), sat, unsat, unknown, faults].map(|n| n.to_string()),
            )?;
        }
        Ok(())
    }
}
