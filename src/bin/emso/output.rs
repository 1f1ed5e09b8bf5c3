//! Standard output, standard error and output files.
//!
//! A closed pipe is no error: the rest of the output is dropped, and the exit code stays true.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anstream::ColorChoice;
use serde::Serialize;

use emso::{Error, ErrorKind};

use crate::terminal::{clear_progress, is_interrupted};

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
pub fn print(text: &str) -> Result<(), Error> {
    clear_progress();
    let mut stdout = io::stdout().lock();
    settle((stdout.write_all(text.as_bytes())).and_then(|()| stdout.flush()))
}

fn settle(written: io::Result<()>) -> Result<(), Error> {
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => CLOSED.store(true, Relaxed),
        Err(error) => {
            return Err(Error::new(
                ErrorKind::Io,
                format!("cannot write the output: {error}"),
            ));
        }
    }
    Ok(())
}

/// Writes text with ANSI styles to standard output, without them if it takes no colour.
pub fn print_styled(text: impl Display) -> Result<(), Error> {
    let text = &text.to_string();
    match anstream::AutoStream::auto(io::stdout()).current_choice() {
        ColorChoice::Never => print(&anstream::adapter::strip_str(text).to_string()),
        _ => print(text),
    }
}

pub fn to_json(value: &impl Serialize) -> Result<String, Error> {
    serde_json::to_string(value).map_err(|error| Error::new(ErrorKind::Internal, error.to_string()))
}

/// Writes the value on one line of standard output.
pub fn print_json(value: &impl Serialize) -> Result<(), Error> {
    clear_progress();
    let mut stdout = BufWriter::with_capacity(BUFFER_SIZE, io::stdout().lock());
    match serde_json::to_writer(&mut stdout, value) {
        Ok(()) => settle(stdout.write_all(b"\n").and_then(|()| stdout.flush())),
        Err(error) if error.is_io() => settle(Err(error.into())),
        Err(error) => Err(Error::new(ErrorKind::Internal, error.to_string())),
    }
}

/// As [`print_styled`], for text of any length. At the deadline it ends with a line that says so.
pub fn stream(text: impl Display, deadline: Option<Instant>) -> Result<(), Error> {
    let mut stream = Stream {
        buffer: String::new(),
        writes: 0,
        started: Instant::now(),
        deadline,
        end: None,
    };
    let _ = write!(stream, "{text}");
    if let Some(reason) = stream.end.transpose()? {
        stream.buffer += &format!("The rest is left out: {reason}.\n");
    }
    print_styled(&stream.buffer)
}

struct Stream {
    buffer: String,
    writes: usize,
    started: Instant,
    deadline: Option<Instant>,
    /// Why no more is written.
    end: Option<Result<&'static str, Error>>,
}

impl Stream {
    fn pass_on(&mut self) -> Result<Option<&'static str>, Error> {
        print_styled(std::mem::take(&mut self.buffer))?;
        Ok(match self.started.elapsed() < GRACE {
            _ if is_closed() => Some("interrupted"),
            true => None,
            false if is_interrupted() => Some("interrupted"),
            false => self
                .deadline
                .filter(|&deadline| Instant::now() >= deadline)
                .map(|_| "timeout"),
        })
    }
}

impl fmt::Write for Stream {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.buffer += text;
        self.writes += 1;
        let is_due = self.writes >= WRITES_PER_CHECK || self.buffer.len() >= BUFFER_SIZE;
        // Only between lines, so that neither a word nor a style is cut in two.
        if is_due && self.buffer.bytes().last().is_none_or(|byte| byte == b'\n') {
            self.writes = 0;
            self.end = self.pass_on().transpose();
        }
        self.end.as_ref().map_or(Ok(()), |_| Err(fmt::Error))
    }
}

/// Writes text with ANSI styles to standard error.
pub fn complain(text: impl Display) {
    clear_progress();
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.to_string().as_bytes());
}

/// `-` is standard output.
pub fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    match path == Path::new("-") {
        true => print(text),
        false => emso::write_file(path, text.as_bytes()),
    }
}
