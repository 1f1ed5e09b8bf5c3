//! SVG elements, with the box that holds them all. Text is escaped here and nowhere else.

use crate::present::report::markup;
use std::fmt::Write;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::placement::Point;

pub const LINE_HEIGHT: f64 = 16.0;
/// Of a monospace font at 13 pixels.
const CHARACTER_WIDTH: f64 = 7.9;
const MOST_COLUMNS: usize = 72;
const ARROW_LENGTH: f64 = 9.0;

/// Lines of text, cut to a size that a picture can hold.
pub struct Text(Vec<String>);

impl Text {
    pub fn new<'a>(lines: impl ExactSizeIterator<Item = &'a str>, most_lines: usize) -> Self {
        let count = lines.len();
        let shown = if count > most_lines {
            most_lines - 1
        } else {
            count
        };
        let rest = (shown < count).then(|| format!("… {} more", count - shown));
        Self(lines.take(shown).map(shortened).chain(rest).collect())
    }

    pub fn line(line: &str) -> Self {
        Self(vec![shortened(line)])
    }

    pub fn size(&self) -> Point {
        let columns = self.0.iter().map(|line| line.width()).max().unwrap_or(0);
        Point::new(
            columns as f64 * CHARACTER_WIDTH,
            self.0.len() as f64 * LINE_HEIGHT,
        )
    }
}

fn shortened(line: &str) -> String {
    if line.width() <= MOST_COLUMNS {
        return line.to_owned();
    }
    let mut columns = 0;
    let fits = |c: &char| {
        columns += c.width().unwrap_or(0);
        columns < MOST_COLUMNS
    };
    line.chars().take_while(fits).chain(['…']).collect()
}

pub struct Canvas {
    pub elements: String,
    /// The top left and the bottom right corner.
    pub bounds: [Point; 2],
}

impl Canvas {
    pub fn new() -> Self {
        Self {
            elements: String::new(),
            bounds: [Point::splat(f64::MAX), Point::splat(f64::MIN)],
        }
    }

    fn cover(&mut self, centre: Point, reach: Point) {
        let [low, high] = &mut self.bounds;
        *low = Point::new(low.x.min(centre.x - reach.x), low.y.min(centre.y - reach.y));
        *high = Point::new(
            high.x.max(centre.x + reach.x),
            high.y.max(centre.y + reach.y),
        );
    }

    /// `attributes` are ours, never a user's text.
    pub fn group(&mut self, attributes: &str, draw: impl FnOnce(&mut Self)) {
        let _ = write!(self.elements, r#"<g {attributes} stroke="currentColor">"#);
        draw(self);
        self.elements += "</g>\n";
    }

    pub fn ellipse(&mut self, centre: Point, radii: Point) {
        self.cover(centre, radii);
        let _ = write!(
            self.elements,
            r#"<ellipse cx="{:.1}" cy="{:.1}" rx="{:.1}" ry="{:.1}"/>"#,
            centre.x, centre.y, radii.x, radii.y
        );
    }

    /// `centre` is that of the whole block, whose lines are centred or else flush left.
    pub fn text(&mut self, centre: Point, text: &Text, centred: bool) {
        let half = text.size().scale(0.5);
        self.cover(centre, half);
        let (x, anchor) = if centred {
            (centre.x, "middle")
        } else {
            (centre.x - half.x, "start")
        };
        for (row, line) in text.0.iter().enumerate() {
            let baseline = centre.y - half.y + (row as f64 + 0.77) * LINE_HEIGHT;
            let _ = write!(
                self.elements,
                r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}" fill="currentColor" stroke="none">{}</text>"#,
                markup(line)
            );
        }
    }

    /// Cubic curves from `start`, each given by two controls and its end, with a head on the last.
    pub fn arrow(&mut self, start: Point, curves: &[[Point; 3]]) {
        let Some(&[_, control, tip]) = curves.last() else {
            return;
        };
        self.cover(start, Point::zero());
        let _ = write!(self.elements, r#"<path d="M{}"#, pair(start));
        for &curve in curves {
            self.cover(curve[2], Point::splat(ARROW_LENGTH));
            let _ = write!(self.elements, " C{}", curve.map(pair).join(" "));
        }
        let back = control
            .sub(tip)
            .scale(ARROW_LENGTH / control.distance_to(tip).max(0.01));
        let across = Point::new(-back.y, back.x).scale(0.38);
        let corners = [tip, tip.add(back).add(across), tip.add(back).sub(across)];
        let _ = write!(
            self.elements,
            r#""/><polygon points="{}" fill="currentColor" stroke="none"/>"#,
            corners.map(pair).join(" ")
        );
    }
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}
