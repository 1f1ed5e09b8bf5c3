//! The cactus plot: how many files each solver answers within a time.

use std::time::Duration;

use crate::report::Row;

const COLOURS: [&str; 5] = ["#0b62a4", "#c4490f", "#1a7f4b", "#8a3ab9", "#6b5b00"];
const LEFT: f64 = 64.0;
const RIGHT: f64 = 600.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 320.0;

fn label(x: f64, y: f64, anchor: &str, colour: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#)
}

pub fn plot(solvers: &[&str], rows: &[Row], timeout: Duration) -> String {
    let decades = (timeout.as_secs_f64() * 1e3).log10().ceil();
    let x = |files: usize| LEFT + (RIGHT - LEFT) * files as f64 / rows.len() as f64;
    let y = |milliseconds: f64| BOTTOM - (BOTTOM - TOP) * milliseconds.max(1.0).log10() / decades;
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 370" font-family="sans-serif" font-size="13">"#.to_owned(),
        r#"<rect width="660" height="370" fill="white"/>"#.to_owned(),
        label((LEFT + RIGHT) / 2.0, BOTTOM + 40.0, "middle", "black", "files solved, each within this time"),
    ];
    for milliseconds in (0..=decades as u32).map(|decade| 10u32.pow(decade)) {
        let (height, text) = match milliseconds {
            ..1000 => (y(milliseconds.into()), format!("{milliseconds} ms")),
            _ => (y(milliseconds.into()), format!("{} s", milliseconds / 1000)),
        };
        parts.push(format!(
            r#"<path d="M{LEFT} {height:.1}H{RIGHT}" stroke="lightgrey"/>"#
        ));
        parts.push(label(LEFT - 8.0, height + 4.0, "end", "black", &text));
    }
    for files in (0..=rows.len()).step_by(10) {
        parts.push(label(
            x(files),
            BOTTOM + 18.0,
            "middle",
            "black",
            &files.to_string(),
        ));
    }
    for (solver, (name, colour)) in solvers.iter().zip(COLOURS).enumerate() {
        let runs = rows.iter().filter_map(|row| row.outcomes[solver].run());
        let mut times: Vec<_> = runs.map(|run| run.time.as_secs_f64() * 1e3).collect();
        times.sort_by(f64::total_cmp);
        let points = (1..)
            .zip(&times)
            .map(|(files, &time)| format!("{:.1},{:.1} ", x(files), y(time)));
        let points = String::from_iter(points);
        parts.push(format!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>"#
        ));
        let end = times
            .last()
            .map(|&time| (x(times.len()) + 6.0, y(time) + 4.0));
        parts.extend(end.map(|(x, y)| label(x, y, "start", colour, name)));
    }
    parts.join("\n") + "\n</svg>\n"
}
