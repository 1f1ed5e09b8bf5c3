//! From a path or a text to a [`Problem`]. Every command and the library load files here.

use std::path::{Path, PathBuf};

use crate::budget::{Budget, Stop};
use crate::logic::Problem;

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Stdin,
    Text { name: String, text: String },
}

#[derive(Debug)]
pub struct Loaded {
    pub problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{0}")]
    Unreadable(String),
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

    /// Needs a stack of [`STACK_SIZE`](crate::budget::STACK_SIZE).
    pub fn load(&self, budget: &Budget) -> Result<Loaded, LoadError> {
        budget.check()?;
        Err(LoadError::Unreadable("there is no parser yet".to_owned()))
    }
}
