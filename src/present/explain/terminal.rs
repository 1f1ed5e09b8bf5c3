//! The explanation as text with ANSI styles.

use unicode_width::UnicodeWidthStr;

use super::document::{Block, Column, Document, Headline, Stage, Table};
use crate::present::report::style::{BAD, DOUBTFUL, FAINT, GOOD, STRONG, class, paint};
use crate::present::report::{self, Align, Cell, printable};

const WIDTH: usize = 100;

pub fn text(document: &Document) -> String {
    let mut parts = Vec::new();
    for (index, (stage, blocks)) in document.sections.iter().enumerate() {
        let mut heading = paint(STRONG, format!("{}. {}", index + 1, stage.title()));
        if *stage == Stage::Verdict {
            heading = format!("{heading}: {}", headline(&document.headline));
        }
        parts.push(heading + "\n");
        add(&mut parts, blocks);
    }
    parts.join("\n")
}

fn headline(headline: &Headline) -> String {
    let style = match headline {
        Headline::Sat => GOOD,
        Headline::Unsat => BAD,
        Headline::Unknown(_) => DOUBTFUL,
    };
    paint(style, headline)
}

fn add(parts: &mut Vec<String>, blocks: &[Block]) {
    for block in blocks {
        match block {
            Block::Paragraph(text) => parts.push(wrapped(text) + "\n"),
            Block::Gap(text) => parts.push(paint(DOUBTFUL, wrapped(text)) + "\n"),
            Block::Code(line) => parts.push(format!("  {}\n", printable(line))),
            Block::Table(table) => parts.push(aligned(table, |_, _, cell| cell)),
            Block::Automaton { text, .. } => add(parts, text),
            Block::Lanes(lanes) => parts.push(lanes.to_string()),
            Block::Run(run) => {
                parts.push(aligned(&run.table(), |row, heading, cell| match heading {
                    "value" => cell.styled(class(run.positions[row].class)),
                    _ => cell,
                }))
            }
        }
    }
}

/// Lines break between words, but not inside code.
fn wrapped(text: &str) -> String {
    let text = printable(text);
    let mut in_code = false;
    let words = text.split(|character| {
        in_code ^= character == '`';
        character == ' ' && !in_code
    });
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// `style` is told the index of a cell's row and the heading of its column.
fn aligned(table: &Table, style: impl Fn(usize, &str, Cell<'static>) -> Cell<'static>) -> String {
    let align = |&(heading, column): &(&'static str, Column)| match column {
        Column::Number => (heading, Align::Right),
        _ => (heading, Align::Left),
    };
    let mut lines = report::Table::new(&Vec::from_iter(table.columns.iter().map(align)));
    for (index, row) in table.rows.iter().enumerate() {
        let cells = row.cells.iter().zip(&table.columns);
        let cells = cells.map(|(text, (heading, _))| style(index, heading, Cell::new(text)));
        lines.push(cells.collect::<Vec<_>>());
    }
    let left_out = table.left_out.as_ref();
    let footer = left_out.map(|text| format!("  {}\n", paint(FAINT, format!("… {text}"))));
    lines.render() + &footer.unwrap_or_default()
}
