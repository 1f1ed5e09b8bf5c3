//! Places boxes in layers from left to right, by `layout-rs`, which sees sizes only and no text.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
pub use layout::core::geometry::Point;
use layout::core::geometry::Position;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

const GAP: Point = Point { x: 34.0, y: 14.0 };

pub struct Placement {
    /// By box.
    pub centres: Vec<Point>,
    /// By link, the points that it must pass between its ends.
    pub bends: Vec<Vec<Point>>,
}

/// The links must form no cycle. Each then runs to the right.
pub fn place(sizes: &[Point], links: &[(usize, usize)]) -> Placement {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut handles = Vec::new();
    for &size in sizes {
        let shape = ShapeKind::new_box("");
        let mut element =
            Element::create(shape, StyleAttr::simple(), Orientation::TopToBottom, size);
        element.pos = Position::new(Point::zero(), size, Point::zero(), GAP);
        handles.push(graph.add_node(element));
    }
    for &(from, to) in links {
        graph.add_edge(Arrow::simple(""), handles[from], handles[to]);
    }
    let mut bends = Bends(Vec::new());
    graph.do_it(false, false, false, &mut bends);
    Placement {
        centres: handles
            .iter()
            .map(|&handle| graph.pos(handle).center())
            .collect(),
        bends: bends.0,
    }
}

/// A canvas that only notes where arrows bend.
struct Bends(Vec<Vec<Point>>);

impl RenderBackend for Bends {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let inner = &path[1..path.len() - 1];
        self.0
            .push(inner.iter().map(|&(_control, point)| point).collect());
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
