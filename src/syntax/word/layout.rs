//! Whether a text is a table, and if so its separator, its header and its columns.

use super::cells::{Cells, read_row};
use super::columns::{Columns, Names, numbered};
use super::json::is_json;
use super::log::Log;
use super::{LogOptions, line_at};
use crate::syntax::Diagnostic;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// The header is among the first so many lines that are not empty.
const HEADER_LINES: usize = 100;

/// Of those lines, so many bytes are looked at.
const HEADER_LENGTH: usize = 1 << 16;

pub struct Layout {
    pub delimiter: u8,
    /// Without a header, the columns are named by their numbers.
    pub names: Names,
    pub has_header: bool,
    pub columns: Columns,
    /// Where the rows of events start.
    pub body: usize,
}

/// One of the first lines, read with one of the separators.
struct Reading<'a> {
    start: usize,
    end: usize,
    delimiter: u8,
    cells: Cells<'a>,
    is_comment: bool,
}

impl Reading<'_> {
    fn names(&self) -> Names {
        Names::new("column", self.cells.iter().map(|cell| cell.trim()))
    }

    fn has_letter_at(&self, place: usize, log: &Log) -> bool {
        self.cells.get(place).is_some_and(|cell| log.knows(cell))
    }
}

pub struct Beginning<'a> {
    text: &'a str,
    /// Those with two cells or more, by line.
    readings: Vec<Reading<'a>>,
    /// Of the first line that is no comment.
    first: usize,
}

impl<'a> Beginning<'a> {
    pub fn of(text: &'a str) -> Self {
        let lines = text.split_inclusive(['\n', '\r']).scan(0, |offset, line| {
            Some((std::mem::replace(offset, *offset + line.len()), line.trim()))
        });
        let is_blank = |line: &str| line.bytes().all(|byte| DELIMITERS.contains(&byte));
        let lines = lines.filter(|(_, line)| !is_blank(line));
        let (mut readings, mut first) = (Vec::new(), None);
        for (start, line) in lines.take(HEADER_LINES) {
            let is_comment = line.starts_with('#') || line.starts_with("sep=");
            first = first.or((!is_comment).then_some(start));
            let window = &text[start..text.floor_char_boundary(start + HEADER_LENGTH)];
            for delimiter in DELIMITERS {
                let mut cells = Vec::new();
                if let (Ok(length), 2..) = (read_row(window, delimiter, &mut cells), cells.len()) {
                    readings.push(Reading {
                        start,
                        end: start + length,
                        delimiter,
                        cells,
                        is_comment,
                    });
                }
            }
        }
        Self {
            text,
            readings,
            first: first.unwrap_or_default(),
        }
    }

    /// `None` if neither the flags nor the text show a table of events.
    pub fn layout(&self, log: &mut Log) -> Result<Option<Layout>, Diagnostic> {
        if is_json(&self.text[self.first..]) {
            let error = Diagnostic::new("JSON cannot have comments");
            return Err(error.label(
                line_at(self.text, self.first),
                "remove what stands above this",
            ));
        }
        let options = log.options;
        let flags = [&options.letter, &options.data].map(Option::as_deref);
        let is_numbered = flags.iter().all(|flag| flag.and_then(numbered).is_some());
        let is_header = |reading: &&Reading| reading.names().roles_filled(options) == 2;
        if !options.no_header
            && !is_numbered
            && let Some(header) = self.readings.iter().find(is_header)
        {
            return self.with_header(header, log).map(Some);
        }
        let [Some(letter), Some(data)] = [0, 1].map(|i| flags[i].map_or(Some(i), numbered)) else {
            return match options.no_header {
                true => Err(Diagnostic::new("without a header, columns have no names")
                    .help("give --letter and --data as numbers from 1")),
                false => Ok(None),
            };
        };
        let is_wide = |row: &&Reading| !row.is_comment && row.cells.len() > letter.max(data);
        let rows = self.readings.iter().filter(is_wide);
        let mut first_rows = rows.clone().filter(|row| row.start == self.first);
        if let Some(event) = first_rows.clone().find(|r| r.has_letter_at(letter, log)) {
            return self.without_header(event, [letter, data], log).map(Some);
        }
        let evidence = |candidate: &&Reading| {
            let alike = rows.clone().filter(|r| r.delimiter == candidate.delimiter);
            let events = alike.filter(|row| row.has_letter_at(letter, log)).count();
            (events, usize::MAX - candidate.start, candidate.cells.len())
        };
        if options.no_header {
            let first = first_rows.by_ref().max_by_key(evidence).ok_or_else(|| {
                Diagnostic::new(format!("a row has no column {}", letter.max(data) + 1))
                    .label(line_at(self.text, self.first), "in this row")
                    .help("cells are separated by commas, semicolons, tabs or `|`")
            })?;
            return self.without_header(first, [letter, data], log).map(Some);
        }
        let Some(top) = rows.clone().max_by_key(evidence).filter(|_| is_numbered) else {
            return Ok(None);
        };
        if top.has_letter_at(letter, log) {
            return Err(Diagnostic::new("a row has too few cells")
                .label(line_at(self.text, self.first), "in this row"));
        }
        let layout = self.with_header(top, log)?;
        let choice = layout.names.choice(layout.columns);
        log.note(format!("the log has a header; {choice}"));
        Ok(Some(layout))
    }

