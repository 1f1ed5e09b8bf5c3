//! Standard output, standard error and output files.
//!
//! A closed pipe is no error: the rest of the output is dropped, and the exit code stays true.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anstream::ColorChoice;
use serde::Serialize;

use super::Failure;
use super::supervisor::is_interrupted;
use crate::budget::{Budget, Stop};
use crate::input::Input;
use crate::logic::Problem;
use crate::report::stop_reason;
use crate::suite::is_case;
use crate::syntax::automaton::is_automaton;
use crate::syntax::is_formula;

const BUFFER_SIZE: usize = 1 << 16;
const WRITES_PER_CHECK: usize = 1 << 10;
/// A verdict that was reached at the limit still gets this long to be printed.
const GRACE: Duration = Duration::from_millis(300);

static CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the reader of standard output has gone.
pub fn is_closed() -> bool {
    CLOSED.load(Relaxed)
}

/// Writes exactly this text to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    settle((stdout.write_all(text.as_bytes())).and_then(|()| stdout.flush()))
}

fn settle(written: io::Result<()>) -> Result<(), Failure> {
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => CLOSED.store(true, Relaxed),
        Err(error) => return Err(Failure::Usage(format!("cannot write the output: {error}"))),
    }
    Ok(())
}

/// Writes text with ANSI styles to standard output, without them if it takes no colour.
pub fn print_styled(text: &str) -> Result<(), Failure> {
    match anstream::AutoStream::auto(io::stdout()).current_choice() {
        ColorChoice::Never => print(&anstream::adapter::strip_str(text).to_string()),
        _ => print(text),
    }
}

pub fn to_json(value: &impl Serialize) -> Result<String, Failure> {
    serde_json::to_string(value).map_err(|error| Failure::Bug(error.to_string()))
}

/// Writes the value on one line of standard output.
pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    let mut stdout = BufWriter::with_capacity(BUFFER_SIZE, io::stdout().lock());
    match serde_json::to_writer(&mut stdout, value) {
        Ok(()) => settle(stdout.write_all(b"\n").and_then(|()| stdout.flush())),
        Err(error) if error.is_io() => settle(Err(error.into())),
        Err(error) => Err(Failure::Bug(error.to_string())),
    }
}

/// As [`print_styled`], for text of any length. At a limit it ends with a line that says so.
pub fn stream(text: impl Display, budget: &Budget) -> Result<(), Failure> {
    let mut stream = Stream {
        buffer: String::new(),
        writes: 0,
        started: Instant::now(),
        budget,
        failure: None,
    };
    let _ = write!(stream, "{text}");
    match stream.failure {
        None => {}
        Some(Failure::Stopped(stop)) => {
            stream.buffer += &format!("The rest is left out: {}.\n", stop_reason(stop))
        }
        Some(failure) => return Err(failure),
    }
    print_styled(&stream.buffer)
}

struct Stream<'a> {
    buffer: String,
    writes: usize,
    started: Instant,
    budget: &'a Budget,
    failure: Option<Failure>,
}

impl Stream<'_> {
    fn pass_on(&mut self) -> Result<(), Failure> {
        print_styled(&std::mem::take(&mut self.buffer))?;
        match self.started.elapsed() < GRACE {
            _ if is_closed() => Err(Stop::Cancelled.into()),
            true => Ok(()),
            false if is_interrupted() => Err(Stop::Cancelled.into()),
            false => Ok(self.budget.check()?),
        }
    }
}

impl fmt::Write for Stream<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.buffer += text;
        self.writes += 1;
        let is_due = self.writes >= WRITES_PER_CHECK || self.buffer.len() >= BUFFER_SIZE;
        // Only between lines, so that neither a word nor a style is cut in two.
        if is_due && self.buffer.bytes().last().is_none_or(|byte| byte == b'\n') {
            self.writes = 0;
            self.failure = self.pass_on().err();
        }
        self.failure.as_ref().map_or(Ok(()), |_| Err(fmt::Error))
    }
}

/// Writes text with ANSI styles to standard error.
pub fn complain(text: &str) {
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Refuses an output file that is a folder, lies in no folder, is one of the inputs, or holds a
/// formula or an automaton: `--certificate *.emso` takes the first of those for the output.
pub fn check_destination(
    path: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Failure> {
    let identity = path.canonicalize().ok();
    let is_this = |input: &Path| identity.is_some() && input.canonicalize().ok() == identity;
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let cause = if path.is_dir() {
        "it is a folder"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "its folder does not exist"
    } else if inputs.into_iter().any(|input| is_this(input.as_ref())) {
        "it is the input"
    } else if identity
        .as_deref()
        .is_some_and(|file| is_case(path) || holds_source(file))
    {
        "that would overwrite a formula or automaton file"
    } else {
        return Ok(());
    };
    Err(Failure::Usage(format!(
        "cannot write {}: {cause}",
        path.display()
    )))
}

fn holds_source(file: &Path) -> bool {
    const ENOUGH_TO_TELL: usize = 1 << 20;
    let beginning = || Input::File(file.to_owned()).read(ENOUGH_TO_TELL);
    let is_source = |bytes: Vec<u8>| is_automaton(&bytes) || is_formula(&bytes);
    file.is_file() && (is_case(file) || beginning().is_ok_and(is_source))
}

/// Refuses an output file that a problem was read from, even by `include`.
pub fn check_not_read(path: &Path, problem: &Problem) -> Result<(), Failure> {
    check_destination(path, problem.sources.iter().map(|source| &source.name))
}

/// Replaces the file as a whole or not at all. `-` is standard output.
pub fn write_file(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Failure> {
    if path == Path::new("-") {
        return print(&String::from_utf8_lossy(text.as_ref()));
    }
    replace(path, text.as_ref())
        .map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A device or a pipe can't be replaced, and a folder gives the right error.
        return std::fs::write(path, bytes);
    }
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    // Unlike the default, this gives a new file the usual permissions.
    let mut file =
        tempfile::Builder::new().make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(&target)?;
    Ok(())
}
