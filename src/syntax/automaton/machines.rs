//! From statements to a machine.

use std::hash::Hash;

use super::ast::{Declaration, Label, StatementKind};
use super::labels::{MOST_TRANSITIONS, register_moves, too_many_transitions, transducer_moves};
use super::names::{Block, Names};
use super::{Places, error_at, hull, span};
use crate::model::automata::{
    Constraint, DataAutomaton, Machine, Nfa, OutputId, RegisterAutomaton, StateId, Transducer,
    Transition, WeakAutomaton, side,
};
use crate::model::logic::Words;
use crate::syntax::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Weak,
    Data,
    Register,
}

pub fn machine(block: Block) -> Result<(Machine, Places), Diagnostic> {
    let kinds = [
        ("weak", Kind::Weak),
        ("data", Kind::Data),
        ("register", Kind::Register),
    ];
    let kind = block
        .setting(Declaration::Automaton, &kinds)?
        .unwrap_or(Kind::Weak);
    let lengths = [("finite", Words::Finite), ("infinite", Words::Infinite)];
    let words = block
        .setting(Declaration::Words, &lengths)?
        .unwrap_or_default();
    refuse_foreign_statements(block, kind, words)?;
    let letters = block.names(Declaration::Alphabet, "letter")?;
    if letters.is_empty() {
        return Err(block.missing(Declaration::Alphabet, "list the letters: `alphabet a, b;`"));
    }
    if kind == Kind::Register {
        let registers = block.names(Declaration::Registers, "register")?;
        let (nfa, mut places) = graph(block, |label| register_moves(label, &letters, &registers))?;
        places.registers = block.extent(Declaration::Registers).map(span);
        let (letters, registers) = (letters.to_vec(), registers.to_vec());
        return Ok((
            Machine::Register(RegisterAutomaton {
                letters,
                registers,
                nfa,
            }),
            places,
        ));
    }
    let outputs = match block.extent(Declaration::Outputs) {
        Some(_) => block.names(Declaration::Outputs, "output")?,
        None => block
            .names(Declaration::Alphabet, "output")?
            .declared_by(Declaration::Outputs),
    };
    let (nfa, mut places) = graph(block, |label| {
        transducer_moves(block, label, &letters, &outputs)
    })?;
    places.outputs = block.extent(Declaration::Outputs).map(span);
    let transducer = Transducer {
        letters: letters.to_vec(),
        outputs: outputs.to_vec(),
        nfa,
    };
    if kind == Kind::Data {
        let (class, in_class) = class_automaton(block, &outputs)?;
        places.class = Some(in_class.into());
        return Ok((Machine::Data(DataAutomaton { transducer, class }), places));
    }
    let mut constraints = Vec::new();
    for statement in block.statements {
        if let StatementKind::Constraint(kind, [left, right]) = &statement.kind {
            block.recover(|| {
                let sides = [
                    outputs.numbers(left, OutputId)?,
                    outputs.numbers(right, OutputId)?,
                ];
                constraints.push(Constraint::of(*kind, sides.map(side)));
                places.constraints.push(span(statement.range));
                Ok(())
            });
        }
    }
    Ok((
        Machine::Weak(WeakAutomaton {
            words,
            transducer,
            constraints,
        }),
        places,
    ))
}

fn refuse_foreign_statements(block: Block, kind: Kind, words: Words) -> Result<(), Diagnostic> {
    for statement in block.statements {
        let (message, home) = match statement.kind {
            StatementKind::Constraint(..) if kind != Kind::Weak => {
                ("only a weak data automaton has constraints", "weak")
            }
            StatementKind::Declare(Declaration::Words, _)
                if kind != Kind::Weak && words == Words::Infinite =>
            {
                ("only a weak data automaton reads infinite words", "weak")
            }
            StatementKind::Declare(Declaration::Outputs, _) if kind == Kind::Register => {
                ("a register automaton has no outputs", "weak")
            }
            StatementKind::Declare(Declaration::Registers, _) if kind != Kind::Register => {
                ("only a register automaton has registers", "register")
            }
            StatementKind::Class(_) if kind != Kind::Data => {
                ("only a data automaton has a class automaton", "data")
            }
            _ => continue,
        };
        let help = format!("this belongs in a file that starts with `automaton {home};`");
        return Err(error_at(statement.range, message).help(help));
    }
    Ok(())
}

