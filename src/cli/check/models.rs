//! `--models`: the models after the first, printed as they are found.

use std::sync::{Arc, Mutex, PoisonError};

use super::Arguments;
use super::decide::Decision;
use crate::budget::Budget;
use crate::cli::{Failure, Supervisor, output};
use crate::input::Loaded;
use crate::questions::{Remainder, more_models};
use crate::report::{Detail, WordJson, model, size, undecided_reason};
use crate::solve::Undecided;
use crate::word::Word;

/// In JSON, each model follows a comma. A passed limit ends the list, and is no failure.
pub fn print_others(
    decision: &Decision,
    first: &Word,
    arguments: &Arguments,
    supervisor: &Supervisor,
) -> Result<Remainder, Failure> {
    let count = arguments.models.map_or(0, |wanted| wanted.get() - 1);
    let (loaded, first, arguments) = (decision.loaded.clone(), first.clone(), arguments.clone());
    // A job that is left behind must print no more.
    let is_open = Arc::new(Mutex::new(true));
    let gate = is_open.clone();
    let result = supervisor.run(move |budget, progress| {
        progress.begin("listing models");
        let loaded = loaded.get().expect("the file has a model");
        let (mut number, mut printed) = (1, Ok(()));
        let print = |word| {
            let is_open = gate.lock().unwrap_or_else(PoisonError::into_inner);
            number += 1;
            if *is_open && printed.is_ok() {
                printed = print_one(loaded, &word, number, &arguments);
            }
            if printed.is_err() || output::is_closed() {
                budget.cancel();
            }
        };
        let options = arguments.solver.options();
        let remainder = more_models(&loaded.problem, &first, count, &options, budget, print);
        printed.and_then(|()| Ok(remainder?))
    });
    *is_open.lock().unwrap_or_else(PoisonError::into_inner) = false;
    match result {
        Err(Failure::Stopped(stop)) => Ok(Remainder::Unknown(stop.into())),
        result => result,
    }
}

fn print_one(
    loaded: &Loaded,
    word: &Word,
    number: usize,
    arguments: &Arguments,
) -> Result<(), Failure> {
    if let Some(automaton) = &loaded.automaton {
        automaton.run_of(word, &Budget::unlimited())?;
    }
    let problem = loaded.vocabulary();
    if arguments.json {
        return output::print(&format!(
            ",{}",
            output::to_json(&WordJson::new(problem, word))?
        ));
    }
    let table = model(problem, word, Detail::of_flag(arguments.full));
    output::print_styled(&format!("\nModel {number} has {}:\n\n{table}", size(word)))
}

/// What to say after the last model.
pub fn closing(remainder: Remainder) -> String {
    match remainder {
        Remainder::Unexplored => String::new(),
        Remainder::Empty => "\nThere are no other models.\n".to_owned(),
        Remainder::NoLassoWithin(length) => {
            format!("\nThe search for lassos found no other model up to length {length}.\n")
        }
        Remainder::Unknown(Undecided::MaxLength) => {
            "\nThere are no other models within the maximum length.\n".to_owned()
        }
        Remainder::Unknown(undecided) => {
            format!(
                "\nNo other model was found: {}.\n",
                undecided_reason(undecided)
            )
        }
    }
}
