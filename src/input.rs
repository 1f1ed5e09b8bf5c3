//! From a path or a text to a [`Problem`]. Every command and the library load files here.

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::budget::{Budget, Stop};
use crate::logic::Problem;
use crate::syntax::{Diagnostics, Document, Sample, limits, read_document};

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Stdin,
    Text { name: String, text: String },
}

#[derive(Debug)]
pub struct Loaded {
    pub problem: Problem,
    /// The file's `accept` and `reject` lines.
    pub samples: Vec<Sample>,
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{0}")]
    Unreadable(String),
    #[error(transparent)]
    Invalid(#[from] Diagnostics),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Input {
    /// A file, or standard input for `-`.
    pub fn of_argument(path: &Path) -> Self {
        match path == Path::new("-") {
            true => Self::Stdin,
            false => Self::File(path.to_owned()),
        }
    }

    pub fn inline(text: &str) -> Self {
        Self::Text {
            name: "<inline>".to_owned(),
            text: text.to_owned(),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Text { name, .. } => name.clone(),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            _ => None,
        }
    }

    /// The content. Past `limit` bytes it is cut after one more, for its reader to refuse.
    pub fn read(&self, limit: usize) -> Result<Vec<u8>, LoadError> {
        let mut bytes = Vec::new();
        let mut fill =
            |reader: &mut dyn Read| reader.take(limit as u64 + 1).read_to_end(&mut bytes);
        let filled = match self {
            Self::Text { text, .. } => fill(&mut text.as_bytes()),
            Self::Stdin => fill(&mut io::stdin()),
            Self::File(path) if path.is_dir() => Err(ErrorKind::IsADirectory.into()),
            Self::File(path) => std::fs::File::open(path).and_then(|mut file| fill(&mut file)),
        };
        filled.map_err(|error| LoadError::Unreadable(self.unreadable(&error)))?;
        Ok(bytes)
    }

    fn unreadable(&self, error: &io::Error) -> String {
        let name = self.name();
        match error.kind() {
            ErrorKind::IsADirectory => format!("{name} is a folder, not a file"),
            ErrorKind::NotFound => format!("cannot read {name}: there is no such file"),
            _ => format!("cannot read {name}: {error}"),
        }
    }

    /// Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
    pub fn load(&self, budget: &Budget) -> Result<Loaded, LoadError> {
        let bytes = self
            .read(limits::FILE_SIZE)
            .map_err(|error| self.with_advice(error))?;
        budget.check()?;
        let Document { problem, samples } = read_document(&self.name(), &bytes, self.path())?;
        Ok(Loaded { problem, samples })
    }

    fn with_advice(&self, error: LoadError) -> LoadError {
        let name = self.name();
        let advice = match self.path() {
            Some(path) if path.is_dir() => {
                format!("name the files in it, or run them all with `emso test {name}`")
            }
            Some(path) if !path.exists() && name.contains([';', '(', '∀', '∃']) => {
                "to give a formula itself, put `-e` before it".to_owned()
            }
            _ => return error,
        };
        LoadError::Unreadable(format!("{error}; {advice}"))
    }
}
