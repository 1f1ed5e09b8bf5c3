//! A model as a sequence chart.

use std::fmt::Write;

use super::escaped;
use super::word::COLOURS;
use crate::present::report::Lanes;

pub fn chart(chart: &Lanes) -> String {
    let mut html = "<div class=\"lanes scroll\" tabindex=\"0\" role=\"group\" \
        aria-label=\"The model with a lane for each id\"><table>\n<tr><td></td>"
        .to_owned();
    for (lane, id) in chart.lanes.keys().enumerate() {
        let _ = write!(
            html,
            "<th scope=\"col\" data-colour=\"{}\">id {id}</th>",
            lane % COLOURS
        );
    }
    for row in 0..chart.events.len() + usize::from(chart.goes_on) {
        let event = chart.events.get(row);
        let label = match event.map(|event| event.round) {
            Some(Some(round)) => format!("round {round} · {}", row + 1),
            Some(None) => (row + 1).to_string(),
            None => "⋮".to_owned(),
        };
        let _ = write!(html, "</tr>\n<tr><th scope=\"row\">{label}</th>");
        for (lane, life) in chart.lanes.values().enumerate() {
            let class = if life.contains(&row) {
                " class=\"alive\""
            } else {
                ""
            };
            let letter = event.filter(|event| event.lane == lane);
            let letter = letter.map(|event| format!("<span>{}</span>", escaped(&event.letter)));
            let _ = write!(
                html,
                "<td{class} data-colour=\"{}\">{}</td>",
                lane % COLOURS,
                letter.unwrap_or_default()
            );
        }
    }
    html + "</tr>\n</table></div>\n"
}
