//! Tables whose columns line up on a terminal, in any script.

use std::borrow::Cow;
use std::fmt::{self, Write};

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::printable;
use super::style::FAINT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

#[derive(Clone, Debug, Default)]
pub struct Cell<'a> {
    text: Cow<'a, str>,
    style: Style,
}

impl<'a> Cell<'a> {
    pub fn new(text: impl ToString) -> Self {
        Self::of(text.to_string())
    }

    pub fn of(text: impl Into<Cow<'a, str>>) -> Self {
        let mut text = text.into();
        if !text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            text = printable(&text).into();
        }
        Self {
            text,
            style: Style::new(),
        }
    }

    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    fn width(&self) -> usize {
        match self.text.is_ascii() {
            true => self.text.len(),
            false => self.text.width(),
        }
    }
}

/// Indented by two spaces. A column without any text below its heading is left out.
#[derive(Debug)]
pub struct Table {
    columns: Vec<(Cell<'static>, Align)>,
    rows: Vec<Vec<Cell<'static>>>,
}

impl Table {
    pub fn new(columns: &[(&str, Align)]) -> Self {
        let column = |&(heading, align): &(&str, Align)| (Cell::new(heading).styled(FAINT), align);
        Self {
            columns: columns.iter().map(column).collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a row. Missing cells at its end are empty.
    pub fn push(&mut self, cells: impl Into<Vec<Cell<'static>>>) {
        self.rows.push(cells.into());
    }

    pub fn render(&self) -> String {
        fmt::from_fn(|out| self.stream(out, || self.rows.iter())).to_string()
    }

    /// Writes the table with these rows, which are made twice so that none has to be kept.
    pub fn stream<'a, I: Iterator<Item: AsRef<[Cell<'a>]>>>(
        &self,
        out: &mut dyn Write,
        rows: impl Fn() -> I,
    ) -> fmt::Result {
        let mut widths = vec![0; self.columns.len()];
        for row in rows() {
            // A writer that keeps a time limit gets its chance to stop.
            out.write_str("")?;
            for (width, cell) in widths.iter_mut().zip(row.as_ref()) {
                *width = cell.width().max(*width);
            }
        }
        let headings = Vec::from_iter(self.columns.iter().map(|column| column.0.clone()));
        for (width, heading) in widths.iter_mut().zip(&headings).filter(|(w, _)| **w > 0) {
            *width = heading.width().max(*width);
        }
        let mut line = String::new();
        let mut write = |row: &[Cell]| {
            line.clear();
            self.lay_out(row, &widths, &mut line)?;
            out.write_str(&line)
        };
        write(&headings)?;
        rows().try_for_each(|row| write(row.as_ref()))
    }

    fn lay_out(&self, row: &[Cell], widths: &[usize], line: &mut String) -> fmt::Result {
        let mut gap = 0;
        let cells = row.iter().zip(widths).zip(&self.columns);
        for ((cell, width), (_, align)) in cells.filter(|((_, width), _)| **width > 0) {
            let padding = width - cell.width();
            let before = match align {
                Align::Left => 0,
                Align::Right => padding,
            };
            gap += 2 + before;
            if !cell.text.is_empty() {
                line.extend(std::iter::repeat_n(' ', std::mem::take(&mut gap)));
                match cell.style.is_plain() {
                    true => line.push_str(&cell.text),
                    false => write!(line, "{0}{1}{0:#}", cell.style, cell.text)?,
                }
            }
            gap += padding - before;
        }
        line.write_char('\n')
    }
}
