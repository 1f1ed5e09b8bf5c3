//! The command line, on the library's public API: one file per subcommand, each with its
//! `Arguments` and a `run`.

mod check;
mod compare;
mod ending;
mod eval;
mod explain;
mod flags;
mod lint;
mod lsp;
mod output;
mod source;
mod swap;
mod terminal;
mod test;
mod translate;
mod verify;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::ExitCode;

use anstream::ColorChoice;
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use self::compare::Question;
use self::ending::Ending;
use emso::{Error, ErrorKind, Status, printable};

const AFTER_HELP: &str = "\
Examples:
  emso check protocol.emso                     Find a model, or prove that there is none
  emso eval protocol.emso --word-file log.csv  Is this log a model?
  emso test formulas                           Run a suite against its `expect` lines

Exit codes:
  0  decided as expected; a model; the property holds
  1  a contradicted `expect`; not a model; a counterexample; a bad certificate; a finding
  2  bad usage or bad input
  3  unknown
  4  a self-check failed, which is a bug in emso";

/// Decides two-variable logic, EMSO²(+1,~), on finite and infinite data words
#[derive(Parser, Debug)]
#[command(name = "emso", bin_name = "emso", version, max_term_width = 100, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    /// When to use colours; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    #[arg(display_order = 100)]
    color: clap::ColorChoice,
    /// Log each phase on standard error; twice, also each turn of each engine
    #[arg(short, long, global = true, action = clap::ArgAction::Count, display_order = 101)]
    verbose: u8,
}

#[derive(Subcommand, Debug)]
enum Command {
    /// Decide whether files have a model, and answer their questions
    Check(check::Arguments),

    /// Decide whether a word, such as a log, is a model of a file
    Eval(eval::Arguments),
    /// Run a regression suite against its `expect` lines
    Test(test::Arguments),
    /// Find rules that follow from the others, letters that can't occur, and idle premises
    Lint(lint::Arguments),

    /// Decide whether every word is a model of a file
    #[command(after_help = compare::VALID_HELP)]
    #[command(override_usage = "emso valid [OPTIONS] <FILE>")]
    Valid(compare::Arguments),

    /// Decide whether every model of one file is a model of another
    #[command(after_help = compare::IMPLIES_HELP)]
    #[command(override_usage = "emso implies [OPTIONS] <FILE> <FILE>")]
    Implies(compare::Arguments),

    /// Decide whether two files have the same models
    #[command(after_help = compare::EQUIV_HELP)]
    #[command(override_usage = "emso equiv [OPTIONS] <FILE> <FILE>")]
    Equiv(compare::Arguments),

    /// Show every stage from a file to its verdict, as text or as a page
    Explain(explain::Arguments),

    /// Write a file as a formula, an automaton, a picture, or input for another solver
    Translate(translate::Arguments),

    /// Show where a file is wrong about L(a<b) and L(a*b), by the swap argument of Lemma 2
    Swap(swap::Arguments),

    /// Replay a certificate that `check --certificate` wrote
    Verify(verify::Arguments),

    /// Serve an editor as a language server, on standard input and output
    Lsp(lsp::Arguments),

    /// Print a script that completes emso's commands in a shell
    #[command(
        after_help = "Example:\n  emso completions bash > ~/.local/share/bash-completion/completions/emso"
    )]
    Completions { shell: Shell },
}

impl Command {
    fn run(self) -> Ending {
        match self {
            Self::Check(arguments) => check::run(arguments),
            Self::Eval(arguments) => eval::run(arguments),

            Self::Test(arguments) => test::run(arguments),
            Self::Lint(arguments) => lint::run(arguments),
            Self::Valid(arguments) => compare::run(Question::Valid, arguments),
            Self::Implies(arguments) => compare::run(Question::Implies, arguments),
            Self::Equiv(arguments) => compare::run(Question::Equiv, arguments),

            Self::Explain(arguments) => explain::run(arguments),
            Self::Translate(arguments) => translate::run(arguments),
            Self::Swap(arguments) => swap::run(arguments),
            Self::Verify(arguments) => verify::run(arguments),

            Self::Lsp(arguments) => lsp::run(arguments),
            Self::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: Shell) -> Ending {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "emso", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Success)
}

/// Help and usage errors end the parsing, and so need `--color` before it.
fn wanted_colours() -> clap::ColorChoice {
    let arguments = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    let words = Vec::from_iter(arguments.take_while(|word| word != "--"));
    let value = |at: usize| match words[at].strip_prefix("--color")? {
        "" => words.get(at + 1)?.parse().ok(),
        rest => rest.strip_prefix('=')?.parse().ok(),
    };
    (0..words.len()).rev().find_map(value).unwrap_or_default()
}

/// Exits on bad usage, and after printing help.
fn parse() -> CommandLine {
    let matches = CommandLine::command()
        .color(wanted_colours())
        .try_get_matches();
    matches
        .and_then(|matches| CommandLine::from_arg_matches(&matches))
        .unwrap_or_else(|mut error| {
            if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
                && Path::new(word).is_file()
            {
                let tip = format!("to decide this file, run `emso check {}`", printable(word));
                error.insert(
                    ContextKind::Suggested,
                    ContextValue::StyledStrs(vec![tip.into()]),
                );
            }
            error.exit()
        })
}

fn main() -> ExitCode {
    let CommandLine {
        command,
        color,
        verbose,
    } = parse();
    terminal::start_log(verbose);
    ColorChoice::write_global(match color {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    });
    let result = catch_unwind(AssertUnwindSafe(|| command.run()));
    let result =
        result.unwrap_or_else(|_| Err(Error::new(ErrorKind::Internal, "internal error: a panic")));
    ExitCode::from(ending::exit_code(
        result.unwrap_or_else(|error| ending::complain(&error)),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flags_are_consistent() {
        CommandLine::command().debug_assert();
    }
}
