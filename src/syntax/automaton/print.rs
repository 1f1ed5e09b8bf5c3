//! Writes a machine as a file that reads back as the same machine.

use std::borrow::Cow;
use std::fmt::Write;

use super::VERSION;
use crate::model::automata::{
    Bundle, Constraint, Machine, Nfa, OutputId, RegisterAutomaton, RegisterMove, Transducer,
    Transition, bundles,
};
use crate::model::logic::{Expectation, Words};
use crate::syntax::names::{continues_name, in_quotes};

const LINE_WIDTH: usize = 100;

/// Unlike in a formula file, no word is reserved, and a name may start with a digit.
pub(super) fn spelled(name: &str) -> Cow<'_, str> {
    match name.chars().all(continues_name) {
        true => Cow::Borrowed(name),
        false => Cow::Owned(in_quotes(name)),
    }
}

fn declaration(keyword: &str, names: &[String]) -> String {
    list("", keyword, names.iter().map(|name| spelled(name)))
}

/// The text of an automaton file.
pub fn print(machine: &Machine, expect: Option<Expectation>) -> String {
    let kind = match machine {
        Machine::Weak(_) => "weak",
        Machine::Data(_) => "data",
        Machine::Register(_) => "register",
    };
    let mut text = format!("automaton {kind};\nversion {VERSION};\n");
    if let Some(expect) = expect {
        text += &format!("expect {};\n", expect.name());
    }
    if machine.words() == Words::Infinite {
        text += "words infinite;\n";
    }
    text += &declaration("alphabet", machine.letters());
    text += &match machine {
        Machine::Weak(weak) => declaration("outputs", &weak.transducer.outputs),
        Machine::Data(data) => declaration("outputs", &data.transducer.outputs),
        Machine::Register(register) => declaration("registers", &register.registers),
    };
    text += &graph("", &main_graph(machine));
    if let Some(class) = class_graph(machine) {
        let _ = write!(text, "\nclass {{\n{}}}\n", graph("  ", &class));
    }
    let constraints = constraint_lines(machine);
    if !constraints.is_empty() {
        let _ = write!(text, "\n{};\n", constraints.join(";\n"));
    }
    text
}

fn graph(indent: &str, nfa: &Nfa<String>) -> String {
    let mut nfa = nfa.clone();
    for name in &mut nfa.states {
        *name = spelled(name).into_owned();
    }
    let accepting = nfa.state_ids().filter(|&state| nfa.accepts_in(state));
    let mut text = list(indent, "states", &nfa.states);
    text += &list(indent, "initial", [nfa.name(nfa.initial)]);
    text += &list(indent, "accepting", accepting.map(|state| nfa.name(state)));
    if !nfa.transitions.is_empty() {
        text.push('\n');
    }
    for edge in nfa.edges() {
        let head = format!("{} -> {}:", nfa.name(edge[0].from), nfa.name(edge[0].to));
        text += &list(indent, &head, edge.iter().map(|t| &t.label));
    }
    text
}

/// A statement with items between commas, broken into lines.
fn list(indent: &str, head: &str, items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = format!("{indent}{head}");
    let mut line_start = 0;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text.push(',');
            if text.len() - line_start + item.as_ref().len() + 2 > LINE_WIDTH {
                line_start = text.len() + 1;
                let _ = write!(text, "\n{indent}   ");
            }
        }
        let _ = write!(text, " {}", item.as_ref());
    }
    text + ";\n"
}

/// One name, or any other number of them in braces.
fn choice(names: &[String], indices: impl Iterator<Item = usize>) -> String {
    match indices
        .map(|index| spelled(&names[index]))
        .collect::<Vec<_>>()[..]
    {
        [ref only] => only.to_string(),
        ref several => format!("{{{}}}", several.join(", ")),
    }
}

fn outputs(transducer: &Transducer, outputs: &[OutputId]) -> String {
    choice(
        &transducer.outputs,
        outputs.iter().map(|output| output.index()),
    )
}

/// The transducer or the register automaton, with its labels as a file has them.
pub fn main_graph(machine: &Machine) -> Nfa<String> {
    let transducer = match machine {
        Machine::Weak(weak) => &weak.transducer,
        Machine::Data(data) => &data.transducer,
        Machine::Register(register) => {
            return relabelled(&register.nfa, |edge| {
                edge.iter()
                    .map(|t| register_label(register, &t.label))
                    .collect()
            });
        }
    };
    relabelled(&transducer.nfa, |edge| {
        bundles(edge)
            .iter()
            .map(|bundle| transducer_label(transducer, bundle))
            .collect()
    })
}

/// The class automaton of a data automaton, with its labels as a file has them.
pub fn class_graph(machine: &Machine) -> Option<Nfa<String>> {
    let Machine::Data(data) = machine else {
        return None;
    };
    let name = |t: &Transition<OutputId>| outputs(&data.transducer, &[t.label]);
    Some(relabelled(&data.class, |edge| {
        edge.iter().map(name).collect()
    }))
}

/// The constraints as a file has them, without the `;`.
pub fn constraint_lines(machine: &Machine) -> Vec<String> {
    let Machine::Weak(weak) = machine else {
        return Vec::new();
    };
    let line = |constraint: &Constraint| {
        let [left, right] = constraint
            .sides()
            .map(|side| outputs(&weak.transducer, side));
        match constraint {
            Constraint::Key(_) => format!("key {left}"),
            Constraint::Inclusion(..) => format!("inclusion {left} in {right}"),
            Constraint::Denial(..) => format!("denial {left}, {right}"),
        }
    };
    weak.constraints.iter().map(line).collect()
}

fn transducer_label(transducer: &Transducer, bundle: &Bundle) -> String {
    let letters = choice(
        &transducer.letters,
        bundle.letters.iter().map(|letter| letter.index()),
    );
    let profile = match bundle.same {
        None => "",
        Some(true) => " same",
        Some(false) => " different",
    };
    format!(
        "{letters}{profile} / {}",
        outputs(transducer, &bundle.outputs)
    )
}

fn register_label(automaton: &RegisterAutomaton, label: &RegisterMove) -> String {
    let mut text = spelled(&automaton.letters[label.letter.index()]).into_owned();
    for &(register, equal) in &label.tests {
        let relation = if equal { "~" } else { "!~" };
        let _ = write!(
            text,
            " {relation} {}",
            spelled(&automaton.registers[register.index()])
        );
    }
    if let Some(register) = label.store {
        let _ = write!(
            text,
            " store {}",
            spelled(&automaton.registers[register.index()])
        );
    }
    text
}

fn relabelled<L: Clone + Ord + std::hash::Hash>(
    nfa: &Nfa<L>,
    labels: impl Fn(&[Transition<L>]) -> Vec<String>,
) -> Nfa<String> {
    let transitions = nfa.edges().flat_map(|edge| {
        let (from, to) = (edge[0].from, edge[0].to);
        labels(edge)
            .into_iter()
            .map(move |label| Transition { from, to, label })
    });
    nfa.with_transitions(transitions.collect())
}
