//! Questions about the models of one or two files.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::supervisor::Supervisor;
use super::{Error, Options, Report, Source, Status};
use crate::base::budget::Budget;
use crate::model::logic::Words;
use crate::present::report::comparison::{self, Compared};
use crate::present::report::{Detail, style};
use crate::solve::input::{Input, Loaded};
use crate::solve::questions::{self, Doubt, Relation, Side};
use crate::syntax::in_context;

/// Whether a property holds, or else a counterexample. A passed limit gives `unknown`.
pub struct Comparison(pub(super) Compared, Detail);

/// Decides whether every word is a model.
pub fn valid(file: &Source, options: &Options) -> Result<Comparison, Error> {
    compare(
        &[file],
        ["valid", "not valid"],
        |sides| Relation::Valid(sides[0]),
        options,
    )
}

/// Decides whether every model of the first is a model of the second. A text without an alphabet
/// takes that of the other file.
pub fn implies(first: &Source, second: &Source, options: &Options) -> Result<Comparison, Error> {
    compare(
        &[first, second],
        ["implies", "does not imply"],
        |sides| Relation::Implies(sides[0], sides[1]),
        options,
    )
}

/// Decides whether both have the same models, likewise.
pub fn equiv(first: &Source, second: &Source, options: &Options) -> Result<Comparison, Error> {
    compare(
        &[first, second],
        ["equivalent", "not equivalent"],
        |sides| Relation::Equivalent(sides[0], sides[1]),
        options,
    )
}

fn compare(
    sources: &[&Source],
    headlines: [&'static str; 2],
    relation: for<'a> fn(&[Side<'a>]) -> Relation<'a>,
    options: &Options,
) -> Result<Comparison, Error> {
    if sources.iter().filter(|source| source.is_stdin()).count() > 1 {
        return Err(Error::usage(
            "only one of the two files can be standard input",
        ));
    }
    let names = sources.iter().map(|source| source.name()).collect();
    let (sources, solver) = (
        Vec::from_iter(sources.iter().copied().cloned()),
        options.solver.clone(),
    );
    let result = Supervisor::new(options).run(move |budget, progress| {
        progress.begin("comparing");
        let files = load(&sources, budget)?;
        let about = |words| files.iter().position(|file| file.problem.words == words);
        if let (Some(infinite), Some(finite)) = (about(Words::Infinite), about(Words::Finite)) {
            let [infinite, finite] = [infinite, finite].map(|index| sources[index].name());
            return Err(Error::usage(format!(
                "{infinite} is about infinite words and {finite} about finite ones; \
                 to compare them, put `words infinite;` in both or in neither"
            )));
        }
        let sides = Vec::from_iter(files.iter().map(|file| file.side()));
        let comparison = questions::compare(relation(&sides), &solver, budget)?;
        Ok((files, comparison))
    });
    let (files, comparison) = result.or_else(|error| match error.stop {
        Some(stop) => Ok((
            Vec::new(),
            questions::Comparison::Unknown(Doubt::Undecided(stop.into())),
        )),
        None => Err(error),
    })?;
    Ok(Comparison(
        Compared {
            headlines,
            names,
            files,
            comparison,
        },
        options.detail(),
    ))
}

/// Text without an alphabet that does not fit the other file by itself takes that file's.
fn load(sources: &[Source], budget: &Budget) -> Result<Vec<Arc<Loaded>>, Error> {
    let is_text = |index: usize| matches!(sources[index].input, Input::Text { .. });
    let mut files = Vec::from_iter(sources.iter().map(|source| source.load(budget)));
    for (index, source) in sources.iter().enumerate().rev() {
        if let (Input::Text { name, text }, Some(Ok(other))) = (&source.input, files.get(1 - index))
            && !(files[index].as_ref()).is_ok_and(|own| own.problem.words == other.problem.words)
            && let Some(text) = in_context(text, other.vocabulary())
            && (files[index].is_err() || !is_text(1 - index))
        {
            files[index] = Source::text(name, &text).load(budget);
        }
    }
    // A mistake in the file comes before what follows from it in the text.
    if files.len() == 2 && is_text(0) && !is_text(1) {
        files[1].clone()?;
    }
    files.into_iter().collect()
}

impl Report for Comparison {
    fn status(&self) -> Status {
        match self.0.comparison {
            questions::Comparison::Holds => Status::Success,
            questions::Comparison::Fails(_) => Status::Negative,
            questions::Comparison::Unknown(_) => Status::Unknown,
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(out, comparison::text(&self.0, self.1))
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        comparison::json(&self.0).serialize(serializer)
    }
}
