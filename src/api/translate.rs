//! One stage of the route, as text.

use super::supervisor::Supervisor;
use super::{Error, Options, Source};
use crate::base::budget::Budget;
use crate::model::automata::{Machine, WeakAutomaton};
use crate::model::logic::{Problem, Totals, Words, scott_normal_form, without_scans};
use crate::present::export::picture::Picture;
use crate::present::export::{counting_smtlib, dimacs, smtlib};
use crate::solve::input::Loaded;
use crate::solve::questions::Automaton;
use crate::syntax::{automaton, print};
use crate::translate::explicit::{Refusal, to_automaton, to_data_automaton, to_plain, with_order};

/// What a file can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A formula file in Scott normal form.
    Snf,
    /// A weak data automaton with plain constraints.
    Wda,
    /// One that keeps disjunctive constraints.
    ExtendedWda,
    /// A formula file without macros.
    Formula,
    /// A data automaton.
    Da,
    /// The automaton, for Graphviz.
    Dot,
    /// The automaton as a picture.
    Svg,
    /// The formula for an SMT solver, unrolled if there is an [`Options::max_length`].
    Smtlib,
    /// The counting system for an SMT solver.
    CountingSmtlib,
    /// The bounded problem for a SAT solver. It needs an [`Options::max_length`].
    Dimacs,
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::Order => Self::usage(format!(
                "{refusal}; on finite words, --to da gives a data automaton"
            )),
            refusal => Self::usage(refusal.to_string()),
        }
    }
}

/// Writes a formula or an automaton in another form.
pub fn translate(file: &Source, to: Format, options: &Options) -> Result<String, Error> {
    let (file, max_length) = (file.clone(), options.solver.max_length);
    Supervisor::new(options).run(move |budget, progress| {
        progress.begin("translating");
        written(&*file.load_any(budget)?, to, max_length, budget)
    })
}

fn usage<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::usage(message))
}

fn written(
    loaded: &Loaded,
    to: Format,
    max_length: Option<usize>,
    budget: &Budget,
) -> Result<String, Error> {
    let problem = &loaded.problem;
    if !matches!(to, Format::Dot | Format::Svg) {
        loaded.require_formula()?;
    }
    match (to, loaded.machine()) {
        (Format::Dot, _) => Ok(picture(loaded, budget)?.to_dot()),
        (Format::Svg, _) => picture(loaded, budget)?
            .to_svg()
            .or_else(|refusal| usage(format!("{refusal}; --to dot has no such limit"))),
        (Format::Da, Some(data @ Machine::Data(_))) => Ok(automaton::print(data, problem.expect)),
        (
            Format::Wda | Format::ExtendedWda,
            Some(machine @ (Machine::Data(_) | Machine::Register(_))),
        ) => usage(format!(
            "a {} can say what no weak data automaton can (Theorem 1); try --to formula",
            machine.kind()
        )),
        (Format::Snf, _) => Ok(formula_file(
            &scott_normal_form(problem, budget)?.problem,
            loaded,
        )),
        (Format::Formula, _) => Ok(formula_file(
            &*without_scans(problem, Totals::Unordered, budget)?,
            loaded,
        )),
        (Format::Wda | Format::ExtendedWda, _) => {
            let mut weak = weak_automaton(loaded, budget)?;
            if to == Format::Wda {
                weak = to_plain(weak).or_else(|refusal| {
                    usage(format!("{refusal}; --extended keeps them disjunctive"))
                })?;
            }
            let comment = format!("# {}\n", weak.size());
            Ok(comment + &automaton::print(&Machine::Weak(weak), problem.expect))
        }
        (Format::Da, _) if problem.words == Words::Infinite => {
            usage("a data automaton reads finite words, and this file says `words infinite`")
        }
        (Format::Da, _) => {
            let data = match weak_automaton(loaded, budget) {
                Err(Refusal::Order) => with_order(problem, budget)?,
                weak => to_data_automaton(&weak?, budget)?,
            };
            Ok(automaton::print(&Machine::Data(data), problem.expect))
        }
        (Format::CountingSmtlib, _) => Ok(counting_smtlib(problem, budget)?),
        (Format::Smtlib, _) if max_length.is_some() && problem.words == Words::Infinite => {
            usage("--to smtlib unrolls finite words only; --to dimacs unrolls lassos too")
        }
        (Format::Smtlib, _) => Ok(smtlib(problem, max_length, budget)?),
        (Format::Dimacs, _) => match max_length {
            Some(max_length) => Ok(dimacs(problem, max_length, budget)?),
            None => usage("--to dimacs needs a bound: add --max-length N"),
        },
    }
}

fn formula_file(problem: &Problem, loaded: &Loaded) -> String {
    let comment = match loaded
        .automaton
        .as_ref()
        .is_some_and(Automaton::accepts_empty_word)
    {
        true => "# The automaton also accepts the empty word, which is a model of no formula.\n",
        false => "",
    };
    comment.to_owned() + &print::problem(problem)
}

/// The file's own automaton, or else that of its formula.
fn weak_automaton(loaded: &Loaded, budget: &Budget) -> Result<WeakAutomaton, Refusal> {
    match loaded.machine() {
        Some(Machine::Weak(weak)) => Ok(weak.clone()),
        _ => to_automaton(&loaded.problem, budget),
    }
}

fn picture(loaded: &Loaded, budget: &Budget) -> Result<Picture, Refusal> {
    if let Some(machine) = loaded.machine() {
        return Ok(Picture::of(machine));
    }
    let problem = &loaded.problem;
    Ok(Picture::of(&match to_automaton(problem, budget) {
        Err(Refusal::Order) if problem.words == Words::Finite => {
            Machine::Data(with_order(problem, budget)?)
        }
        weak => Machine::Weak(weak?),
    }))
}
