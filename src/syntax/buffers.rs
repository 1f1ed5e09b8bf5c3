//! Files that are held in memory, and hide those on disk: an editor's, or all of the playground's.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::limits;

/// Contents by path. Cloning it is cheap.
#[derive(Clone, Debug, Default)]
pub struct Buffers(BTreeMap<PathBuf, Arc<[u8]>>);

impl Buffers {
    /// One path for all the ways to name a file, which need not exist.
    pub fn identity(path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| {
            let mut tidy = PathBuf::new();
            for component in path.components() {
                match component {
                    Component::CurDir => {}
                    Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
                    other => tidy.push(other),
                }
            }
            tidy
        })
    }

    pub fn insert(&mut self, path: &Path, bytes: &[u8]) {
        self.0.insert(Self::identity(path), bytes.into());
    }

    /// An editor counts a byte-order mark as a column, so it becomes a space without width.
    pub fn insert_text(&mut self, path: &Path, text: &str) {
        match text.strip_prefix('\u{feff}') {
            Some(rest) => self.insert(path, format!("\u{2060}{rest}").as_bytes()),
            None => self.insert(path, text.as_bytes()),
        }
    }

    /// The identity of a file that exists, here or on disk.
    pub(crate) fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize().or_else(|error| {
            let identity = Self::identity(path);
            match error.kind() {
                _ if self.0.contains_key(&identity) => Ok(identity),
                // A browser has no disk.
                ErrorKind::Unsupported => Err(ErrorKind::NotFound.into()),
                _ => Err(error),
            }
        })
    }

    /// A file on disk is cut one byte past the limit on formula files, for its reader to refuse.
    pub(crate) fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        let identity = self.locate(path)?;
        if let Some(bytes) = self.0.get(&identity) {
            return Ok(bytes.clone());
        }
        if !identity.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let (file, mut bytes) = (std::fs::File::open(path)?, Vec::new());
        (file.take(limits::FILE_SIZE as u64 + 1)).read_to_end(&mut bytes)?;
        Ok(bytes.into())
    }
}
