//! An automaton in the paper's sense, as a picture and as text.

use super::Extent;
use super::document::{Block, Column, Table, Tie, amount};
use crate::model::automata::{Machine, Nfa};
use crate::present::export::picture::Picture;
use crate::present::report::listed;
use crate::syntax::automaton::{class_graph, constraint_lines, main_graph};

const MOST_ACCEPTING: usize = 10;
/// Writing the labels can't be interrupted.
const MOST_TRANSITIONS_LISTED: usize = 50_000;

pub struct Drawn {
    pub machine: Machine,
    /// Of the states that a run goes through.
    pub svg: Option<String>,
    pub blocks: Vec<Block>,
}

/// `origin` begins the first sentence, and the automaton's kind goes on with it.
pub fn drawn(machine: Machine, origin: &str, extent: Extent) -> Drawn {
    const TRANSDUCER_LABEL: &str = "the profile if it matters, and after `/` the output";
    let (size, transitions, label) = match &machine {
        Machine::Weak(weak) => (
            weak.size().to_string(),
            weak.size().transitions,
            TRANSDUCER_LABEL,
        ),
        Machine::Data(data) => {
            let (nfa, class) = (&data.transducer.nfa, &data.class);
            let [states, of_class] = [&nfa.states, &class.states].map(|s| amount(s.len(), "state"));
            let size = format!("{states}, and {of_class} in its class automaton");
            (
                size,
                nfa.transitions.len() + class.transitions.len(),
                TRANSDUCER_LABEL,
            )
        }
        Machine::Register(automaton) => {
            let states = amount(automaton.nfa.states.len(), "state");
            let size = format!(
                "{states} and {}",
                amount(automaton.registers.len(), "register")
            );
            let label = "the tests on its value, and the register that stores it";
            (size, automaton.nfa.transitions.len(), label)
        }
    };
    let mut blocks = vec![Block::Paragraph(format!(
        "{origin} a {} with {size}. A label has the letter that is read, {label}.",
        machine.kind()
    ))];
    let mut svg = None;
    if transitions > MOST_TRANSITIONS_LISTED {
        let advice = "That is too large to show; `emso translate --to dot` prints it.";
        blocks.push(Block::Gap(advice.to_owned()));
    } else {
        blocks.extend(pictured(&Picture::of(&machine), as_text(&machine, extent)));
        svg = match (&machine, blocks.last()) {
            (Machine::Data(_), _) => Picture::of_graph("transducer", main_graph(&machine))
                .to_svg()
                .ok(),
            (_, Some(Block::Automaton { svg, .. })) => Some(svg.clone()),
            _ => None,
        };
    }
    Drawn {
        machine,
        svg,
        blocks,
    }
}

/// The picture with its text, or the text alone if it is too large to draw.
pub fn pictured(picture: &Picture, text: Vec<Block>) -> Vec<Block> {
    match picture.to_svg() {
        Ok(svg) => vec![Block::Automaton { svg, text }],
        Err(_) => text,
    }
}

pub fn graph_as_text(graph: &Nfa<String>, heading: &'static str, extent: Extent) -> Vec<Block> {
    let name = |state| extent.fit(graph.name(state).to_owned());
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
        (heading, Column::Code),
    ]);
    for edge in graph.edges().take(extent.rows) {
        let labels: Vec<_> = edge.iter().map(|t| t.label.as_str()).collect();
        let labels = extent.fit(labels.join(", "));
        arrows.push(Tie::None, [name(edge[0].from), name(edge[0].to), labels]);
    }
    blocks.extend(arrows.out_of(graph.edges().count(), "arrow"));
    blocks
}

fn as_text(machine: &Machine, extent: Extent) -> Vec<Block> {
    let heading = machine.transducer().map_or("reads", |_| "reads / writes");
    let mut blocks = graph_as_text(&main_graph(machine), heading, extent);
    if let Some(class) = class_graph(machine) {
        let introduction = "The class automaton reads the outputs of each class.";
        blocks.push(Block::Paragraph(introduction.to_owned()));
        blocks.extend(graph_as_text(&class, "reads", extent));
    }
    let lines = constraint_lines(machine);
    let mut constraints = Table::new(&[("constraints on the output", Column::Code)]);
    for line in lines.iter().take(extent.rows) {
        constraints.push(Tie::None, [extent.fit(line.clone())]);
    }
    blocks.extend(constraints.out_of(lines.len(), "constraint"));
    blocks
}
