//! `cargo bench`: emso beside its peers, and emso alone at growing sizes.

mod cactus;
mod conformance;
mod families;
mod logs;
mod measure;
mod report;
mod solvers;

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use clap::Parser;
use families::{COMPARED, Family, Formula, SCALED};
use measure::{Run, measure};
use report::{Outcome, Row};
use solvers::{SOLVERS, Solver};

/// The results in the benchmark's page follow this line.
const RESULTS_MARK: &str = "<!-- cargo bench -- --save rewrites the rest of this page. -->\n";

/// What a peer in Python may need before its own clock starts.
const LOADING: Duration = Duration::from_millis(500);

#[derive(Parser)]
struct Arguments {
    /// Run only the families whose name contains this
    filter: Option<String>,
    /// Seconds for each run
    #[arg(long, default_value_t = 10)]
    timeout: u64,
    /// Put the results into docs/internals/benchmark.md
    #[arg(long, conflicts_with = "filter")]
    save: bool,
    /// Cargo passes this, unless it runs the benchmark as a test
    #[arg(long, hide = true)]
    bench: bool,
}

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> Fallible<()> {
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let arguments = Arguments::parse();
    let timeout = Duration::from_secs(arguments.timeout);
    let (solvers, missing): (Vec<_>, Vec<_>) = SOLVERS.iter().partition(|s| s.is_installed());
    let filter = arguments.filter.as_deref().unwrap_or_default();
    let run = |families: &[Family], solvers: &[&Solver]| -> Fallible<Vec<Vec<Row>>> {
        let chosen = families
            .iter()
            .filter(|family| family.name.contains(filter));
        chosen
            .map(|family| rows(family, solvers, timeout))
            .collect()
    };
    let compared = run(&COMPARED, &solvers)?.concat();
    let scaled = run(&SCALED, &solvers[..1])?;

    let names: Vec<_> = solvers.iter().map(|solver| solver.name).collect();
    let notes = missing
        .iter()
        .map(|s| format!("{} is not installed, and was skipped.\n\n", s.name));
    let text = String::from_iter(notes)
        + &report::markdown(&names, &compared, &scaled)
        + &logs::markdown(filter, timeout)?
        + &conformance::markdown(filter)?;
    println!("{text}");
    if arguments.save {
        let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
        let page = std::fs::read_to_string(docs.join("internals/benchmark.md"))?;
        let (method, _) = page
            .split_once(RESULTS_MARK)
            .ok_or("the page has lost its mark")?;
        std::fs::write(
            docs.join("internals/benchmark.md"),
            format!("{method}{RESULTS_MARK}\n{text}"),
        )?;
        std::fs::write(
            docs.join("pictures/cactus.svg"),
            cactus::plot(&names, &compared, timeout),
        )?;
    }
    Ok(())
}

fn rows(family: &Family, solvers: &[&Solver], timeout: Duration) -> Fallible<Vec<Row>> {
    let mut open: Vec<_> = solvers
        .iter()
        .map(|s| vec![true; s.attempts.len()])
        .collect();
    let mut rows = Vec::new();
    for &size in family.sizes {
        let (name, formula) = (format!("{}-{size}", family.name), (family.build)(size));
        let mut outcomes = Vec::new();
        for (solver, open) in solvers.iter().zip(&mut open) {
            let outcome = best(solver, open, &formula, timeout)?;
            eprintln!("{name}, {}: {outcome}", solver.name);
            outcomes.push(outcome);
        }
        let verdict = formula.verdict();
        rows.push(Row {
            name,
            verdict,
            outcomes,
        });
    }
    Ok(rows)
}

/// An attempt that gets no verdict in the whole time on one size is closed for the larger ones.
fn best(
    solver: &Solver,
    open: &mut [bool],
    formula: &Formula,
    timeout: Duration,
) -> Fallible<Outcome> {
    if !solver
        .attempts
        .iter()
        .any(|(_, input)| input.suits(formula))
    {
        return Ok(Outcome::NotApplicable);
    }
    let folder = tempfile::tempdir()?;
    let mut best: Option<Run> = None;
    for (&(command, input), is_open) in solver.attempts.iter().zip(open) {
        if !*is_open || !input.suits(formula) {
            continue;
        }
        let Some(path) = input.write(formula, folder.path())? else {
            continue;
        };
        let limit = best.map_or(timeout, |best| best.time);
        match measure(
            &[command, &[&path]].concat(),
            &folder.path().join("output"),
            timeout.min(limit + LOADING),
        )? {
            Some(run) if run.verdict != formula.verdict() => {
                return Err(format!("{} gave the wrong verdict on {input:?}", solver.name).into());
            }
            Some(run) if run.time <= limit => best = Some(run),
            _ => *is_open = best.is_some(),
        }
    }
    Ok(best.map_or(Outcome::Unsolved, Outcome::Solved))
}
