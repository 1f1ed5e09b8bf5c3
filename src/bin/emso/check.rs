//! `emso check`: decides files, one after the other.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anstyle::{AnsiColor, Style};
use clap::{Args, ValueHint};
use emso::{
    Check, Error, ListEnd, ListedModel, Report, Source, Status, check_destination, printable,
};
use serde::Serialize;

use crate::ending::{Ending, complain, print_error_json, usage};
use crate::flags::{Limits, SolverFlags, positive};
use crate::output;
use crate::source::Sources;
use crate::terminal::{catch_interrupts, is_interrupted};

const STRONG: Style = Style::new().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();

const AFTER_HELP: &str = "\
Examples:
  emso check protocol.emso
  emso check --core --timeout 10 schema.emso
  emso check --json first.emso second.emso
  emso check --models 3 -e 'alphabet a, b; forall x. exists y. x ~ y & (a(x) <-> b(y));'";

#[derive(Args, Clone, Debug)]
#[command(after_help = AFTER_HELP, override_usage = "emso check [OPTIONS] <FILE>...")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Print one JSON object per file, each on one line
    #[arg(long)]
    json: bool,
    /// Print long models and cores in full
    #[arg(long)]
    full: bool,
    /// Search on until no shorter model can exist
    #[arg(long)]
    shortest: bool,
    /// Find up to N models that differ in their letters or in which values are equal
    #[arg(long, value_name = "N", value_parser = positive)]
    models: Option<NonZeroUsize>,
    /// On unsat, make the set of contradicting statements minimal
    #[arg(long)]
    core: bool,
    /// Write the model or the proof to this file, for `emso verify`
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    certificate: Option<PathBuf>,
    /// Report time, memory and the sizes of the solver's structures
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Ending {
    let files = arguments.sources.inputs();
    if files.iter().filter(|file| file.is_stdin()).count() > 1 {
        return usage("standard input can be read only once");
    }
    match (&arguments.certificate, &files[..]) {
        (None, _) => {}
        (Some(out), _) if out == Path::new("-") => {
            return usage("--certificate needs a file: the verdict goes to standard output");
        }
        (Some(out), [file]) => check_destination(out, [file.name()])?,
        (Some(_), _) => return usage("--certificate takes one file at a time"),
    }
    if files.len() > 1 {
        catch_interrupts();
    }
    let mut worst = Status::Success;
    for (index, file) in files.iter().enumerate() {
        let heading = match files.len() {
            1 => String::new(),
            _ => format!("{STRONG}{}{STRONG:#}: ", printable(&file.name())),
        };
        let (status, check) = arguments.report(file, &heading)?;
        worst = worst.max(status);
        if index + 1 == files.len() {
            // Freeing a large structure would only delay the end.
            std::mem::forget(check);
            break;
        }
        if is_interrupted() || output::is_closed() {
            return Ok(worst.max(Status::Unknown));
        }
        if !arguments.json {
            output::print("\n")?;
        }
        check.into_iter().for_each(Check::finish);
    }
    Ok(worst)
}

/// The text of a certificate, or why there is none.
type Certificate = Result<String, String>;

#[derive(Serialize)]
struct Json<'a, S> {
    #[serde(flatten)]
    check: Option<&'a Check>,
    #[serde(skip_serializing_if = "Option::is_none")]
    all_models: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<S>,
}

impl Arguments {
    /// Fails only if the result cannot be printed.
    fn report(&self, file: &Source, heading: &str) -> Result<(Status, Option<Check>), Error> {
        let deadline = self.limits.deadline();
        let (check, certificate) = match self.decide(file) {
            Ok(decided) => decided,
            Err(error) => {
                if self.json {
                    print_error_json(&file.name(), &error)?;
                } else if !heading.is_empty() {
                    output::print_styled(format_args!("{heading}{BAD}error{BAD:#}\n"))?;
                }
                return Ok((complain(&error), None));
            }
        };
        let listed = match self.json {
            true => self.print_json(&check)?,
            false => {
                output::stream(format_args!("{heading}{check:#}"), deadline)?;
                let listed = self.print_models(&check);
                listed.iter().flatten().try_for_each(output::print_styled)?;
                if self.stats {
                    output::complain(format_args!("\n{:#}", check.statistics()));
                }
                listed
            }
        };
        check.mismatch().into_iter().for_each(output::complain);
        let status = listed.map_or_else(|error| complain(&error), |_| check.status());
        let saved = self
            .certificate
            .iter()
            .zip(certificate)
            .map(|(out, text)| save(out, text));
        Ok((saved.fold(status, Status::max), Some(check)))
    }

    /// A verdict whose certificate fails its check is never printed.
    fn decide(&self, file: &Source) -> Result<(Check, Option<Certificate>), Error> {
        let options = self.solver.apply(self.limits.options(Some(&file.name())));
        let check = emso::check(
            file,
            &options
                .shortest(self.shortest)
                .minimal_core(self.core)
                .full(self.full),
        )?;
        let Some(out) = &self.certificate else {
            return Ok((check, None));
        };
        check_destination(out, check.files())?;
        let certificate = match check.certificate() {
            Err(error) if error.status() == Status::Unknown => Err(error.to_string()),
            other => other?.ok_or_else(|| "there is no verdict".to_owned()),
        };
        Ok((check, Some(certificate)))
    }

    /// The inner error is that of the list of models.
    fn print_json(&self, check: &Check) -> Result<Result<Option<ListEnd>, Error>, Error> {
        let stats = || self.stats.then(|| check.statistics());
        if self.models.is_none() || !matches!(check.verdict(), emso::Verdict::Sat(_)) {
            output::print_json(&Json {
                check: Some(check),
                all_models: None,
                stats: stats(),
            })?;
            return Ok(Ok(None));
        }
        // The object stays open while the models arrive.
        let start = output::to_json(check)?;
        output::print(&format!("{},\"models\":[", &start[..start.len() - 1]))?;
        let listed = self.print_models(check);
        let all_models = Some(listed.iter().flatten().any(ListEnd::is_complete));
        let end = output::to_json(&Json {
            check: None,
            all_models,
            stats: stats(),
        })?;
        output::print(&format!("],{}\n", &end[1..]))?;
        Ok(listed)
    }

    fn print_models(&self, check: &Check) -> Result<Option<ListEnd>, Error> {
        let Some(count) = self.models else {
            return Ok(None);
        };
        let (json, failure) = (self.json, Arc::new(OnceLock::new()));
        // The answers to questions take the place of the first model.
        let has_first = self.full || check.questions().is_empty();
        let print = move |model: &ListedModel| match (json, model.number()) {
            (true, 1) => output::print(&output::to_json(model)?),
            (true, _) => output::print(&format!(",{}", output::to_json(model)?)),
            (false, 1) if has_first => Ok(()),
            (false, _) => output::print_styled(format_args!("{model:#}")),
        };
        let failed = failure.clone();
        let end = check.models(count.get(), move |model| {
            match print(model).map_err(|error| failed.set(error)) {
                Ok(()) if !output::is_closed() => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        });
        failure.get().cloned().map_or(end, Err)
    }
}

fn save(out: &Path, certificate: Certificate) -> Status {
    const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
    match certificate {
        Ok(text) => output::write_file(out, &text)
            .map_or_else(|error| complain(&error), |()| Status::Success),
        Err(reason) => {
            let out = printable(&out.display().to_string());
            output::complain(format_args!(
                "{DOUBTFUL}no certificate:{DOUBTFUL:#} {out} was not written: {reason}\n"
            ));
            Status::Unknown
        }
    }
}
