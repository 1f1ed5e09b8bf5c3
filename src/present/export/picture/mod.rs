//! Pictures of automata, as DOT and as SVG. Labels are those of the file format.

mod canvas;
mod diagram;
mod dot;
mod placement;
mod svg;

use crate::model::automata::{Machine, Nfa};
use crate::syntax::automaton::{class_graph, constraint_lines, main_graph};

/// What there is to draw of a machine.
pub struct Picture {
    kind: &'static str,
    panels: Vec<Panel>,
    /// Lines of text under the panels.
    caption: Vec<String>,
}

struct Panel {
    /// Only where there are several panels.
    title: Option<&'static str>,
    graph: Nfa<String>,
}

impl Picture {
    pub fn of(machine: &Machine) -> Self {
        let class = class_graph(machine).map(|graph| Panel {
            title: Some("class automaton"),
            graph,
        });
        let main = Panel {
            title: class.is_some().then_some("transducer"),
            graph: main_graph(machine),
        };
        Self {
            kind: machine.kind(),
            panels: [main].into_iter().chain(class).collect(),
            caption: constraint_lines(machine),
        }
    }

    /// `kind` follows "a".
    pub fn of_graph(kind: &'static str, graph: Nfa<String>) -> Self {
        Self {
            kind,
            panels: vec![Panel { title: None, graph }],
            caption: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests;
