//! The state diagram of one automaton.
//!
//! Each label gets a box of its own between its two states, and its arrow runs under it. A loop and
//! its label are part of their state's box.

use indexmap::IndexSet;

use super::canvas::{Canvas, Text};
use super::placement::{Point, place};
use crate::model::automata::{Nfa, StateId, Transition};

const RADIUS: f64 = 19.0;
const RING_GAP: f64 = 3.5;
const LOOP_HEIGHT: f64 = 30.0;
/// A slope, below that of a loop's ends.
const STEEPEST_PORT: f64 = 1.2;
const ENTRY_LENGTH: f64 = 26.0;
const LABEL_GAP: f64 = 3.0;
const MOST_LABEL_LINES: usize = 8;

struct State {
    name: Text,
    radii: Point,
    loop_label: Option<Text>,
    centre: Point,
}

impl State {
    fn new(graph: &Nfa<String>, state: StateId) -> Self {
        let name = Text::line(graph.name(state));
        let mut edges = graph.leaving(state).chunk_by(|a, b| a.to == b.to);
        Self {
            radii: Point::new(RADIUS.max(name.size().x / 2.0 + 10.0), RADIUS),
            name,
            loop_label: edges.find(|edge| edge[0].to == state).map(label),
            centre: Point::zero(),
        }
    }

    /// The size of a box with the state at its centre.
    fn size(&self) -> Point {
        let above = self
            .loop_label
            .as_ref()
            .map(|text| text.size().add(Point::new(0.0, LOOP_HEIGHT)));
        let above = above.unwrap_or(Point::zero());
        Point::new(above.x.max(2.0 * self.radii.x), 2.0 * (RADIUS + above.y))
    }

    /// The point of the outline in this direction, and a control point `reach` further out.
    fn port(&self, direction: Point, reach: f64) -> [Point; 2] {
        let stretch = (direction.x / self.radii.x).hypot(direction.y / self.radii.y);
        let port = self.centre.add(direction.scale(1.0 / stretch));
        [port, port.add(direction.scale(reach / direction.length()))]
    }

    /// Where an arrow to or from `far` meets the state. It keeps clear of the loop.
    fn port_facing(&self, far: Point) -> [Point; 2] {
        let mut direction = far.sub(self.centre);
        let reach = (direction.x.abs() - self.radii.x).max(8.0) / 2.0;
        if self.loop_label.is_none() || direction.y >= 0.0 {
            return self.port(direction, reach);
        }
        // Steeper arrows still get higher ports, so that no two meet.
        let slope = STEEPEST_PORT * (direction.y / direction.x.abs() / STEEPEST_PORT).tanh();
        let [port, _] = self.port(Point::new(direction.x.signum(), slope), 0.0);
        direction.y = direction.y.max(-(RADIUS + LOOP_HEIGHT / 3.0));
        let [level_port, control] = self.port(direction, reach * 1.6);
        [port, port.add(control.sub(level_port))]
    }

    fn draw(&self, canvas: &mut Canvas, number: usize, accepting: bool) {
        canvas.group(
            &format!(r#"class="state" data-state="{number}""#),
            |canvas| {
                canvas.ellipse(self.centre, self.radii);
                if accepting {
                    canvas.ellipse(self.centre, self.radii.sub(Point::splat(RING_GAP)));
                }
                canvas.text(self.centre, &self.name, true);
            },
        );
        if let Some(text) = &self.loop_label {
            canvas.group(&edge_attributes(number, number), |canvas| {
                let [[start, out], [end, back]] =
                    [-0.45, 0.45].map(|x| self.port(Point::new(x, -1.0), 1.35 * LOOP_HEIGHT));
                canvas.arrow(start, &[[out, back, end]]);
                let lift = RADIUS + LOOP_HEIGHT + text.size().y / 2.0;
                canvas.text(self.centre.sub(Point::new(0.0, lift)), text, true);
            });
        }
    }
}

fn label(edge: &[Transition<String>]) -> Text {
    Text::new(edge.iter().map(|t| t.label.as_str()), MOST_LABEL_LINES)
}

fn edge_attributes(from: usize, to: usize) -> String {
    format!(r#"class="edge" data-from="{from}" data-to="{to}""#)
}

/// The states by their distance from the initial one. Arrows that go on in this order run right.
fn reading_order(graph: &Nfa<String>) -> IndexSet<StateId> {
    let mut order = IndexSet::from([graph.initial]);
    let mut done = 0;
    while let Some(&state) = order.get_index(done) {
        order.extend(graph.leaving(state).iter().map(|t| t.to));
        done += 1;
    }
    order.extend(graph.state_ids());
    order
}

pub fn draw(graph: &Nfa<String>) -> Canvas {
    let mut states: Vec<_> = graph
        .state_ids()
        .map(|state| State::new(graph, state))
        .collect();
    let edges: Vec<_> = graph
        .edges()
        .filter(|edge| edge[0].from != edge[0].to)
        .collect();
    let order = reading_order(graph);
    let runs_right =
        |t: &Transition<String>| order.get_index_of(&t.from) < order.get_index_of(&t.to);
    let mut sizes: Vec<_> = states.iter().map(State::size).collect();
    let mut links = Vec::new();
    for edge in &edges {
        let (from, to) = (edge[0].from.index(), edge[0].to.index());
        let (left, right) = if runs_right(&edge[0]) {
            (from, to)
        } else {
            (to, from)
        };
        links.extend([(left, sizes.len()), (sizes.len(), right)]);
        let text = label(edge).size();
        sizes.push(Point::new(text.x, 2.0 * (text.y + LABEL_GAP)));
    }
    let placement = place(&sizes, &links);
    for (state, &centre) in states.iter_mut().zip(&placement.centres) {
        state.centre = centre;
    }

    let mut canvas = Canvas::new();
    for (index, edge) in edges.iter().enumerate() {
        let (text, centre) = (label(edge), placement.centres[states.len() + index]);
        let half = text.size().scale(0.5);
        let under_label = [-half.x, half.x].map(|x| centre.add(Point::new(x, 0.0)));
        let [before, after] = [0, 1].map(|part| &placement.bends[2 * index + part][..]);
        let mut route = [before, &under_label, after].concat();
        if !runs_right(&edge[0]) {
            route.reverse();
        }
        let (from, to) = (edge[0].from.index(), edge[0].to.index());
        canvas.group(&edge_attributes(from, to), |canvas| {
            arrow(canvas, &states[from], &route, &states[to]);
            canvas.text(centre.sub(Point::new(0.0, half.y + LABEL_GAP)), &text, true);
        });
    }
    for (number, state) in states.iter().enumerate() {
        state.draw(&mut canvas, number, graph.accepting[number]);
    }
    let [entry, outside] = states[graph.initial.index()].port(Point::new(-1.0, 0.0), ENTRY_LENGTH);
    canvas.arrow(outside, &[[outside, outside, entry]]);
    canvas
}

/// A smooth arrow that is level at each point of its route.
fn arrow(canvas: &mut Canvas, from: &State, route: &[Point], to: &State) {
    let [start, out] = from.port_facing(route[0]);
    let [end, back] = to.port_facing(route[route.len() - 1]);
    let points = [&[start], route, &[end]].concat();
    let level = |ends: &[Point]| {
        let middle = (ends[0].x + ends[1].x) / 2.0;
        [
            Point::new(middle, ends[0].y),
            Point::new(middle, ends[1].y),
            ends[1],
        ]
    };
    let mut curves: Vec<_> = points.windows(2).map(level).collect();
    curves[0][0] = out;
    curves[route.len()][1] = back;
    canvas.arrow(start, &curves);
}
