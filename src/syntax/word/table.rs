//! Logs in CSV, as programs and spreadsheets write them.

use std::borrow::Cow;

use super::cells::read_row;
use super::columns::folded;
use super::layout::Layout;
use super::line_at;
use super::log::{Event, Log};
use crate::model::logic::PredicateId;
use crate::syntax::Diagnostic;

const QUOTE_IT: &str = "put quotes around a cell that contains the separator";

pub fn read(log: &mut Log, text: &str, layout: &Layout) -> Result<(), Diagnostic> {
    log.builder.is_log = true;
    log.builder.has_sets = layout.columns.sets.is_some();
    let (mut cells, mut start, mut widths) = (Vec::new(), layout.body, Widths::default());
    let has_colours = memchr::memchr(0x1b, text.as_bytes()).is_some();
    while start < text.len() {
        let in_row = |error: Diagnostic| error.label(line_at(text, start), "in this row");
        let length = read_row(&text[start..], layout.delimiter, &mut cells).map_err(in_row)?;
        let letter = cells.get(layout.columns.letter);
        let known = letter.and_then(|cell| log.builder.find(cell, true));
        if known.is_some()
            || !is_blank(&cells)
                && !repeats_header(&cells, has_colours, layout, log).map_err(in_row)?
        {
            widths.check(&cells, start, layout, log, text)?;
            push(log, &cells, known, start, layout).map_err(in_row)?;
        }
        start += length;
    }
    Ok(())
}

fn is_blank(cells: &[Cow<str>]) -> bool {
    cells
        .iter()
        .all(|cell| cell.chars().all(char::is_whitespace))
}

/// Logs that were joined repeat their header.
fn repeats_header(
    cells: &[Cow<str>],
    has_colours: bool,
    layout: &Layout,
    log: &Log,
) -> Result<bool, Diagnostic> {
    let places = [layout.columns.letter, layout.columns.data];
    if !layout.has_header {
        return Ok(false);
    }
    let find = |place: usize| {
        let name = &layout.names.written[place];
        let is_name = |cell: &Cow<str>| {
            cell.eq_ignore_ascii_case(name)
                || has_colours && cell.contains('\x1b') && folded(cell) == folded(name)
        };
        let moved = || cells.iter().position(is_name);
        cells
            .get(place)
            .filter(|c| is_name(c))
            .map_or_else(moved, |_| Some(place))
    };
    let is_event = || cells.get(places[0]).is_some_and(|cell| log.knows(cell));
    let letter = find(places[0]).filter(|_| !is_event());
    let Some((letter, data)) = letter.and_then(|letter| Some((letter, find(places[1])?))) else {
        return Ok(false);
    };
    match [letter, data] == places {
        true => Ok(true),
        false => Err(
            Diagnostic::new("a second header has the columns in other places")
                .help("give all parts of the log the same columns"),
        ),
    }
}

/// A separator that is not quoted shifts the cells after it. If the last column is empty, that
/// looks like a trailing separator, and only the other rows can tell the two apart.
#[derive(Default)]
struct Widths {
    /// The start and the width of the narrowest row, and of the widest that may be shifted.
    narrowest: Option<(usize, usize)>,
    doubtful: Option<(usize, usize)>,
}

impl Widths {
    fn check(
        &mut self,
        cells: &[Cow<str>],
        start: usize,
        layout: &Layout,
        log: &Log,
        text: &str,
    ) -> Result<(), Diagnostic> {
        let (width, named) = (cells.len(), layout.names.written.len());
        let too_many = |start, width, other: &str, fewer| {
            Diagnostic::new(format!("a row has {width} cells, but {other} has {fewer}"))
                .label(line_at(text, start), "in this row")
                .help(QUOTE_IT)
        };
        let top = if layout.has_header {
            "the header"
        } else {
            "the first row"
        };
        if !is_blank(cells.get(named..).unwrap_or_default()) {
            return Err(too_many(start, width, top, named));
        }
        let beyond = cells.get(layout.columns.letter.max(layout.columns.data) + 1..);
        let may_be_shifted = log.options.fresh_if_missing || !is_blank(beyond.unwrap_or_default());
        if self.narrowest.is_none_or(|(_, least)| width < least) {
            self.narrowest = Some((start, width));
        }
        if (width > named || !layout.has_header)
            && may_be_shifted
            && self.doubtful.is_none_or(|(_, most)| width > most)
        {
            self.doubtful = Some((start, width));
        }
        match self.doubtful.zip(self.narrowest) {
            Some(((wide, most), (narrow, least))) if most > least => {
                let error = too_many(wide, most, "another", least);
                Err(error.label(line_at(text, narrow), "the other row"))
            }
            _ => Ok(()),
        }
    }
}

fn push(
    log: &mut Log,
    cells: &[Cow<str>],
    known: Option<PredicateId>,
    start: usize,
    layout: &Layout,
) -> Result<(), Diagnostic> {
    let columns = layout.columns;
    let cell = |place: usize| cells.get(place).map_or("", |cell| cell);
    let event = Event {
        start,
        letter: cell(columns.letter),
        known,
        id: Some(cell(columns.data)).filter(|id| !id.is_empty()),
        order: columns.order.map(cell),
        step: None,
    };
    if !log.push(event, || {
        format!("the column {}", layout.names.describe(columns.data))
    })? {
        return Ok(());
    }
    let (builder, Some(sets)) = (&mut log.builder, columns.sets.map(cell)) else {
        return Ok(());
    };
    if let Some(only) = builder.find(sets, false) {
        builder.insert(only);
        return Ok(());
    }
    for name in sets.split([' ', ',', ';', '|', '{', '}']) {
        if !name.is_empty() {
            builder.insert(builder.set(name)?);
        }
    }
    Ok(())
}
