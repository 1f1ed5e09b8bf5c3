//! One row of a CSV file.
//!
//! The `csv` crate is not used, since it takes a quote after a space as text, and lets a quote that
//! is never closed swallow the rows after it.

use std::borrow::Cow;

use crate::syntax::Diagnostic;
use crate::syntax::names::quote;

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// Reads the row with which the text starts, and returns its length with its line break.
pub fn read_row<'a>(
    text: &'a str,
    delimiter: u8,
    cells: &mut Cells<'a>,
) -> Result<usize, Diagnostic> {
    let ends_cell = |byte: u8| byte == delimiter || byte == b'\n' || byte == b'\r';
    let is_padding =
        |c: char| (c.is_whitespace() || c == '\u{feff}') && !(c.is_ascii() && ends_cell(c as u8));
    cells.clear();
    let mut rest = text;
    loop {
        // Most cells have no quotes and no padding.
        let bytes = rest.as_bytes();
        let length = (bytes
            .iter()
            .position(|&byte| !byte.is_ascii_graphic() || byte == delimiter || byte == b'"'))
        .unwrap_or(bytes.len());
        if let Some(&end) = bytes
            .get(length)
            .filter(|&&end| end == delimiter || end == b'\n')
        {
            cells.push(rest[..length].into());
            rest = &rest[length + 1..];
            match end == delimiter {
                true => continue,
                false => return Ok(text.len() - rest.len()),
            }
        }
        let content = rest.trim_start_matches(is_padding);
        let plain = &content[..content.bytes().position(ends_cell).unwrap_or(content.len())];
        let closed = content.strip_prefix('"').map(|inside| {
            let (cell, after) = up_to_closing_quote(inside)?;
            let after = after.trim_start_matches(is_padding);
            (after.bytes().next().is_none_or(ends_cell)).then_some((cell, after))
        });
        // In `, "GET /" failed` the quotes hide no separator, and so are only text.
        let is_remark = || content.len() < rest.len() && plain.matches('"').count() % 2 == 0;
        let (cell, after) = match closed {
            Some(Some(quoted)) => quoted,
            Some(None) if !is_remark() => return Err(unclosed(content)),
            _ => (
                plain.trim_end_matches(is_padding).into(),
                &content[plain.len()..],
            ),
        };
        cells.push(cell);
        rest = after.get(1..).unwrap_or_default();
        if after.bytes().next() != Some(delimiter) {
            return Ok(text.len() - after.strip_prefix("\r\n").unwrap_or(rest).len());
        }
    }
}

fn up_to_closing_quote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let first = text.find('"')?;
    let mut end = first;
    while text[end..].starts_with("\"\"") {
        end += 2 + text[end + 2..].find('"')?;
    }
    let cell = match end == first {
        true => text[..end].into(),
        false => text[..end].replace("\"\"", "\"").into(),
    };
    Some((cell, &text[end + 1..]))
}

fn unclosed(rest: &str) -> Diagnostic {
    let cell = quote(rest.split(['\n', '\r']).next().unwrap_or_default());
    Diagnostic::new(format!(
        "the quote that opens {cell} is not closed at the end of a cell"
    ))
    .help(r#"inside quotes, write `""` for a quote"#)
}
