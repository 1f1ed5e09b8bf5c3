//! Finds the files of a suite, in an order that is the same on every machine.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 2] = ["emso", "wda"];

/// Every named file, and the formula and automaton files under every named folder, once each.
///
/// What cannot be read comes with the cause, so that it fails and is not silently left out.
pub fn discover(paths: &[PathBuf]) -> Vec<(PathBuf, Option<String>)> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push((path.clone(), None));
            continue;
        }
        let walk = WalkDir::new(path).follow_links(true).sort_by_file_name();
        for entry in walk.into_iter().filter_entry(|entry| !is_hidden(entry)) {
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_case(entry.path()) => {
                    found.push((entry.into_path(), None));
                }
                Ok(_) => {}
                Err(error) => found.extend(unreadable(&error)),
            }
        }
    }
    let mut seen = FxHashSet::default();
    found.retain(|(path, _)| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    found
}

/// A link that loops, or leads nowhere and is not named like a case, hides no case.
fn unreadable(error: &walkdir::Error) -> Option<(PathBuf, Option<String>)> {
    let (path, cause) = (error.path()?, error.io_error()?);
    let is_visible = !path.file_name()?.as_encoded_bytes().starts_with(b".");
    (is_visible && (is_case(path) || path.is_dir())).then(|| {
        (
            path.to_owned(),
            Some(format!("cannot read {}: {cause}", path.display())),
        )
    })
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// Whether the path is named like a formula or automaton file.
pub fn is_case(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}
