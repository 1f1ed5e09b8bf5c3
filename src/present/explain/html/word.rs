//! A model as a row of positions, with an arc from each to the next of its class, and its run below.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::{escaped, picture, table, tie_attributes};
use crate::present::explain::document::{Position, Run, Tie};

/// Of the monospace font in the table, rounded up.
const CHARACTER_WIDTH: usize = 8;
const PADDING: usize = 16;
const NARROWEST_COLUMN: usize = 44;
const WIDEST_COLUMN: usize = 160;
const LOWEST_ARC: f64 = 10.0;
const HIGHEST_ARC: f64 = 110.0;
const DOT_RADIUS: f64 = 5.0;
/// As many as page.css has.
pub const COLOURS: usize = 8;
/// Anything wider is printed as a table with a row for each position.
const WIDEST_ON_PAPER: usize = 680;

const CONTROLS: &str = r#"<div class="controls needs-script" hidden>
<button type="button" data-move="first" title="Home">Start</button>
<button type="button" data-move="back" title="Left arrow">← Back</button>
<button type="button" data-move="next" title="Right arrow">Next →</button>
<button type="button" data-move="last" title="End">End</button>
<span class="hint">or the arrow keys</span>
</div>
<p class="status needs-script" role="status" hidden></p>
"#;

pub fn run(run: &Run) -> String {
    let names = run.bits.iter().map(|(name, _)| name.as_str());
    let heading_width = width_for(names.chain(["new state"]).map(str::width));
    let width = width_for(run.positions.iter().map(widest_text));
    let count = run.positions.len() + usize::from(run.goes_on);
    let total = heading_width + count * width;
    let is_wide = total > WIDEST_ON_PAPER;
    let mut html = format!(
        "<div class=\"run\" tabindex=\"0\" aria-label=\"The model and its run\">\n{CONTROLS}\
         <div class=\"word scroll{}\" style=\"scroll-padding-left:{heading_width}px\">\
         <table style=\"width:{total}px\">\n<colgroup><col style=\"width:{heading_width}px\">\
         <col span=\"{count}\" style=\"width:{width}px\"></colgroup>\n\
         <tr><th></th><td class=\"arcs\" colspan=\"{count}\">{}</td></tr>\n{}</table></div>\n",
        if is_wide { " screen-only" } else { "" },
        arcs(run, width as f64, count),
        rows(run),
    );
    if is_wide {
        let _ = writeln!(
            html,
            "<div class=\"print-only\">{}</div>",
            table(&run.table())
        );
    }
    if let Some(svg) = &run.svg {
        let _ = writeln!(
            html,
            "<div class=\"needs-script screen-only\" hidden>{}</div>",
            picture(svg)
        );
    }
    html + "</div>\n"
}

fn width_for(characters: impl Iterator<Item = usize>) -> usize {
    let needed = PADDING + CHARACTER_WIDTH * characters.max().unwrap_or(0);
    needed.clamp(NARROWEST_COLUMN, WIDEST_COLUMN)
}

fn widest_text(position: &Position) -> usize {
    let transition = position.transition.iter();
    let of_run = transition.flat_map(|t| [t.states[1].1.width(), t.output.width()]);
    let own = [position.letter.width(), position.value.to_string().len()];
    of_run.chain(own).max().unwrap_or(0)
}

fn class_attributes(position: &Position) -> String {
    let (class, colour) = (position.class, position.class % COLOURS);
    format!(" data-class=\"{class}\" data-colour=\"{colour}\"")
}

