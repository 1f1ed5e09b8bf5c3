//! Shows places in source text.

use std::fmt::Write;
use std::ops::Range;

use ariadne::{Cache, Color, Config, Label, Report, ReportKind};

use super::diagnostic::Diagnostic;
use crate::model::logic::{Source, Span};

/// Longer lines, as programs write them, are not drawn.
const WIDEST_LINE: usize = 300;
/// Drawing copies a text and indexes its lines, which is too much for one row of a long log.
const LARGEST_DRAWN_FOR_ERRORS: usize = 8 << 20;
const MOST_LINES_OF_A_STATEMENT: usize = 20;

/// The line and the column, in characters, where a span starts. Both count from 1.
pub fn line_column(sources: &[Source], span: Span) -> (usize, usize) {
    let text = &sources[span.source.0 as usize].text;
    let before = &text[..text.floor_char_boundary(span.start as usize)];
    let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    (breaks + 1, line.chars().count() + 1)
}

/// `file:line:column`, or the main file's name.
pub fn place(sources: &[Source], span: Option<Span>) -> String {
    let Some(span) = span else {
        return sources.first().map(shown_name).unwrap_or_default();
    };
    let (line, column) = line_column(sources, span);
    format!(
        "{}:{line}:{column}",
        shown_name(&sources[span.source.0 as usize])
    )
}

/// A file's name is its author's text too, and must not steer a terminal.
fn shown_name(source: &Source) -> String {
    printable(&source.name).replace(['\n', '\r'], " ")
}

/// Draws whole statements, in colour and without a heading. Only one that shares a line with
/// other code is underlined.
pub fn render_marked(sources: &[Source], statements: &[Span]) -> String {
    let mut note = Diagnostic::new("");
    let is_drawable = statements.iter().all(|&span| is_narrow(sources, span));
    for &span in statements {
        let text = &sources[span.source.0 as usize].text;
        if !is_drawable {
            note = note.label(span, "");
        } else if !has_its_own_lines(text, span) {
            note = note.label(span, "this one");
        } else {
            let lines = lines_of(text, span).take(MOST_LINES_OF_A_STATEMENT);
            note.labels.extend(lines.map(|line| (line, String::new())));
        }
    }
    let rendered = render(sources, &[note], "", Color::Yellow, true);
    let body = rendered.split_once('\n').map(|(_heading, body)| body);
    body.unwrap_or_default().to_owned()
}

fn has_its_own_lines(text: &str, span: Span) -> bool {
    let before = text[..span.start as usize].rsplit(['\n', '\r']).next();
    // The span of a listed word leaves out its keyword.
    let before = before.filter(|before| !matches!(before.trim(), "accept" | "reject"));
    let after = text[span.end as usize..].split(['\n', '\r', '#']).next();
    let mut around = before.into_iter().chain(after).flat_map(str::chars);
    around.all(|character| character == ';' || character.is_whitespace())
}

/// The part of the span on each line that is not blank.
fn lines_of(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut next = span.start;
    let lines = text[span.start as usize..span.end as usize].split_inclusive(['\n', '\r']);
    lines.filter_map(move |line| {
        let (start, end) = (next, next + line.trim_end().len() as u32);
        next += line.len() as u32;
        (start < end).then_some(Span { start, end, ..span })
    })
}

/// Draws one place, in colour.
pub fn render_warning(sources: &[Source], span: Span, message: &str, label: &str) -> String {
    let warning = Diagnostic::new(message).label(span, label);
    render(sources, &[warning], "warning", Color::Yellow, true)
}

pub fn render_errors(sources: &[Source], errors: &[Diagnostic], colour: bool) -> String {
    render(sources, errors, "error", Color::Red, colour)
}