/// The states and transitions of a block, whose labels `moves` spells out.
fn graph<L: Clone + Ord + Hash>(
    block: Block,
    moves: impl Fn(&Label) -> Result<Vec<L>, Diagnostic>,
) -> Result<(Nfa<L>, Places), Diagnostic> {
    let states = block.names(Declaration::States, "state")?;
    if states.is_empty() {
        return Err(block.missing(Declaration::States, "list the states: `states p, q;`"));
    }
    let Some(initial) = block.single(Declaration::Initial)? else {
        return Err(block.missing(
            Declaration::Initial,
            "name the state in which runs start: `initial p;`",
        ));
    };
    let Some(accepting) = block.extent(Declaration::Accepting) else {
        let help = "list the accepting states: `accepting p, q;`, or `accepting;` for none";
        return Err(block.missing(Declaration::Accepting, help));
    };
    let mut nfa = Nfa {
        states: states.to_vec(),
        initial: StateId(states.number(initial)?),
        accepting: states.ranges().map(|_| false).collect(),
        transitions: Vec::new(),
    };
    for &name in block
        .declarations(Declaration::Accepting)
        .flat_map(|(_, names)| names)
    {
        nfa.accepting[states.number(name)? as usize] = true;
    }
    let mut leaving = vec![None; nfa.states.len()];
    for statement in block.statements {
        let StatementKind::Transitions { from, to, labels } = &statement.kind else {
            continue;
        };
        if nfa.transitions.len() > MOST_TRANSITIONS {
            break;
        }
        block.recover(|| {
            let (from, to) = (StateId(states.number(*from)?), StateId(states.number(*to)?));
            for written in labels {
                let labels = moves(written)?.into_iter();
                nfa.transitions
                    .extend(labels.map(|label| Transition { from, to, label }));
                if nfa.transitions.len() > MOST_TRANSITIONS {
                    return Err(too_many_transitions(written.range));
                }
            }
            let here = span(statement.range);
            leaving[from.index()] = Some(hull(leaving[from.index()].unwrap_or(here), here));
            Ok(())
        });
    }
    nfa.sort();
    let transitions = leaving.into_iter().zip(states.ranges());
    let places = Places {
        states: block.extent(Declaration::States).map(span),
        initial: block.extent(Declaration::Initial).map(span),
        accepting: Some(span(accepting)),
        transitions: transitions
            .map(|(place, name)| place.unwrap_or(span(name)))
            .collect(),
        ..Places::default()
    };
    Ok((nfa, places))
}

fn class_automaton(file: Block, outputs: &Names) -> Result<(Nfa<OutputId>, Places), Diagnostic> {
    let mut blocks = file
        .statements
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Class(statements) => {
                let [start, _] = statement.range;
                Some(Block {
                    statements,
                    head: [start, start + "class".len() as u32],
                    ..file
                })
            }
            _ => None,
        });
    let Some(block) = blocks.next() else {
        let error = error_at(file.head, "this data automaton has no class automaton");
        return Err(error.help("add `class { states c; initial c; accepting c; c -> c: OUTPUT; }`"));
    };
    if let Some(second) = blocks.next() {
        return Err(error_at(second.head, "`class` is stated twice"));
    }
    for statement in block.statements {
        use Declaration::{Accepting, Initial, States};
        if !matches!(
            statement.kind,
            StatementKind::Declare(States | Initial | Accepting, _)
                | StatementKind::Transitions { .. }
        ) {
            let message =
                "a class automaton has only `states`, `initial`, `accepting` and transitions";
            return Err(error_at(statement.range, message));
        }
    }
    let moves = |label: &Label| match label {
        Label {
            same: None,
            outputs: None,
            store: None,
            tests,
            letters,
            ..
        } if tests.is_empty() => outputs.numbers(letters, OutputId),
        _ => Err(error_at(
            label.range,
            "a class automaton reads an output, and does nothing else",
        )),
    };
    graph(block, moves)
}
