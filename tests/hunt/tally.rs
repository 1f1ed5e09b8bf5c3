//! The figures of a run, by style.

use std::collections::BTreeMap;
use std::fmt;

use crate::oracles::{Answer, Answers};
use crate::styles::Style;

/// The columns from `SAT` on have the default engine's answers, and the last two what the order
/// engine decides alone.
const HEADINGS: [&str; 7] = [
    "cases",
    "sat",
    "unsat",
    "unknown",
    "faults",
    "order sat",
    "order unsat",
];
const SAT: usize = 1;
const FAULTS: usize = 4;
const ORDER_SAT: usize = 5;

type Row = [u64; HEADINGS.len()];

#[derive(Default)]
pub struct Tally(BTreeMap<Style, Row>);

impl Tally {
    /// `None` is a fault.
    pub fn add(&mut self, style: Style, answers: Option<Answers>) {
        let row = self.0.entry(style).or_default();
        row[0] += 1;
        row[answers.map_or(FAULTS, |answers| SAT + answers.of_default as usize)] += 1;
        if let Some(answer @ (Answer::Sat | Answer::Unsat)) = answers.and_then(|a| a.of_order) {
            row[ORDER_SAT + answer as usize] += 1;
        }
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
        let mut line = |name: &str, cells: [String; HEADINGS.len()]| {
            writeln!(
                f,
                "{name:20}{}",
                cells.map(|cell| format!("{cell:>12}")).concat()
            )
        };
        line("style", HEADINGS.map(String::from))?;
        let rows = self.0.iter().map(|(style, &row)| (style.name(), row));
        for (name, row) in rows.chain([("all".to_owned(), self.total())]) {
            line(&name, row.map(|count| count.to_string()))?;
        }
        Ok(())
    }
}