    fn with_header(&self, header: &Reading, log: &mut Log) -> Result<Layout, Diagnostic> {
        let (names, line) = (header.names(), line_at(self.text, header.start));
        let columns = names.choose(log.options, log.builder.expects_sets());
        let columns = columns.map_err(|error| error.label(line, "in this header"))?;
        let mut above = self.readings.iter().take_while(|r| r.start < header.start);
        if let Some(event) = above.find(|row| {
            (row.delimiter, row.cells.len()) == (header.delimiter, header.cells.len())
                && row.has_letter_at(columns.letter, log)
        }) {
            return Err(Diagnostic::new("an event stands above the header")
                .label(line_at(self.text, event.start), "this row")
                .label(line, "the header")
                .help("move the header to the top, or give --no-header"));
        }
        if let Some(note) = names.note(columns, log.options) {
            log.note(note);
        }
        Ok(Layout {
            delimiter: header.delimiter,
            names,
            has_header: true,
            columns,
            body: header.end,
        })
    }

    fn without_header(
        &self,
        first: &Reading,
        places: [usize; 2],
        log: &mut Log,
    ) -> Result<Layout, Diagnostic> {
        let names = Names::new("column", (1..=first.cells.len()).map(|n| n.to_string()));
        let in_row =
            |error: Diagnostic| error.label(line_at(self.text, first.start), "in this row");
        let is_chosen = log.options.letter.is_some() && log.options.data.is_some();
        if places[0] == places[1] && !is_chosen {
            let error = Diagnostic::new("one column would hold both the letters and the ids");
            return Err(in_row(error.help("give both --letter and --data")));
        }
        let [letter, data] = places.map(|place| Some((place + 1).to_string()));
        let options = LogOptions {
            letter,
            data,
            ..log.options.clone()
        };
        let columns = names.choose(&options, false).map_err(in_row)?;
        if !options.no_header {
            log.note(format!("the log has no header; {}", names.choice(columns)));
        }
        Ok(Layout {
            delimiter: first.delimiter,
            names,
            has_header: false,
            columns,
            body: first.start,
        })
    }

    /// Why no columns were found, if the text seems to be a table all the same.
    pub fn missing_columns(&self, name: &str, options: &LogOptions) -> Option<Diagnostic> {
        let name = name.to_lowercase();
        let is_named_so = name.contains(".csv") || name.contains(".tsv");
        let rows = self.readings.iter().filter(|row| !row.is_comment);
        let merit = |row: &&Reading| {
            let shape = |row: &Reading| (row.delimiter, row.cells.len());
            let alike = rows.clone().filter(|other| shape(other) == shape(row));
            let roles = row.names().roles_filled(options);
            (roles, alike.count(), usize::MAX - row.start)
        };
        let header = rows.clone().max_by_key(merit)?;
        let (roles, alike, _) = merit(&header);
        let is_text_log = self.text.trim_start().starts_with(['[', '<']);
        let is_table = options.names_columns() || is_named_so || roles > 0 || alike > 1;
        let error = header.names().choose(options, false).err();
        let error = error.filter(|_| is_table && (is_named_so || !is_text_log))?;
        let help = error.help.clone().unwrap_or_default();
        Some(
            error
                .label(line_at(self.text, header.start), "taken as the header")
                .help(match roles {
                    0 => format!(
                        "{help}. Without a header, give --no-header, and --letter and --data as numbers"
                    ),
                    _ => help,
                }),
        )
    }
}
