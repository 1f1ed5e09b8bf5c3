//! Logs in CSV, as programs and spreadsheets write them.

use csv::{Reader, ReaderBuilder, StringRecord};

use super::builder::Builder;
use super::span;
use crate::logic::Span;
use crate::syntax::Diagnostic;
use crate::syntax::names::quote;

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The header is among the first so many lines that are not empty.
const HEADER_LINES: usize = 100;

/// A longer line is no header.
const HEADER_LENGTH: usize = 1 << 16;

pub struct Header {
    offset: usize,
    delimiter: char,
    /// In lower case.
    columns: Vec<String>,
}

fn reader(text: &str, delimiter: char) -> Reader<&[u8]> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .from_reader(text.as_bytes())
}

/// Trims a cell. After `, ` the CSV reader leaves quotes in place, so those go too.
fn clean(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let unquoted = trimmed
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    unquoted
        .filter(|_| !cell.starts_with('"'))
        .unwrap_or(trimmed)
}

/// The first lines that are not empty, with their offsets.
fn first_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split_inclusive(['\n', '\r']).scan(0, |offset, line| {
        Some((
            std::mem::replace(offset, *offset + line.len()),
            line.trim_end(),
        ))
    });
    lines
        .filter(|(_, line)| !line.is_empty())
        .take(HEADER_LINES)
}

pub fn find_header(text: &str) -> Option<Header> {
    let candidates = first_lines(text).filter(|(_, line)| line.len() <= HEADER_LENGTH);
    let mut candidates = candidates.filter(|(_, line)| line.to_lowercase().contains("letter"));
    candidates.find_map(|(offset, line)| {
        DELIMITERS.into_iter().find_map(|delimiter| {
            let record = reader(line, delimiter).into_records().next()?.ok()?;
            let columns: Vec<String> = record.iter().map(|c| clean(c).to_lowercase()).collect();
            let has = |name| columns.iter().any(|column| column == name);
            (has("letter") && has("data")).then_some(Header {
                offset,
                delimiter,
                columns,
            })
        })
    })
}

/// The error for a text that has no header, if it seems to be a table.
pub fn missing_header(name: &str, text: &str) -> Option<Diagnostic> {
    let (offset, line) = first_lines(text).find(|(_, line)| !line.trim_start().starts_with('#'))?;
    let is_named_so = [".csv", ".tsv"]
        .iter()
        .any(|end| name.to_lowercase().ends_with(end));
    (is_named_so || line.contains(DELIMITERS) && !line.contains([':', '{'])).then(|| {
        Diagnostic::new("the table has no header with the columns `letter` and `data`")
            .label(span(offset, offset + line.len()), "the first row")
            .help("name the column of events `letter`, and the column of ids `data`")
    })
}

struct Columns {
    letter: usize,
    data: usize,
    sets: Option<usize>,
    count: usize,
}

impl Columns {
    fn new(header: &Header, expects_sets: bool) -> Result<Self, Diagnostic> {
        let find = |name: &str| {
            let mut places = (0..header.columns.len()).filter(|&i| header.columns[i] == name);
            match (places.next(), places.next()) {
                (_, Some(_)) => Err(Diagnostic::new(format!("two columns are named `{name}`"))
                    .help("rename the one that is not meant")),
                (place, None) => Ok(place),
            }
        };
        Ok(Self {
            letter: find("letter")?.unwrap_or_default(),
            data: find("data")?.unwrap_or_default(),
            sets: if expects_sets { find("sets")? } else { None },
            count: header.columns.len(),
        })
    }

    /// Returns whether the row is a position.
    fn push(&self, builder: &mut Builder, record: &StringRecord) -> Result<bool, Diagnostic> {
        let cell = |column: usize| clean(record.get(column).unwrap_or_default());
        let (letter, value) = (cell(self.letter), cell(self.data));
        let is_blank = |from: usize| record.iter().skip(from).all(|cell| clean(cell).is_empty());
        if is_blank(0) {
            return Ok(false);
        }
        let letter = match builder.letter(letter) {
            // Logs that were joined repeat their header.
            Err(_)
                if letter.eq_ignore_ascii_case("letter") && value.eq_ignore_ascii_case("data") =>
            {
                return Ok(false);
            }
            found => found?,
        };
        if !is_blank(self.count) {
            let message = format!(
                "a row has {} cells, but the header has {}",
                record.len(),
                self.count
            );
            return Err(Diagnostic::new(message)
                .help("put quotes around a cell that contains the separator"));
        }
        if value.is_empty() {
            return Err(Diagnostic::new("a row has no value in the column `data`")
                .help("every position has a value; give it one, or remove the row"));
        }
        builder.push(letter, value, None);
        let sets = self
            .sets
            .map_or("", cell)
            .split([' ', ',', ';', '|', '{', '}']);
        for name in sets.filter(|name| !name.is_empty()) {
            builder.insert(builder.set(name)?);
        }
        Ok(true)
    }
}

pub fn read(builder: &mut Builder, text: &str, header: &Header) -> Result<(), Diagnostic> {
    let columns = Columns::new(header, builder.expects_sets())
        .map_err(|error| error.label(line_at(text, header.offset), "in this header"))?;
    builder.has_sets = columns.sets.is_some();
    let body = line_at(text, header.offset).end as usize;
    let mut reader = reader(&text[body..], header.delimiter);
    let mut record = StringRecord::new();
    let (mut start, mut line, mut end) = (0, 1, body);
    while reader
        .read_record(&mut record)
        .map_err(|error| Diagnostic::new(error.to_string()))?
    {
        let next = text.len() - text[end..].trim_start_matches(['\n', '\r']).len();
        line += line_breaks(&text.as_bytes()[start..next]);
        (start, end) = (next, body + reader.position().byte() as usize);
        let in_row = |error: Diagnostic| error.label(line_at(text, start), "in this row");
        check_quotes(text[start..end].trim_end(), header.delimiter).map_err(in_row)?;
        if columns.push(builder, &record).map_err(in_row)? {
            builder.rows.push(line);
        }
    }
    Ok(())
}

/// A stray quote makes one cell of the rows after it, and the CSV reader does not object.
fn check_quotes(row: &str, delimiter: char) -> Result<(), Diagnostic> {
    if !row.contains('"') {
        return Ok(());
    }
    let mut rest = row;
    loop {
        if let Some(cell) = rest.strip_prefix('"') {
            let mut inside = cell;
            let after = loop {
                match inside.split_once('"') {
                    Some((_, after)) if after.starts_with('"') => inside = &after[1..],
                    closed => break closed.map(|(_, after)| after.trim_start_matches(' ')),
                }
            };
            rest = after
                .filter(|after| after.is_empty() || after.starts_with(delimiter))
                .ok_or_else(|| {
                    let cell = quote(rest.lines().next().unwrap_or_default());
                    Diagnostic::new(format!(
                        "the quote that opens {cell} is not closed at the end of a cell"
                    ))
                    .help(r#"inside quotes, write `""` for a quote"#)
                })?;
        }
        match rest.split_once(delimiter) {
            Some((_, next)) => rest = next,
            None => return Ok(()),
        }
    }
}

fn line_breaks(bytes: &[u8]) -> u32 {
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(ends_line).count() as u32
}

fn line_at(text: &str, start: usize) -> Span {
    let length = text[start..].find(['\n', '\r']);
    span(start, length.map_or(text.len(), |length| start + length))
}
