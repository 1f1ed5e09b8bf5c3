//! Standard output, standard error and output files.
//!
//! A closed pipe is no error: the rest of the output is dropped, and the exit code stays true.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::ColorChoice;
use serde::Serialize;

use super::Failure;

static CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the reader of standard output has gone.
pub fn is_closed() -> bool {
    CLOSED.load(Relaxed)
}

/// Writes exactly this text to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match (stdout.write_all(text.as_bytes())).and_then(|()| stdout.flush()) {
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

/// Writes the value on one line of standard output.
pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    let json = serde_json::to_string(value).map_err(|error| Failure::Bug(error.to_string()))?;
    print(&(json + "\n"))
}

/// Writes text with ANSI styles to standard error.
pub fn complain(text: &str) {
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Refuses an output file that is the input, is a folder, or lies in no folder.
pub fn check_destination(path: &Path, input: Option<&Path>) -> Result<(), Failure> {
    let identity = path.canonicalize().ok();
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let cause = if path.is_dir() {
        "it is a folder"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "its folder does not exist"
    } else if identity.is_some() && identity == input.and_then(|input| input.canonicalize().ok()) {
        "it is the input"
    } else {
        return Ok(());
    };
    Err(Failure::Usage(format!(
        "cannot write {}: {cause}",
        path.display()
    )))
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
