//! Checks runs against the definitions. It searches for nothing, and shares no code with what finds
//! the runs.

use rustc_hash::FxHashMap;

use super::values::Values;
use super::{
    Constraint, DataAutomaton, Move, OutputId, RegisterAutomaton, RegisterMove, Run, StateId,
    Transducer, Transition, WeakAutomaton,
};
use crate::base::budget::{Budget, Stop};
use crate::model::logic::Words;
use crate::model::word::Word;

/// Why a run is not an accepting run. Slots and constraints count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("the run does not have the shape of the word")]
    Shape,
    #[error("the run takes no transition of the automaton at position {}", .0 + 1)]
    NoTransition(usize),
    #[error("the run is not accepting")]
    NotAccepting,
    #[error("the run's output breaks constraint {}", .0 + 1)]
    Constraint(usize),
    #[error("the class automaton's run fails at position {}", .0 + 1)]
    Class(usize),
}

/// The first flaw of a run of a WDA or WBDA, if it has one.
pub fn check_weak_run(
    automaton: &WeakAutomaton,
    word: &Word,
    run: &Run,
    budget: &Budget,
) -> Result<Option<Flaw>, Stop> {
    if word.is_infinite() != (automaton.words == Words::Infinite) {
        return Ok(Some(Flaw::Shape));
    }
    if let Err(flaw) = check_transducer_run(&automaton.transducer, word, run) {
        return Ok(Some(flaw));
    }
    let mut slots: FxHashMap<OutputId, Vec<usize>> = FxHashMap::default();
    for (slot, &output) in run.outputs.iter().enumerate() {
        slots.entry(output).or_default().push(slot);
    }
    let values = |outputs: &[OutputId]| {
        let lists = outputs.iter().filter_map(|output| slots.get(output));
        Values::at(word, lists.flatten().copied())
    };
    for (index, constraint) in automaton.constraints.iter().enumerate() {
        let holds = match constraint {
            Constraint::Key(outputs) => !values(outputs).repeats(budget)?,
            Constraint::Inclusion(needs, offers) => {
                values(needs).is_within(&values(offers), budget)?
            }
            Constraint::Denial(one, other) => !values(one).meets(&values(other), budget)?,
        };
        budget.spend(word.len())?;
        if !holds {
            return Ok(Some(Flaw::Constraint(index)));
        }
    }
    Ok(None)
}

fn check_transducer_run(transducer: &Transducer, word: &Word, run: &Run) -> Result<(), Flaw> {
    let nfa = &transducer.nfa;
    if run.states.len() != word.len() || run.outputs.len() != word.len() {
        return Err(Flaw::Shape);
    }
    let check = |from: StateId, slot: usize, same: bool| {
        let (letter, output) = (word.letters[slot], run.outputs[slot]);
        let exists = nfa.has(
            from,
            Move {
                letter,
                output,
                same,
            },
            run.states[slot],
        );
        exists.then_some(()).ok_or(Flaw::NoTransition(slot))
    };
    let mut state = nfa.initial;
    for slot in 0..word.len() {
        check(state, slot, gap_to_next(word, slot, 0) == Some(0))?;
        state = run.states[slot];
    }
    if !word.is_infinite() {
        return nfa
            .accepts_in(state)
            .then_some(())
            .ok_or(Flaw::NotAccepting);
    }
    for slot in word.loop_start()..word.len() {
        // From round 1 on, the gap changes by the same amount each round.
        let [first, second] = [1, 2].map(|round| gap_to_next(word, slot, round).unwrap_or(0));
        let drift = second - first;
        let closes = first == 0 || first.signum() == -drift.signum() && first % drift == 0;
        if closes {
            check(state, slot, true)?;
        }
        if first != 0 || drift != 0 {
            check(state, slot, false)?;
        }
        state = run.states[slot];
    }
    let mut repeated = run.states[word.loop_start()..].iter();
    repeated
        .any(|&state| nfa.accepts_in(state))
        .then_some(())
        .ok_or(Flaw::NotAccepting)
}

/// The next position's value minus this one's.
fn gap_to_next(word: &Word, slot: usize, round: i128) -> Option<i128> {
    let value =
        |slot: usize, round| i128::from(word.data[slot]) + i128::from(word.step(slot)) * round;
    let next = if slot + 1 < word.len() {
        value(slot + 1, round)
    } else if word.is_infinite() {
        value(word.loop_start(), round + 1)
    } else {
        return None;
    };
    Some(next - value(slot, round))
}

/// `class_states` has the state of the class automaton after each position.
pub(super) fn check_data_run(
    automaton: &DataAutomaton,
    word: &Word,
    run: &Run,
    class_states: &[StateId],
) -> Result<(), Flaw> {
    if word.is_infinite() || class_states.len() != word.len() {
        return Err(Flaw::Shape);
    }
    check_transducer_run(&automaton.transducer, word, run)?;
    let class = &automaton.class;
    let mut latest: FxHashMap<u64, usize> = FxHashMap::default();
    for slot in 0..word.len() {
        let before = latest.insert(word.data[slot], slot);
        let from = before.map_or(class.initial, |before| class_states[before]);
        if !class.has(from, run.outputs[slot], class_states[slot]) {
            return Err(Flaw::Class(slot));
        }
    }
    let unaccepted = latest
        .into_values()
        .filter(|&end| !class.accepts_in(class_states[end]));
    unaccepted.min().map_or(Ok(()), |end| Err(Flaw::Class(end)))
}

pub(super) fn check_register_run(
    automaton: &RegisterAutomaton,
    word: &Word,
    run: &[Transition<RegisterMove>],
) -> Result<(), Flaw> {
    if word.is_infinite() || run.len() != word.len() {
        return Err(Flaw::Shape);
    }
    let nfa = &automaton.nfa;
    let mut state = nfa.initial;
    let mut registers = vec![None; automaton.registers.len()];
    for (slot, Transition { from, to, label }) in run.iter().enumerate() {
        let value = Some(word.data[slot]);
        let mut tests = label.tests.iter();
        let applies = *from == state
            && nfa.has(state, label.clone(), *to)
            && label.letter == word.letters[slot]
            && tests.all(|&(register, equal)| (registers[register.index()] == value) == equal);
        if !applies {
            return Err(Flaw::NoTransition(slot));
        }
        if let Some(register) = label.store {
            registers[register.index()] = value;
        }
        state = *to;
    }
    nfa.accepts_in(state)
        .then_some(())
        .ok_or(Flaw::NotAccepting)
}
