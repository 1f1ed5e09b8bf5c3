//! The figures of `explain --html`, one at a time. A user's text is escaped in all of them.

use std::collections::BTreeMap;

use serde::Serialize;

use super::file::File;
use super::place::{Places, Range};
use crate::api::supervisor::Supervisor;
use crate::api::{Check, Comparison, Error, Options};
use crate::model::logic::Problem;
use crate::model::word::Word;
use crate::present::explain::{Draft, Extent, Route, Stepped, fragment};
use crate::present::report::Detail;
use crate::solve::input::Loaded;
use crate::solve::{Verdict, questions};
use crate::syntax::{print, word};

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Figure {
    pub html: String,
    /// The word that it shows, as text.
    pub word: Option<String>,
}

/// The route from a file to its automaton.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Correspondence {
    /// HTML, by the anchors of the page. `verdict` has the run on the word.
    stages: BTreeMap<&'static str, String>,
    /// Where the statements are, by the numbers that the figures give them.
    statements: Vec<Option<Range>>,
    stepped: Option<Stepped>,
    /// Why the word cannot be read.
    word_error: Option<String>,
}

fn extent() -> Extent {
    Extent::of_page(Detail::Abridged)
}

fn as_text(loaded: &Loaded, word: &Word) -> Option<String> {
    (word.len() <= extent().positions).then(|| print::word(loaded.vocabulary(), word))
}

impl File {
    /// The model, or the contradiction. `check` is of this file's source.
    pub fn figure_of_check(&self, check: &Check) -> Option<Figure> {
        let loaded = check.loaded.as_ref()?;
        Some(Figure {
            html: fragment::of_verdict(loaded, check.answer(), extent()),
            word: match &check.verdict {
                Verdict::Sat { model, .. } => as_text(loaded, model),
                _ => None,
            },
        })
    }

    fn statements(&self, problem: &Problem) -> Vec<Option<Range>> {
        let places = Places::new(&problem.sources);
        let range = |span| {
            let place = places.of(span);
            self.entry(&place).unwrap_or(place).range
        };
        Vec::from_iter(problem.statements.iter().map(|own| own.span.map(range)))
    }

    pub fn correspondence(
        &self,
        word: Option<String>,
        options: &Options,
    ) -> Result<Correspondence, Error> {
        let (source, own) = (self.source().clone(), options.clone());
        let (loaded, stages, stepped, word_error) =
            Supervisor::new(options).run(move |budget, progress| {
                let (loaded, draft) = (source.load(budget)?, &Draft::default());
                let read = |text: String| {
                    word::read(
                        "the word",
                        text.as_bytes(),
                        loaded.vocabulary(),
                        &Default::default(),
                    )
                };
                let word = word.map(read).transpose();
                let route = Route {
                    loaded: &loaded,
                    options: &own.solver,
                    extent: extent(),
                    timeout: own.timeout,
                    budget,
                    progress,
                    draft,
                };
                let stepped = route.step(word.as_ref().ok().and_then(Option::as_ref))?;
                let word_error = word.err().map(|error| error.to_string());
                Ok((loaded, fragment::of_stages(draft), stepped, word_error))
            })?;
        Ok(Correspondence {
            stages,
            statements: self.statements(&loaded.problem),
            stepped,
            word_error,
        })
    }
}

impl Figure {
    pub(super) fn of_word(loaded: &Loaded, word: &Word) -> Self {
        Self {
            html: fragment::of_word(loaded, word, extent()),
            word: as_text(loaded, word),
        }
    }

    /// The counterexample, if there is one.
    pub fn of_comparison(comparison: &Comparison) -> Option<Self> {
        let questions::Comparison::Fails(found) = &comparison.0.comparison else {
            return None;
        };
        let loaded = Loaded {
            problem: found.alphabet.clone(),
            automaton: None,
            samples: Vec::new(),
            questions: Vec::new(),
        };
        Some(Self::of_word(&loaded, &found.word))
    }
}