/// An arc that leaves the picture leads to a position that is not shown.
fn arcs(run: &Run, width: f64, columns: usize) -> String {
    let (positions, right) = (&run.positions, width * columns as f64);
    let centre = |index: usize| width * (index as f64 + 0.5);
    let rise = |span: f64| (LOWEST_ARC + 3.2 * span.sqrt()).min(HIGHEST_ARC);
    let (mut shapes, mut highest) = (String::new(), 0.0_f64);
    for (index, position) in positions.iter().enumerate() {
        let (x, class) = (centre(index), class_attributes(position));
        let next = (index + 1..positions.len()).find(|&i| positions[i].class == position.class);
        if position.recurs {
            let (end, kind) = next.map_or((right, "open"), |next| (centre(next), "closed"));
            let (radius, rise) = match next {
                Some(_) => ((end - x) / 2.0, rise(end - x)),
                None => (end - x, rise(2.0 * (end - x))),
            };
            let end_height = if next.is_some() { 0.0 } else { -rise };
            highest = highest.max(rise);
            let _ = write!(
                shapes,
                "<path class=\"{kind}\"{class} d=\"M{x:.1} 0A{radius:.1} {rise:.1} 0 0 1 {end:.1} {end_height:.1}\"/>"
            );
        }
        let _ = write!(shapes, "<circle{class} cx=\"{x:.1}\" r=\"{DOT_RADIUS}\"/>");
    }
    let top = highest.max(DOT_RADIUS) + 3.0;
    let height = top + DOT_RADIUS + 3.0;
    format!(
        "<svg role=\"img\" aria-label=\"Arcs join the positions of each class\" width=\"{right}\" \
         height=\"{height:.0}\" viewBox=\"0 -{top:.0} {right} {height:.0}\">{shapes}</svg>"
    )
}

fn rows(run: &Run) -> String {
    let line = |heading: &str, tie: Tie, cell: &dyn Fn(usize, &Position) -> (String, String)| {
        let (tie, heading) = (tie_attributes(&tie), escaped(heading));
        let mut html = format!("<tr{tie}><th scope=\"row\">{heading}</th>");
        for (index, position) in run.positions.iter().enumerate() {
            let (attributes, text) = cell(index, position);
            let class = position.round.map_or("", |_| " class=\"round\"");
            let text = escaped(&text);
            let _ = write!(
                html,
                "<td data-position=\"{index}\"{class}{attributes}>{text}</td>"
            );
        }
        html + if run.goes_on {
            "<td>…</td></tr>\n"
        } else {
            "</tr>\n"
        }
    };
    let plain = |heading: &str, text: &dyn Fn(&Position) -> Option<String>| {
        let is_used = run.positions.iter().any(|p| text(p).is_some());
        let cell = |_, position: &Position| (String::new(), text(position).unwrap_or_default());
        String::from_iter(is_used.then(|| line(heading, Tie::None, &cell)))
    };
    let mut html = plain("letter", &|p| Some(p.letter.clone()));
    html += &line("value", Tie::None, &|_, p| {
        (class_attributes(p), p.value.to_string())
    });
    html += &line("position", Tie::None, &|index, position| {
        (
            step_attributes(run, index, position),
            (index + 1).to_string(),
        )
    });
    html += &plain("round", &|p| p.round.map(|round| round.to_string()));
    html += &plain("new state", &|p| {
        Some(p.transition.as_ref()?.states[1].1.clone())
    });
    html += &plain("output", &|p| {
        Some(p.transition.as_ref()?.output.clone()).filter(|output| !output.is_empty())
    });
    for (bit, (name, readers)) in run.bits.iter().enumerate() {
        html += &line(name, Tie::Shared(readers.clone()), &|_, position| {
            let mark = if position.bits[bit] { "●" } else { "·" };
            (String::new(), mark.to_owned())
        });
    }
    html
}

/// What the script needs to show this step.
fn step_attributes(run: &Run, index: usize, position: &Position) -> String {
    let mut says = format!(
        "Position {}: {} with value {}.",
        index + 1,
        position.letter,
        position.value
    );
    let mut attributes = format!(" data-step-class=\"{}\"", position.class);
    if let Some(transition) = &position.transition {
        let [(from, before), (to, after)] = &transition.states;
        let profile = match transition.same {
            true => "The next value is the same.",
            false if index + 1 == run.positions.len() && !run.goes_on => "The word ends.",
            false => "The next value differs.",
        };
        let _ = write!(says, " {profile} The run goes from {before} to {after}");
        says += &match &transition.output[..] {
            "" => ".".to_owned(),
            output => format!(" and writes {output}."),
        };
        let _ = write!(
            attributes,
            " data-step-from=\"{from}\" data-step-to=\"{to}\""
        );
    }
    format!("{attributes} data-says=\"{}\"", escaped(&says))
}
