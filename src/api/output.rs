//! Output files, which never replace an input and are never half written.

use std::io::{self, Write};
use std::path::Path;

use super::{Error, ErrorKind};
use crate::solve::input::Input;
use crate::solve::suite::is_case;
use crate::syntax::automaton::is_automaton;
use crate::syntax::is_formula;

/// Refuses an output file that is a folder, lies in no folder, is one of the inputs, or holds a
/// formula or an automaton. In a shell, `--certificate *.emso` takes the first of those for the output.
pub fn check_destination(
    path: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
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
    Err(Error::usage(format!(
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

/// Replaces the file as a whole or not at all.
pub fn write_file(path: &Path, content: &[u8]) -> Result<(), Error> {
    replace(path, content).map_err(|error| {
        Error::new(
            ErrorKind::Io,
            format!("cannot write {}: {error}", path.display()),
        )
    })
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
