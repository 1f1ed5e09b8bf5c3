//! Runs, and how they are shown.

use serde_json::{Map, Value};
use unicode_width::UnicodeWidthStr;

use super::{OutputId, StateId, Transducer};
use crate::word::Word;

/// A run of a transducer, with one entry for each slot of a word. On a lasso it repeats with the loop.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// The state after each slot.
    pub states: Vec<StateId>,
    pub outputs: Vec<OutputId>,
}

/// A run of any machine, in names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunTable {
    pub initial: String,
    /// Each row has a key and a cell for each slot; `None` where the slot has nothing to show.
    pub rows: Vec<(&'static str, Vec<Option<String>>)>,
    /// The slot at which the loop starts, on a lasso.
    pub loop_start: Option<usize>,
}

/// The text shows so many slots at most; the JSON shows all.
const SHOWN_SLOTS: usize = 200;
const LINE_WIDTH: usize = 100;

impl RunTable {
    pub fn of(transducer: &Transducer, word: &Word, run: &Run) -> Self {
        let mut table = Self {
            initial: transducer.nfa.name(transducer.nfa.initial).to_owned(),
            rows: Vec::new(),
            loop_start: word.is_infinite().then(|| word.loop_start()),
        };
        table.add_row("state", run.states.iter().map(|&s| transducer.nfa.name(s)));
        table.add_row(
            "output",
            run.outputs.iter().map(|&o| transducer.output_name(o)),
        );
        table
    }

    pub(super) fn add_row<'a>(&mut self, key: &'static str, cells: impl Iterator<Item = &'a str>) {
        self.rows
            .push((key, cells.map(|cell| Some(cell.to_owned())).collect()));
    }

    fn slots(&self) -> usize {
        self.rows[0].1.len()
    }

    /// A heading and a table with a column for each position, in whole lines.
    pub fn to_text(&self) -> String {
        let mut text = format!("run from {}", self.initial);
        if let Some(start) = self.loop_start {
            text += &format!(", repeating from position {}", start + 1);
        }
        text += ":\n";
        let keys = self.rows.iter().map(|(key, _)| key.replace('_', " "));
        let keys = padded(std::iter::once("position".to_owned()).chain(keys));
        let mut lines = keys.clone();
        let mut flush = |lines: Vec<String>| {
            lines
                .iter()
                .for_each(|line| text += &format!("{}\n", line.trim_end()));
        };
        for slot in 0..self.slots().min(SHOWN_SLOTS) {
            let cells = self
                .rows
                .iter()
                .map(|(_, row)| row[slot].as_deref().unwrap_or("-"));
            let column =
                padded(std::iter::once((slot + 1).to_string()).chain(cells.map(str::to_owned)));
            if slot > 0 && lines[0].width() + column[0].width() > LINE_WIDTH {
                flush(std::mem::replace(&mut lines, keys.clone()));
            }
            lines
                .iter_mut()
                .zip(column)
                .for_each(|(line, cell)| *line += &cell);
        }
        flush(lines);
        if self.slots() > SHOWN_SLOTS {
            text += &format!("  and {} more positions\n", self.slots() - SHOWN_SLOTS);
        }
        text
    }

    /// `{"initial": …, "word": [{"state": …, "output": …}, …]}`, and `"loop"` on a lasso.
    pub fn to_json(&self) -> Value {
        let entries = |slots: std::ops::Range<usize>| -> Value {
            let entry = |slot: usize| -> Map<String, Value> {
                let cells = self.rows.iter();
                cells
                    .map(|(key, row)| ((*key).to_owned(), row[slot].clone().into()))
                    .collect()
            };
            slots.map(entry).collect()
        };
        let mut json = Map::new();
        json.insert("initial".to_owned(), self.initial.clone().into());
        json.insert(
            "word".to_owned(),
            entries(0..self.loop_start.unwrap_or(self.slots())),
        );
        if let Some(start) = self.loop_start {
            json.insert("loop".to_owned(), entries(start..self.slots()));
        }
        json.into()
    }
}

/// The cells of a column, indented and filled to one width.
fn padded(cells: impl Iterator<Item = String>) -> Vec<String> {
    let cells: Vec<_> = cells.collect();
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
    let fill = |cell: &String| format!("  {cell}{}", " ".repeat(width - cell.width()));
    cells.iter().map(fill).collect()
}
