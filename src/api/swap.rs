//! Lemma 2, played against a given automaton or formula.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::report::OfFile;
use super::supervisor::Supervisor;
use super::{Error, Options, Report, Source, Status};
use crate::base::budget::Budget;
use crate::base::fault::Fault;
use crate::model::automata::{Machine, vocabulary};
use crate::model::logic::{PredicateId, Problem, Words};
use crate::model::word::Word;
use crate::present::report::style;
use crate::present::report::swap::Swapped;
use crate::solve::input::Loaded;
use crate::solve::questions::{Mistake, find_mistake};
use crate::translate::to_wda;

/// A word on which a file is wrong about L(a<b) and L(a*b).
pub struct Swap {
    name: String,
    swapped: Swapped,
}

/// Finds such a word, with these letters for a and b. It is an error if the file has no weak data
/// automaton.
pub fn swap(file: &Source, letters: [&str; 2], options: &Options) -> Result<Swap, Error> {
    let (name, file, letters) = (file.name(), file.clone(), letters.map(str::to_owned));
    let swapped = Supervisor::new(options).run(move |budget, progress| {
        progress.begin("swapping");
        play(file.load(budget)?, &letters, budget)
    })?;
    Ok(Swap { name, swapped })
}

fn letter(problem: &Problem, name: &str) -> Result<PredicateId, Error> {
    let found = problem
        .letters()
        .find(|&letter| problem.name(letter) == name);
    found.ok_or_else(|| {
        Error::usage(format!(
            "the file has no letter `{name}`; name two of its letters with --letters A,B"
        ))
    })
}

fn play(loaded: Arc<Loaded>, [a, b]: &[String; 2], budget: &Budget) -> Result<Swapped, Error> {
    let problem = &loaded.problem;
    let refuse = |cause: &str| Err(Error::usage(cause));
    if a == b {
        return refuse("the two letters must differ");
    }
    if problem.words == Words::Infinite {
        return refuse("Lemma 2 is about finite words, and this file says `words infinite`");
    }
    if let Some(machine @ (Machine::Data(_) | Machine::Register(_))) = loaded.machine() {
        let kind = machine.kind();
        return refuse(&format!(
            "Lemma 2 does not hold for a {kind}: one accepts L(a*b) (Theorem 1)"
        ));
    }
    if problem.uses_order() && to_wda(problem, budget)?.follows_classes() {
        return refuse(
            "Lemma 2 does not hold for formulas that use the order inside a class: one \
                 defines L(a<b) (Corollary 1)",
        );
    }
    let outputs_of = |model: &Word| -> Result<Vec<String>, Fault> {
        Ok(match &loaded.automaton {
            Some(automaton) => automaton.run_of(model, budget)?.outputs.into_names(),
            None => model
                .members(problem)
                .iter()
                .map(|sets| sets.join(" "))
                .collect(),
        })
    };
    let mistake = find_mistake(
        problem,
        [letter(problem, a)?, letter(problem, b)?],
        outputs_of,
        budget,
    )?;
    let outputs = match &mistake {
        Mistake::Accepts(swap) => outputs_of(&swap.swapped)?,
        Mistake::Rejects(_) => Vec::new(),
    };
    Ok(Swapped {
        alphabet: vocabulary(&[a.clone(), b.clone()], Words::Finite),
        loaded,
        mistake,
        outputs,
    })
}

impl Report for Swap {
    fn status(&self) -> Status {
        Status::Negative
    }
}

impl fmt::Display for Swap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(out, self.swapped.text())
    }
}

impl Serialize for Swap {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OfFile::new(&self.name, self.swapped.json()).serialize(serializer)
    }
}