fn render(
    sources: &[Source],
    notes: &[Diagnostic],
    kind: &str,
    tint: Color,
    colour: bool,
) -> String {
    let fits = |span: Span| {
        let size = sources[span.source.0 as usize].text.len();
        is_narrow(sources, span) && (kind.is_empty() || size <= LARGEST_DRAWN_FOR_ERRORS)
    };
    let is_drawable = |note: &Diagnostic| {
        note.span().is_some() && note.labels.iter().all(|(span, _)| fits(*span))
    };
    let needed = if notes.iter().any(is_drawable) {
        sources
    } else {
        &[]
    };
    let mut cache = ariadne::sources(needed.iter().map(|s| (shown_name(s), printable(&s.text))));
    let config = Config::default().with_color(colour);
    let mut rendered = String::new();
    for note in notes {
        let Some(span) = note.span().filter(|_| is_drawable(note)) else {
            rendered += &without_drawing(sources, note, kind);
            continue;
        };
        let mut locate = |span| in_characters(&mut cache, sources, span);
        let mut report = Report::build(ReportKind::Custom(kind, tint), locate(span))
            .with_config(config)
            .with_message(&note.message);
        let mut labels: Vec<_> = note.labels.iter().collect();
        labels.sort_by_key(|(span, _)| *span);
        for (span, text) in labels {
            let label = Label::new(locate(*span)).with_color(tint);
            report.add_label(match text.is_empty() {
                true => label,
                false => label.with_message(text),
            });
        }
        if let Some(help) = &note.help {
            report.set_help(help);
        }
        let mut bytes = Vec::new();
        let written = report.finish().write(&mut cache, &mut bytes);
        written.expect("writing to memory succeeds");
        let mut text = String::from_utf8_lossy(&bytes).into_owned();
        if !colour {
            // ariadne colours a custom heading whatever the configuration says.
            text = anstream::adapter::strip_str(&text).to_string();
        }
        for line in text.lines() {
            let _ = writeln!(rendered, "{}", line.trim_end());
        }
    }
    rendered
}

/// ariadne is given characters, since it misreads bytes in any file of a report but the first.
fn in_characters(
    cache: &mut impl Cache<String>,
    sources: &[Source],
    span: Span,
) -> (String, Range<usize>) {
    let name = shown_name(&sources[span.source.0 as usize]);
    let source = cache.fetch(&name).ok();
    let count = |byte: u32| {
        let (line, _, column) = source?.get_byte_line(byte as usize)?;
        let before = source?.text().get(byte as usize - column..byte as usize)?;
        Some(line.offset() + before.chars().count())
    };
    let start = count(span.start).unwrap_or_default();
    let range = start..count(span.end).unwrap_or(start);
    (name, range)
}

fn is_narrow(sources: &[Source], span: Span) -> bool {
    let text = sources[span.source.0 as usize].text.as_bytes();
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let fits = |at: u32| {
        let (before, after) = text.split_at((at as usize).min(text.len()));
        let left = before
            .iter()
            .rev()
            .take(WIDEST_LINE)
            .take_while(|b| !is_break(b));
        let right = after.iter().take(WIDEST_LINE).take_while(|b| !is_break(b));
        left.count() + right.count() < WIDEST_LINE
    };
    !text.is_empty() && fits(span.start) && fits(span.end)
}

fn without_drawing(sources: &[Source], note: &Diagnostic, kind: &str) -> String {
    let mut text = match note.span() {
        Some(_) => format!("{kind}: {}\n", note.message),
        None => format!("{kind}: {}: {}\n", place(sources, None), note.message),
    };
    for (span, label) in &note.labels {
        let source = &sources[span.source.0 as usize].text;
        let marked = source.get(span.start as usize..span.end as usize);
        let marked = super::names::quote(marked.unwrap_or_default());
        let line = format!("  {}: {marked}: {label}", place(sources, Some(*span)));
        let _ = writeln!(text, "{}", line.trim_end_matches([':', ' ']));
    }
    if let Some(help) = &note.help {
        let _ = writeln!(text, "  help: {help}");
    }
    text
}

/// Blanks what would steer a terminal or count as an extra line, and keeps every byte offset.
fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let steers = character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
        shown.push(match character.len_utf8() {
            _ if !steers || matches!(character, '\n' | '\r' | '\t') => character,
            1 => ' ',
            2 => '\u{a0}',
            _ => '\u{2002}',
        });
    }
    shown
}
