//! `emso explain`: the route from a file to its verdict.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use emso::{Medium, Report, check_destination};

use crate::ending::{Ending, fail};
use crate::flags::{Limits, SolverFlags};
use crate::output;
use crate::source::OneSource;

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

pub fn run(arguments: Arguments) -> Ending {
    let (file, page) = (arguments.source.input(), arguments.html.as_deref());
    let page_file = page.filter(|&path| path != Path::new("-"));
    page_file.map_or(Ok(()), |path| check_destination(path, [file.name()]))?;
    let options = arguments
        .solver
        .apply(arguments.limits.options(Some(&file.name())));
    let medium = page.map_or(Medium::Terminal, |_| Medium::Page);
    let explanation = match emso::explain(&file, medium, &options.full(arguments.full)) {
        Ok(explanation) => explanation,
        Err(error) => return fail("", &error, false),
    };
    let check = explanation.check();
    page_file.map_or(Ok(()), |path| check_destination(path, check.files()))?;
    match page {
        None => output::print_styled(format_args!("{explanation:#}"))?,
        Some(path) => output::write_file(path, &explanation.to_string())?,
    }
    if page_file.is_some() {
        output::print_styled(check.headline() + "\n")?;
    }
    check.mismatch().into_iter().for_each(output::complain);
    Ok(check.status())
}
