//! `--models`: the models after the first.

use std::sync::{Arc, OnceLock, mpsc};

use serde::Serialize;

use super::Arguments;
use crate::budget::Budget;
use crate::cli::{Failure, Supervisor};
use crate::input::Loaded;
use crate::logic::Problem;
use crate::questions::{Remainder, more_models};
use crate::report::{Detail, WordJson, model, size, undecided_reason};
use crate::solve::Undecided;
use crate::word::Word;

pub struct MoreModels {
    /// The verdict's model, and then the others by length.
    words: Vec<Word>,
    remainder: Remainder,
}

#[derive(Serialize)]
pub struct ModelsJson<'a> {
    models: Vec<WordJson<'a>>,
    all_models: bool,
}

impl MoreModels {
    /// A passed limit keeps the models found until then.
    pub fn find(
        loaded: Arc<OnceLock<Loaded>>,
        first: Word,
        arguments: &Arguments,
        supervisor: &Supervisor,
    ) -> Result<Self, Failure> {
        let count = arguments.models.map_or(0, |wanted| wanted.get() - 1);
        let (options, (sender, receiver)) = (arguments.solver.options(), mpsc::channel());
        let mut words = vec![first.clone()];
        let file = loaded.clone();
        let result = supervisor.run(move |budget, progress| {
            progress.begin("listing models");
            let problem = &loaded.get().expect("the file has a model").problem;
            let keep = |word| drop(sender.send(word));
            Ok(more_models(problem, &first, count, &options, budget, keep)?)
        });
        let remainder = match result {
            Err(Failure::Stopped(stop)) => Remainder::Unknown(stop.into()),
            result => result?,
        };
        words.extend(receiver.try_iter());
        if let Some(automaton) = file.get().and_then(|file| file.automaton.as_ref()) {
            for word in &words {
                automaton.run_of(word, &Budget::unlimited())?;
            }
        }
        words[1..].sort_by_key(Word::len);
        Ok(Self { words, remainder })
    }

    pub fn json<'a>(&self, problem: &'a Problem) -> ModelsJson<'a> {
        ModelsJson {
            models: Vec::from_iter(self.words.iter().map(|word| WordJson::new(problem, word))),
            all_models: self.remainder == Remainder::Empty,
        }
    }

    pub fn text(&self, problem: &Problem, detail: Detail) -> String {
        let mut text = String::new();
        for (number, word) in (2..).zip(&self.words[1..]) {
            text += &format!(
                "\nModel {number} has {}:\n\n{}",
                size(word),
                model(problem, word, detail)
            );
        }
        text + &match self.remainder {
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
}
