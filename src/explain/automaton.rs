//! An automaton in the paper's sense, as a picture and as text.

use super::Room;
use super::document::{Block, Column, Table, Tie};
use crate::automata::{Machine, WeakAutomaton};
use crate::export::picture::Picture;
use crate::report::listed;
use crate::syntax::automaton::{constraint_lines, main_graph};

const MOST_ACCEPTING: usize = 10;
/// Writing the labels can't be interrupted.
const MOST_TRANSITIONS_LISTED: usize = 50_000;

pub struct Drawn {
    pub automaton: WeakAutomaton,
    pub svg: Option<String>,
    pub blocks: Vec<Block>,
}

/// `origin` begins the first sentence, and the automaton's kind goes on with it.
pub fn drawn(automaton: WeakAutomaton, origin: &str, room: Room) -> Drawn {
    let (machine, size) = (Machine::Weak(automaton.clone()), automaton.size());
    let mut blocks = vec![Block::Paragraph(format!(
        "{origin} a {} with {size}. A label has the letter that is read, the profile if it \
         matters, and after `/` the output.",
        machine.kind()
    ))];
    let mut svg = None;
    if size.transitions > MOST_TRANSITIONS_LISTED {
        let advice = "That is too large to show; `emso translate --to wda` prints it.";
        blocks.push(Block::Gap(advice.to_owned()));
    } else {
        let text = as_text(&machine, room);
        svg = Picture::of(&machine).to_svg().ok();
        match svg.clone() {
            Some(svg) => blocks.push(Block::Automaton { svg, text }),
            None => blocks.extend(text),
        }
    }
    Drawn {
        automaton,
        svg,
        blocks,
    }
}

fn as_text(machine: &Machine, room: Room) -> Vec<Block> {
    let graph = main_graph(machine);
    let name = |state| room.fit(graph.name(state).to_owned());
    let accepting = graph.state_ids().filter(|&state| graph.accepts_in(state));
    let accepting: Vec<_> = accepting.map(|s| format!("`{}`", name(s))).collect();
    let accepting = match accepting.is_empty() {
        true => "no state".to_owned(),
        false => listed(&accepting, MOST_ACCEPTING),
    };
    let mut blocks = vec![Block::Paragraph(format!(
        "It starts in `{}`, and accepts in {accepting}.",
        name(graph.initial)
    ))];

    let mut arrows = Table::new(&[
        ("from", Column::Code),
        ("to", Column::Code),
        ("reads / writes", Column::Code),
    ]);
    for edge in graph.edges().take(room.rows) {
        let labels: Vec<_> = edge.iter().map(|t| t.label.as_str()).collect();
        let labels = room.fit(labels.join(", "));
        arrows.push(Tie::None, [name(edge[0].from), name(edge[0].to), labels]);
    }
    blocks.extend(arrows.out_of(graph.edges().count(), "arrow"));

    let lines = constraint_lines(machine);
    let mut constraints = Table::new(&[("constraints on the output", Column::Code)]);
    for line in lines.iter().take(room.rows) {
        constraints.push(Tie::None, [room.fit(line.clone())]);
    }
    blocks.extend(constraints.out_of(lines.len(), "constraint"));
    blocks
}
