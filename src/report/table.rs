//! Tables whose columns line up on a terminal, in any script.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::printable;
use super::style::{FAINT, paint};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    text: String,
    style: Style,
}

impl Cell {
    pub fn new(text: impl ToString) -> Self {
        Self {
            text: printable(&text.to_string()),
            style: Style::new(),
        }
    }

    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }
}

/// Indented by two spaces. A column without any text below its heading is left out.
#[derive(Debug)]
pub struct Table {
    aligns: Vec<Align>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(columns: &[(&str, Align)]) -> Self {
        let heading = |&(heading, _): &(&str, Align)| Cell::new(heading).styled(FAINT);
        Self {
            aligns: columns.iter().map(|column| column.1).collect(),
            rows: vec![columns.iter().map(heading).collect()],
        }
    }

    /// Adds a row. Missing cells at its end are empty.
    pub fn push(&mut self, cells: impl Into<Vec<Cell>>) {
        let mut cells = cells.into();
        cells.resize(self.aligns.len(), Cell::default());
        self.rows.push(cells);
    }

    pub fn render(&self) -> String {
        let width = |column: usize| {
            let below = self.rows[1..].iter().map(|row| row[column].text.width());
            let widest = below.max().filter(|&widest| widest > 0)?;
            Some((column, widest.max(self.rows[0][column].text.width())))
        };
        let widths: Vec<(usize, usize)> = (0..self.aligns.len()).filter_map(width).collect();
        let mut text = String::new();
        for row in &self.rows {
            let mut gap = 0;
            for &(column, width) in &widths {
                let cell = &row[column];
                let padding = width - cell.text.width();
                let before = match self.aligns[column] {
                    Align::Left => 0,
                    Align::Right => padding,
                };
                gap += 2 + before;
                if !cell.text.is_empty() {
                    text += &" ".repeat(std::mem::take(&mut gap));
                    text += &paint(cell.style, &cell.text);
                }
                gap += padding - before;
            }
            text.push('\n');
        }
        text
    }
}
