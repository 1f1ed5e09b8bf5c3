//! The route from a file to its verdict.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::supervisor::Supervisor;
use super::{Check, Error, Options, Source};
use crate::present::explain::{self, Document, Draft, Extent, Route};
use crate::present::report::style;

/// What an explanation is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// Text, with colours under `{:#}`.
    Terminal,
    /// One HTML page that loads nothing else.
    Page,
}

/// Every stage between a file and its verdict. It displays as its medium wants.
pub struct Explanation {
    check: Check,
    document: Document,
    medium: Medium,
}

/// Explains a file. After a passed limit, the stages so far come with the verdict `unknown`.
pub fn explain(file: &Source, medium: Medium, options: &Options) -> Result<Explanation, Error> {
    let extent = match medium {
        Medium::Terminal => Extent::of_terminal(options.detail()),
        Medium::Page => Extent::of_page(options.detail()),
    };
    let (supervisor, shared) = (
        Supervisor::new(options),
        Arc::new((OnceLock::new(), Draft::default())),
    );
    let (source, theirs, options) = (file.clone(), shared.clone(), options.clone());
    let result = supervisor.run(move |budget, progress| {
        progress.begin("reading");
        let loaded = source.load(budget)?;
        let (loaded, draft) = (&**theirs.0.get_or_init(|| loaded), &theirs.1);
        let (timeout, options) = (options.timeout, &options.solver);
        Ok(Route {
            loaded,
            draft,
            options,
            extent,
            timeout,
            budget,
            progress,
        }
        .follow()?)
    });
    let (loaded, draft) = (shared.0.get(), &shared.1);
    let (loaded, result) = match (loaded, draft.verdict(), result) {
        (Some(loaded), Some(verdict), Ok(()) | Err(Error { stop: Some(_), .. })) => {
            (loaded, Ok(verdict))
        }
        (Some(loaded), _, Err(error)) => (loaded, Err(error)),
        (None, _, Err(error)) => return Err(error),
        (.., Ok(())) => unreachable!("a route that ends has a verdict"),
    };
    let check = Check::of(file.name(), Some(loaded.clone()), result, supervisor)?;
    let document = draft.document(loaded, check.answer(), extent);
    Ok(Explanation {
        check,
        document,
        medium,
    })
}

impl Explanation {
    /// The verdict that it ends with.
    pub fn check(&self) -> &Check {
        &self.check
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.medium {
            Medium::Terminal => style::write(out, explain::text(&self.document)),
            Medium::Page => out.write_str(&explain::page(&self.document)),
        }
    }
}
