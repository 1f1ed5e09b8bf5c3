//! The moves that a written label stands for.

use super::ast::{Label, Range};
use super::error_at;
use super::names::{Block, Names};
use crate::model::automata::{Move, OutputId, RegisterId, RegisterMove};
use crate::model::logic::PredicateId;
use crate::syntax::Diagnostic;

/// Braces multiply, so a short file can stand for many transitions.
pub const MOST_TRANSITIONS: usize = 2_000_000;

pub fn too_many_transitions(range: Range) -> Diagnostic {
    error_at(
        range,
        format!("the automaton has more than {MOST_TRANSITIONS} transitions"),
    )
}

pub fn transducer_moves(
    block: Block,
    label: &Label,
    letters: &Names,
    outputs: &Names,
) -> Result<Vec<Move>, Diagnostic> {
    if !label.tests.is_empty() || label.store.is_some() {
        let error = error_at(
            label.range,
            "only a register automaton tests and stores values",
        );
        return Err(error.help(
            "a transducer sees `same` or `different`: whether the next position has this value",
        ));
    }
    let chosen = label
        .outputs
        .as_ref()
        .map(|names| outputs.numbers(names, OutputId));
    let chosen = chosen.transpose()?;
    if label.letters.len() * chosen.as_ref().map_or(1, Vec::len) > MOST_TRANSITIONS {
        return Err(too_many_transitions(label.range));
    }
    let mut moves = Vec::new();
    for &name in &label.letters {
        let letter = PredicateId(letters.number(name)?);
        let written = match (&chosen, outputs.get(name)) {
            (Some(chosen), _) => chosen.clone(),
            (None, Some(own)) => vec![OutputId(own)],
            (None, None) => {
                let letter = block.name(name);
                let letter = super::print::spelled(&letter);
                let error = error_at(
                    label.range,
                    format!("this writes its letter, but `{letter}` is no output"),
                );
                return Err(error.help(format!("say what it writes: `{letter} / OUTPUT`")));
            }
        };
        for same in [false, true] {
            if label.same.is_none_or(|wanted| wanted == same) {
                moves.extend(written.iter().map(|&output| Move {
                    letter,
                    output,
                    same,
                }));
            }
        }
    }
    Ok(moves)
}

pub fn register_moves(
    label: &Label,
    letters: &Names,
    registers: &Names,
) -> Result<Vec<RegisterMove>, Diagnostic> {
    if label.same.is_some() || label.outputs.is_some() {
        let error = error_at(
            label.range,
            "a register automaton reads no profile and writes no output",
        );
        return Err(error.help("a label looks like `a ~ r !~ s store r`"));
    }
    let mut tests = Vec::new();
    for test in &label.tests {
        tests.push((RegisterId(registers.number(test.register)?), test.holds));
    }
    tests.sort_unstable();
    tests.dedup();
    if label.letters.len() * tests.len() > MOST_TRANSITIONS {
        return Err(too_many_transitions(label.range));
    }
    let store = label
        .store
        .map(|name| registers.number(name))
        .transpose()?
        .map(RegisterId);
    let letters = letters.numbers(&label.letters, PredicateId)?.into_iter();
    Ok(letters
        .map(|letter| RegisterMove {
            letter,
            tests: tests.clone(),
            store,
        })
        .collect())
}
