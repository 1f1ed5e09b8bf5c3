//! A hunt for wrong verdicts on generated files. `docs/internals/hunt.md` says how to run it.

mod automaton;
mod brute_force;
mod case;
mod formula;
mod machine;
mod oracles;
mod patterns;
mod rule;
mod shrink;
mod styles;
mod tally;
mod text;
mod variants;
mod word;

use std::process::ExitCode;

use clap::Parser;

use oracles::{Answer, Fault, examine};
use styles::{Style, generate};
use tally::Tally;

const STACK_SIZE: usize = 64 << 20;
const CASES_BETWEEN_REPORTS: u64 = 5000;

/// Looks for wrong verdicts on generated files.
#[derive(Parser)]
struct Arguments {
    /// How many seeds to try
    #[arg(long, default_value_t = 520)]
    count: u64,
    /// The seed of the first case; each later case has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Give every case order: `<`, the class successor, or a data or register automaton
    #[arg(long)]
    order: bool,
    /// Skip the seeds whose style lacks this in its name
    #[arg(long, default_value = "")]
    style: String,
    /// The limit for one engine on one case, in units of about 10 ns
    #[arg(long, default_value_t = 400_000)]
    work: u64,
    /// Stop after so many faults
    #[arg(long, default_value_t = 1)]
    faults: u64,
    /// Print a faulty case as it was generated
    #[arg(long)]
    no_shrink: bool,
    /// Print the cases on which the default engine stays unknown
    #[arg(long)]
    show_unknown: bool,
    #[command(flatten)]
    libtest: Libtest,
}

/// What `cargo test` hands to every test program. The hunt is one test, called `hunt`.
#[derive(clap::Args)]
struct Libtest {
    #[arg(hide = true)]
    filters: Vec<String>,
    #[arg(long, hide = true)]
    skip: Vec<String>,
    #[arg(long, hide = true)]
    list: bool,
    #[arg(long, hide = true)]
    ignored: bool,
    #[arg(long, short, hide = true, action = clap::ArgAction::Count)]
    #[arg(aliases = ["nocapture", "no-capture", "show-output", "exact", "include-ignored", "test"])]
    quiet: u8,
    #[arg(long, short = 'Z', hide = true, aliases = ["color", "format", "logfile"])]
    test_threads: Vec<String>,
}

impl Libtest {
    fn selects_hunt(&self) -> bool {
        let matches = |filter: &String| "hunt".contains(filter.as_str());
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skip.iter().any(matches)
            && !self.ignored
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if !arguments.libtest.selects_hunt() {
        return ExitCode::SUCCESS;
    }
    if arguments.libtest.list {
        println!("hunt: test");
        return ExitCode::SUCCESS;
    }
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
    let hunter = thread
        .spawn(move || hunt(&arguments))
        .expect("the system refused a thread");
    let tally = hunter.join().expect("the hunt itself panicked");
    print!("{tally}");
    match tally.faults() {
        0 => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

fn hunt(arguments: &Arguments) -> Tally {
    let mut tally = Tally::default();
    for done in 0..arguments.count {
        if done > 0 && done % CASES_BETWEEN_REPORTS == 0 {
            eprintln!("{done} seeds, {} faults", tally.faults());
        }
        let seed = arguments.seed.wrapping_add(done);
        let style = Style::of(seed, arguments.order);
        if !style.name().contains(&arguments.style) {
            continue;
        }
        let case = generate(style, seed);
        let result = examine(&case, seed, arguments.work);
        tally.add(style, result.as_ref().ok().copied());
        match result {
            Ok(answers) if answers.of_default == Answer::Unknown && arguments.show_unknown => {
                println!("# unknown: seed {seed} ({})\n{}", style.name(), case.text());
            }
            Ok(_) => {}
            Err(fault) => {
                report(arguments, style, seed, fault);
                if tally.faults() >= arguments.faults {
                    break;
                }
            }
        }
    }
    tally
}

fn report(arguments: &Arguments, style: Style, seed: u64, mut fault: Fault) {
    let (mut case, work) = (generate(style, seed), arguments.work);
    println!(
        "# fault: seed {seed} ({}), oracle: {}",
        style.name(),
        fault.oracle
    );
    if !arguments.no_shrink {
        let hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(|_| {}));
        let keeps_fault =
            |smaller: &_| examine(smaller, seed, work).is_err_and(|f| f.oracle == fault.oracle);
        case = shrink::shrink(case, keeps_fault);
        fault = examine(&case, seed, work).err().unwrap_or(fault);
        std::panic::set_hook(hook);
    }
    for line in fault.detail.lines() {
        println!("# {line}");
    }
    println!("{}", case.text());
}
