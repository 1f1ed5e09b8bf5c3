//! The explanation as one page that needs no other file.
//!
//! All text passes through [`escaped`]. The script reads only numbers and text from attributes:
//! `data-from-statement` marks what can be pointed at, and `data-statements` what then lights up.

pub mod fragment;
mod lanes;
mod word;

use std::fmt::Write;

use super::document::{Block, Column, Document, Headline, Stage, Table, Tie};
use crate::present::report::markup;
use crate::present::report::printable;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
/// A cell with a longer word may break anywhere.
const LONGEST_UNBROKEN: usize = 20;

pub fn page(document: &Document) -> String {
    let (mut contents, mut sections) = (String::new(), String::new());
    for (index, (stage, blocks)) in document.sections.iter().enumerate() {
        let (id, title) = (anchor(*stage), stage.title());
        let _ = writeln!(contents, "<li><a href=\"#{id}\">{title}</a></li>");
        let (verdict, hint) = match stage {
            Stage::Verdict => (format!(" {}", badge(&document.headline)), ""),
            Stage::Formula => (String::new(), HINT),
            _ => (String::new(), ""),
        };
        let _ = write!(
            sections,
            "<section id=\"{id}\">\n<h2><span class=\"step\">{}</span> {title}{verdict}</h2>\n{}{hint}</section>\n",
            index + 1,
            String::from_iter(blocks.iter().map(block)),
        );
    }
    let (file, verdict) = (escaped(&document.file), badge(&document.headline));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{file}: from formula to verdict</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1><code>{file}</code> {verdict}</h1>
<nav aria-label="Stages"><ol>
{contents}</ol></nav>
</header>
<main>
{sections}</main>
<footer>Written by emso {version}. Theorems are numbered as in Kara, Schwentick and Tan,
<cite>Feasible Automata for Two-Variable Logic with Successor on Data Words</cite>.</footer>
<script type="module">
{SCRIPT}</script>
</body>
</html>
"#,
        version = env!("CARGO_PKG_VERSION"),
    )
}

const HINT: &str = "<p class=\"hint needs-script\" hidden>Point at a statement to light up what \
                    comes from it. Click to keep it lit.</p>\n";

fn anchor(stage: Stage) -> &'static str {
    match stage {
        Stage::Given => "automaton",
        Stage::Formula => "formula",
        Stage::NormalForm => "normal-form",
        Stage::Rules => "rules",
        Stage::Transducer => "transducer",
        Stage::Messages => "messages",
        Stage::Zones => "zones",
        Stage::System => "system",
        Stage::Verdict => "verdict",
    }
}

fn badge(headline: &Headline) -> String {
    let class = match headline {
        Headline::Sat => "sat",
        Headline::Unsat => "unsat",
        Headline::Unknown(_) => "unknown",
    };
    let text = with_code(&headline.to_string());
    format!("<span class=\"badge {class}\">{text}</span>")
}

fn escaped(text: &str) -> String {
    markup(&printable(text))
}

fn with_code(text: &str) -> String {
    let piece = |(index, piece)| match index % 2 {
        0 => escaped(piece),
        _ => format!("<code>{}</code>", escaped(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// Browsers would break a line inside `->` and after `!`.
fn unbroken(text: &str) -> String {
    let word = |word: &str| match word.contains(['-', '!']) && word.len() <= LONGEST_UNBROKEN {
        true => format!("<span class=\"whole\">{}</span>", escaped(word)),
        false => escaped(word),
    };
    Vec::from_iter(text.split(' ').map(word)).join(" ")
}

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(text) => format!("<p>{}</p>\n", with_code(text)),
        Block::Gap(text) => format!("<p class=\"gap\">{}</p>\n", with_code(text)),
        Block::Code(line) => format!("<p class=\"line\"><code>{}</code></p>\n", escaped(line)),
        Block::Table(rows) => table(rows),
        Block::Automaton { svg, text } => format!(
            "{}<details><summary>The automaton as text</summary>\n{}</details>\n",
            picture(svg),
            String::from_iter(text.iter().map(self::block))
        ),
        Block::Lanes(chart) => lanes::chart(chart),
        Block::Run(run) => word::run(run),
    }
}

fn picture(svg: &str) -> String {
    format!("<figure class=\"automaton scroll\">\n{svg}</figure>\n")
}

fn tie_attributes(tie: &Tie) -> String {
    match tie {
        Tie::None => String::new(),
        Tie::From(index) => format!(" data-from-statement=\"{index}\" data-statements=\"{index}\""),
        Tie::Shared(indices) => {
            let indices = Vec::from_iter(indices.iter().map(usize::to_string));
            format!(" data-statements=\"{}\"", indices.join(" "))
        }
    }
}

/// A column without any text is left out.
fn table(table: &Table) -> String {
    let has_text = |&column: &usize| table.rows.iter().any(|row| !row.cells[column].is_empty());
    let columns: Vec<_> = (0..table.columns.len()).filter(has_text).collect();
    let class = |column: usize| match table.columns[column].1 {
        Column::Label => "label",
        Column::Number => "number",
        Column::Code => "code",
        Column::Prose => "prose",
    };
    let mut html = "<div class=\"scroll\"><table>\n<thead><tr>".to_owned();
    for &column in &columns {
        let heading = table.columns[column].0;
        let _ = write!(html, "<th class=\"{}\">{heading}</th>", class(column));
    }
    html += "</tr></thead>\n<tbody>\n";
    for row in &table.rows {
        let _ = write!(html, "<tr{}>", tie_attributes(&row.tie));
        for &column in &columns {
            let text = &row.cells[column];
            let is_long = text.split(' ').any(|word| word.len() > LONGEST_UNBROKEN);
            let (class, long) = (class(column), if is_long { " long" } else { "" });
            let _ = write!(html, "<td class=\"{class}{long}\">{}</td>", unbroken(text));
        }
        html += "</tr>\n";
    }
    html += "</tbody>\n</table></div>\n";
    if let Some(left_out) = &table.left_out {
        let _ = writeln!(html, "<p class=\"hint\">… {}</p>", escaped(left_out));
    }
    html
}
