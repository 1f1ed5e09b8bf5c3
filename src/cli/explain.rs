//! `emso explain`: the route from a file to its verdict.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use clap::{Args, ValueHint};

use super::source::OneSource;
use super::{Exit, Failure, Limits, SolverFlags, Supervisor, expect, output};
use crate::explain::{self, Notebook, Room, Route};
use crate::input::Loaded;
use crate::report::{Answer, Detail};
use crate::solve::Verdict;

const AFTER_HELP: &str = "\
Examples:
  emso explain protocol.emso
  emso explain protocol.emso --html protocol.html
  emso explain -e 'alphabet a; forall x. exists y. x != y & x ~ y;'";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    source: OneSource,
    /// Write a self-contained page with pictures instead; - is standard output
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    html: Option<PathBuf>,
    /// Show up to 5,000 rows of each table, and long formulas
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let input = arguments.source.input();
    let page = arguments.html.as_deref();
    let page_file = page.filter(|&path| path != Path::new("-"));
    if let Some(path) = page_file {
        output::check_destination(path, input.path())?;
    }
    let room = match page {
        Some(_) => Room::of_page(Detail::of_flag(arguments.full)),
        None => Room::of_terminal(Detail::of_flag(arguments.full)),
    };
    let supervisor = Supervisor::new(&arguments.limits).labelled(&input.name());
    let shared = Arc::new((OnceLock::<Loaded>::new(), Notebook::default()));
    let (options, timeout) = (arguments.solver.options(), arguments.limits.timeout);
    let theirs = shared.clone();
    let result = supervisor.run(move |budget, progress| {
        progress.begin("reading");
        let loaded = input.load(budget)?;
        let route = Route {
            loaded: theirs.0.get_or_init(|| loaded),
            notebook: &theirs.1,
            options: &options,
            room,
            timeout,
            budget,
            progress,
        };
        Ok(route.follow()?)
    });

    let (loaded, notebook, progress) = (shared.0.get(), &shared.1, supervisor.progress());
    let verdict = notebook.verdict().or_else(|| loaded?.provisional(progress));
    let (loaded, verdict) = match (loaded, verdict, result) {
        (_, Some(Verdict::SelfCheckFailed(fault)), _) => return Err(Failure::Bug(fault)),
        (Some(loaded), Some(verdict), Ok(()) | Err(Failure::Stopped(_))) => (loaded, verdict),
        (Some(loaded), None, Err(Failure::Stopped(stop))) => {
            (loaded, Verdict::Unknown(stop.into()))
        }
        (.., Err(failure)) => return failure.conclude("", false),
        (.., Ok(())) => unreachable!("a route that ends has a verdict"),
    };
    if let Some(path) = page_file {
        output::check_not_read(path, &loaded.problem)?;
    }
    let run = loaded.run_on(&verdict)?;
    let answer = Answer {
        problem: &loaded.problem,
        automaton: loaded.automaton.as_ref(),
        run: run.as_ref(),
        verdict: &verdict,
        searched_length: progress.refuted_length(),
    };
    let document = notebook.document(loaded, answer, room);
    match page {
        None => output::print_styled(&explain::text(&document))?,
        Some(path) => output::write_file(path, explain::page(&document))?,
    }
    if page_file.is_some() {
        output::print_styled(&(answer.headline() + "\n"))?;
    }
    Ok(expect::exit(answer))
}
