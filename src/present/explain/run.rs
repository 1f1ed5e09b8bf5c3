//! A model, with a run of the automaton along its first positions.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::automaton::Drawn;
use super::document::{Position, Run, Transition};
use super::{Extent, Translation};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::engines::bounded::{Completion, Fixed, complete};
use crate::model::automata::RunTable;
use crate::model::automata::{Machine, Places};
use crate::model::wda::Bit;
use crate::model::word::Word;
use crate::solve::input::Loaded;
use crate::solve::questions::{Acceptance, Automaton};

/// Enough rounds of a loop to see how its classes go on.
const ROUNDS: usize = 3;
const FEWEST_POSITIONS_OF_A_LASSO: usize = 8;

fn value_at(word: &Word, position: usize) -> u128 {
    let (slot, round) = word.locate(position as u128);
    u128::from(word.data[slot]) + u128::from(word.step(slot)) * round
}

/// The letters, values and user's sets of the model's first positions.
pub fn of_model(loaded: &Loaded, model: &Word, extent: Extent) -> Run {
    let problem = &loaded.problem;
    let length = match model.steps.len() {
        0 => model.len(),
        period => {
            let rounds = ROUNDS.max(FEWEST_POSITIONS_OF_A_LASSO.div_ceil(period));
            model.loop_start() + rounds * period
        }
    };
    let count = length.min(extent.positions);
    let sets: Vec<_> = loaded.vocabulary().sets().take(extent.bits).collect();
    let mut classes = IndexSet::<u128>::new();
    let position = |index: usize| {
        let (slot, round) = model.locate(index as u128);
        let value = value_at(model, index);
        Position {
            letter: extent.fit(problem.name(model.letters[slot]).to_owned()),
            value,
            class: classes.insert_full(value).0,
            recurs: false,
            round: (slot == model.loop_start()).then_some(round as usize),
            bits: sets.iter().map(|&set| model.holds(set, slot)).collect(),
            transition: None,
        }
    };
    let mut positions: Vec<_> = (0..count).map(position).collect();
    let mut later = values_from(model, count, &classes);
    for position in positions.iter_mut().rev() {
        position.recurs = !later.insert(position.value);
    }
    let name = |&set| (extent.fit(problem.name(set).to_owned()), Vec::new());
    Run {
        positions,
        bits: sets.iter().map(name).collect(),
        goes_on: model.is_infinite() || count < length,
        svg: None,
    }
}

/// Those of the `wanted` values that occur at the position `start` or later.
fn values_from(model: &Word, start: usize, wanted: &IndexSet<u128>) -> FxHashSet<u128> {
    let mut found = FxHashSet::default();
    let end = model.len().max(start + model.steps.len());
    for position in start..end {
        let (slot, _) = model.locate(position as u128);
        let (value, step) = (value_at(model, position), u128::from(model.step(slot)));
        if step == 0 {
            found.extend(wanted.get(&value));
        } else {
            let is_reached = |&&other: &&u128| other >= value && (other - value) % step == 0;
            found.extend(wanted.iter().filter(is_reached));
        }
    }
    found
}

/// Replaces the run's bits by the sets and helper bits of the symbolic automaton. Returns whether
/// values for them were found.
pub fn add_bits(
    run: &mut Run,
    model: &Word,
    translation: &Translation,
    extent: Extent,
    budget: &Budget,
) -> bool {
    let wda = translation.conditions.wda;
    let Ok(Completion::Run(found)) = complete(wda, model, Fixed::Sets, &[], budget) else {
        return false;
    };
    let is_guessed = |&bit: &usize| matches!(wda.bits[bit], Bit::Set(_) | Bit::Helper(_));
    let bits = (0..wda.bits.len()).filter(is_guessed).take(extent.bits);
    let bits: Vec<_> = bits.collect();
    let names = &translation.conditions.names;
    let entry = |&bit: &usize| (names[bit].clone(), translation.readers[bit].clone());
    run.bits = bits.iter().map(entry).collect();
    for (index, position) in run.positions.iter_mut().enumerate() {
        let (slot, _) = found.word.locate(index as u128);
        let holds = |&bit: &usize| {
            found
                .bits
                .get(bit)
                .is_some_and(|slots| slots.contains(slot))
        };
        position.bits = bits.iter().map(holds).collect();
    }
    true
}

/// Adds the states and outputs of a checked run. Returns whether one was found.
pub fn add_states(
    run: &mut Run,
    loaded: &Loaded,
    model: &Word,
    drawn: &Drawn,
    extent: Extent,
    budget: &Budget,
) -> Result<bool, Fault> {
    let (word, table) = match accepting_run(loaded, model, drawn, budget) {
        Ok(Some(found)) => found,
        Ok(None) | Err(Fault::Stopped(_)) => return Ok(false),
        Err(fault) => return Err(fault),
    };
    add_table(run, model, (&word, &table), drawn, extent);
    Ok(true)
}

/// Adds the states and outputs of this run, which comes with the word that it repeats with.
pub fn add_table(
    run: &mut Run,
    model: &Word,
    (word, table): (&Word, &RunTable),
    drawn: &Drawn,
    extent: Extent,
) {
    let states = drawn.machine.states();
    let state = |name: &String| {
        let number = states.iter().position(|state| state == name);
        (number.unwrap_or_default(), extent.fit(name.clone()))
    };
    let mut before = state(&table.initial);
    for (index, position) in run.positions.iter_mut().enumerate() {
        let (slot, _) = word.locate(index as u128);
        let after = state(&table.states[slot]);
        let has_next = model.is_infinite() || index + 1 < model.len();
        position.transition = Some(Transition {
            states: [std::mem::replace(&mut before, after.clone()), after],
            same: has_next && value_at(model, index + 1) == position.value,
            output: extent.fit(table.outputs.get(slot).cloned().unwrap_or_default()),
        });
    }
    run.svg.clone_from(&drawn.svg);
}

/// The run comes with the word that it repeats with, which may be the model unrolled.
fn accepting_run(
    loaded: &Loaded,
    model: &Word,
    drawn: &Drawn,
    budget: &Budget,
) -> Result<Option<(Word, RunTable)>, Fault> {
    if let Some(given) = &loaded.automaton {
        return Ok(Some((model.clone(), given.run_of(model, budget)?)));
    }
    match acceptance(loaded, model, drawn.machine.clone(), budget)? {
        Acceptance::Accepted(word, table) => Ok(Some((word, *table))),
        Acceptance::Unknown => Ok(None),
        Acceptance::Rejected(_) => Err(Fault::SelfCheckFailed(String::from(
            "the formula's automaton rejects its model",
        ))),
    }
}

/// What a machine over the file's letters makes of a word of the file.
pub fn acceptance(
    loaded: &Loaded,
    model: &Word,
    machine: Machine,
    budget: &Budget,
) -> Result<Acceptance, Fault> {
    // The automaton numbers its letters from 0, and knows nothing of sets.
    let letters: Vec<_> = loaded.vocabulary().letters().collect();
    let mut word = Word {
        sets: Vec::new(),
        ..model.clone()
    };
    for letter in &mut word.letters {
        letter.0 = letters.partition_point(|other| other < letter) as u32;
    }
    let (automaton, formula) = Automaton::new(machine, &Places::default(), budget)?;
    automaton.acceptance(&formula, &word, budget)
}
