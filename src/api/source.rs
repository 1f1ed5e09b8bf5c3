//! Where a text comes from.

use std::path::Path;
use std::sync::Arc;

use super::{Error, Formula};
use crate::base::budget::Budget;
use crate::solve::input::{Input, Loaded};

/// A formula, an automaton, a word or a certificate that is yet to be read. Reading it counts
/// against the limits of the call.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) input: Input,
    loaded: Option<Formula>,
}

impl Source {
    pub(super) fn of(input: Input) -> Self {
        Self {
            input,
            loaded: None,
        }
    }

    /// A file, in any encoding that the command line accepts.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::of(Input::File(path.as_ref().to_owned()))
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self::of(Input::Stdin)
    }

    /// This text, which messages call by this name.
    pub fn text(name: &str, text: &str) -> Self {
        Self::of(Input::Text {
            name: name.to_owned(),
            text: text.to_owned(),
        })
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        self.input.name()
    }

    /// Whether it is standard input, which can be read only once.
    pub fn is_stdin(&self) -> bool {
        matches!(self.input, Input::Stdin)
    }

    /// Also takes an automaton that has no formula.
    pub(super) fn load_any(&self, budget: &Budget) -> Result<Arc<Loaded>, Error> {
        match &self.loaded {
            Some(formula) => Ok(formula.0.clone()),
            None => Ok(Arc::new(self.input.load_any(budget)?)),
        }
    }

    pub(super) fn load(&self, budget: &Budget) -> Result<Arc<Loaded>, Error> {
        let loaded = self.load_any(budget)?;
        loaded.require_formula()?;
        Ok(loaded)
    }
}

impl From<&Formula> for Source {
    fn from(formula: &Formula) -> Self {
        let name = formula
            .problem()
            .sources
            .first()
            .map_or("", |source| &source.name);
        Self {
            loaded: Some(formula.clone()),
            ..Self::file(name)
        }
    }
}
