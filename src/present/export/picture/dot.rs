//! The input language of Graphviz.

use std::fmt::Write;

use super::{Panel, Picture};

/// Lines as one quoted string, each ended by `line_end`.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>, line_end: &str) -> String {
    let escape = |line: &String| {
        line.replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let lines: Vec<_> = lines.into_iter().map(escape).collect();
    match &lines[..] {
        [only] => format!("\"{only}\""),
        _ => format!("\"{}{line_end}\"", lines.join(line_end)),
    }
}

impl Picture {
    pub fn to_dot(&self) -> String {
        let mut text = format!(
            "digraph \"{}\" {{\n  rankdir=LR;\n  node [shape=circle];\n",
            self.kind
        );
        if !self.caption.is_empty() {
            let _ = writeln!(text, "  label={};", quoted(&self.caption, r"\l"));
        }
        for (index, panel) in self.panels.iter().enumerate() {
            let lines = panel.statements(&format!("n{index}_"));
            let _ = match panel.title {
                None => writeln!(text, "  {}", lines.join("\n  ")),
                Some(title) => writeln!(
                    text,
                    "  subgraph cluster{index} {{\n    label=\"{title}\";\n    {}\n  }}",
                    lines.join("\n    ")
                ),
            };
        }
        text + "}\n"
    }
}

impl Panel {
    /// Nodes are numbered, so that a user's name is only ever a label.
    fn statements(&self, prefix: &str) -> Vec<String> {
        let graph = &self.graph;
        let mut lines = vec![format!("{prefix}start [shape=point, style=invis];")];
        for state in graph.state_ids() {
            let label = quoted([&graph.states[state.index()]], "");
            let shape = if graph.accepts_in(state) {
                ", shape=doublecircle"
            } else {
                ""
            };
            lines.push(format!("{prefix}{} [label={label}{shape}];", state.0));
        }
        lines.push(format!("{prefix}start -> {prefix}{};", graph.initial.0));
        for edge in graph.edges() {
            let label = quoted(edge.iter().map(|t| &t.label), r"\n");
            let (from, to) = (edge[0].from.0, edge[0].to.0);
            lines.push(format!("{prefix}{from} -> {prefix}{to} [label={label}];"));
        }
        lines
    }
}
