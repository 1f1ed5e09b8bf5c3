//! `emso translate`: one stage of the route, on standard output.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};

use super::flags::positive;
use super::source::OneSource;
use super::{Exit, Failure, Limits, Supervisor, output};
use crate::automata::{Machine, WeakAutomaton};
use crate::budget::Budget;
use crate::export::picture::Picture;
use crate::export::{counting_smtlib, dimacs, smtlib};
use crate::input::Loaded;
use crate::logic::{Problem, Words, scott_normal_form};
use crate::questions::Automaton;
use crate::syntax::{automaton, print};
use crate::translate::explicit::{Refusal, to_automaton, to_data_automaton, to_plain, with_order};

const AFTER_HELP: &str = "\
Examples:
  emso translate protocol.emso --to wda > protocol.wda
  emso translate protocol.wda --to formula
  emso translate --to svg -e 'alphabet a; forall x, y. x ~ y -> x = y;' > different.svg
  emso translate protocol.emso --to smtlib --max-length 8 | z3 -in";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    /// What to write
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Format,
    /// With wda: keep disjunctive constraints, which are much shorter
    #[arg(long)]
    extended: bool,
    /// With smtlib or dimacs: unroll the words of at most N positions
    #[arg(long, value_name = "N", value_parser = positive)]
    max_length: Option<NonZeroUsize>,
    /// With smtlib: write the counting system, whose unsatisfiability proves unsat
    #[arg(long, conflicts_with = "max_length")]
    counting: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A formula file in Scott normal form
    Snf,
    /// A weak data automaton with plain constraints (Theorems 4 and 6, Lemma 1)
    Wda,
    /// A formula file without macros (Theorems 3 and 6)
    Formula,
    /// A data automaton, which can also check order (Theorem 1a)
    Da,
    /// The automaton, for Graphviz
    Dot,
    /// The automaton as a picture
    Svg,
    /// The formula, for an SMT solver
    Smtlib,
    /// The bounded problem, for a SAT solver
    Dimacs,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Stopped(stop) => Self::Stopped(stop),
            Refusal::Order => Self::Usage(format!(
                "{refusal}; on finite words, --to da gives a data automaton"
            )),
            refusal => Self::Usage(refusal.to_string()),
        }
    }
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    arguments.refuse_idle_flags()?;
    let input = arguments.source.input();
    let supervisor = Supervisor::new(&arguments.limits).labelled(&input.name());
    let text = supervisor.run(move |budget, progress| {
        progress.begin("translating");
        arguments.translate(&input.load_any(budget)?, budget)
    })?;
    output::print(&text)?;
    Ok(Exit::Success)
}

fn usage<T>(message: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Usage(message.into()))
}

impl Arguments {
    fn refuse_idle_flags(&self) -> Result<(), Failure> {
        if self.extended && self.to != Format::Wda {
            return usage("--extended goes with --to wda");
        }
        if self.counting && self.to != Format::Smtlib {
            return usage("--counting goes with --to smtlib");
        }
        if self.max_length.is_some() && !matches!(self.to, Format::Smtlib | Format::Dimacs) {
            return usage("--max-length goes with --to smtlib or --to dimacs");
        }
        Ok(())
    }

    fn translate(&self, loaded: &Loaded, budget: &Budget) -> Result<String, Failure> {
        let (problem, max_length) = (&loaded.problem, self.max_length.map(usize::from));
        if !matches!(self.to, Format::Dot | Format::Svg) {
            loaded.require_formula()?;
        }
        match (self.to, loaded.machine()) {
            (Format::Dot, _) => Ok(picture(loaded, budget)?.to_dot()),
            (Format::Svg, _) => picture(loaded, budget)?
                .to_svg()
                .or_else(|refusal| usage(format!("{refusal}; --to dot has no such limit"))),
            (Format::Da, Some(data @ Machine::Data(_))) => {
                Ok(automaton::print(data, problem.expect))
            }
            (Format::Wda, Some(machine @ (Machine::Data(_) | Machine::Register(_)))) => {
                usage(format!(
                    "a {} can say what no weak data automaton can (Theorem 1); try --to formula",
                    machine.kind()
                ))
            }
            (Format::Snf, _) => Ok(formula_file(
                &scott_normal_form(problem, budget)?.problem,
                loaded,
            )),
            (Format::Formula, _) => Ok(formula_file(problem, loaded)),
            (Format::Wda, _) => {
                let mut weak = weak_automaton(loaded, budget)?;
                if !self.extended {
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
            (Format::Smtlib, _) if self.counting => Ok(counting_smtlib(problem, budget)?),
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
