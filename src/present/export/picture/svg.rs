//! A picture as one SVG element that needs no other file, and has no ids to clash inside a page.
//!
//! A page can find its parts: a state is a group with `data-state`, and the transitions between two
//! states are one with `data-from` and `data-to`, all with the states' numbers. Both take their
//! colour from the CSS property `color`.

use std::fmt::Write;

use super::Picture;
use super::canvas::{Canvas, Text};
use super::diagram::draw;
use super::placement::Point;

/// The layout cannot be interrupted, so these keep it short.
const MOST_STATES: usize = 40;
const MOST_EDGES: usize = 100;
const MOST_CAPTION_LINES: usize = 30;
const MARGIN: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the automaton is too large to draw: it has {states} states and {edges} arrows, and the limits are {MOST_STATES} and {MOST_EDGES}"
)]
pub struct TooLargeToDraw {
    pub states: usize,
    pub edges: usize,
}

impl Picture {
    /// Long labels and long lists are cut short.
    pub fn to_svg(&self) -> Result<String, TooLargeToDraw> {
        let mut blocks = Vec::new();
        for panel in &self.panels {
            let (states, edges) = (panel.graph.states.len(), panel.graph.edges().count());
            if states > MOST_STATES || edges > MOST_EDGES {
                return Err(TooLargeToDraw { states, edges });
            }
            blocks.extend(panel.title.map(|title| paragraph(&Text::line(title))));
            blocks.push(draw(&panel.graph));
        }
        if !self.caption.is_empty() {
            let lines = self.caption.iter().map(String::as_str);
            blocks.push(paragraph(&Text::new(lines, MOST_CAPTION_LINES)));
        }
        let (mut body, mut width, mut height) = (String::new(), 0.0_f64, MARGIN);
        for Canvas {
            elements,
            bounds: [low, high],
        } in blocks
        {
            let (right, down) = (MARGIN - low.x, height - low.y);
            let _ = writeln!(
                body,
                "<g transform=\"translate({right:.1} {down:.1})\">\n{elements}</g>"
            );
            width = width.max(high.x - low.x + 2.0 * MARGIN);
            height += high.y - low.y + MARGIN;
        }
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" font-family=\"monospace\" font-size=\"13\" \
             color=\"#1f2328\" fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.2\">\n\
             <title>A {}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\" stroke=\"none\"/>\n{body}</svg>\n",
            self.kind
        ))
    }
}

fn paragraph(text: &Text) -> Canvas {
    let mut canvas = Canvas::new();
    canvas.text(Point::zero(), text, false);
    canvas
}
