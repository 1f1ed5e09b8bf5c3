//! A loaded file, and the questions that it answers.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::supervisor::Supervisor;
use super::{
    Check, Error, Evaluation, Options, Source, Statement, Unknown, Verdict, Violation, Word,
};
use crate::base::budget::{Budget, with_deep_stack};
use crate::model::logic::Problem;
use crate::present::report::{blamed, objection};
use crate::solve::input::{Finding, Loaded};
use crate::solve::questions::{Acceptance, Membership};
use crate::syntax;

/// The content of a formula file or an automaton file. Cloning it is cheap.
///
/// ```
/// use emso::{Formula, Options, Verdict};
///
/// let formula = Formula::parse("alphabet a, b; forall x. exists y. x ~ y & (a(x) <-> b(y));")?;
/// let Verdict::Sat(model) = formula.solve(&Options::new())? else { panic!() };
/// assert_eq!(model.word.positions().len(), 2);
/// # Ok::<(), emso::Error>(())
/// ```
#[derive(Clone)]
pub struct Formula(pub(super) Arc<Loaded>);

impl Formula {
    /// Reads the text of a file. An `include` in it reads files, from the current folder on.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::load(&Source::text("<inline>", text))
    }

    /// Reads a file, in any encoding that the command line accepts.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load(&Source::file(path))
    }

    fn load(source: &Source) -> Result<Self, Error> {
        with_deep_stack(|| source.load_any(&Budget::unlimited()))?.map(Self)
    }

    /// Decides whether there is a model. A passed limit gives [`Verdict::Unknown`], not an error.
    ///
    /// An automaton with more than 64 registers can only be evaluated, so for it this is an error.
    pub fn solve(&self, options: &Options) -> Result<Verdict, Error> {
        Ok(Check::of_file(&self.into(), options, false)?.verdict())
    }

    /// Reads a word over this file's letters and sets: as text, as JSON, or as a log.
    pub fn parse_word(&self, text: &str) -> Result<Word, Error> {
        let written = syntax::word::read(
            "<word>",
            text.as_bytes(),
            self.vocabulary(),
            &Default::default(),
        );
        let written = written?;
        Ok(self.word(written.word, written.has_sets))
    }

    /// Decides whether the word is a model: with its sets, or if it gives none, with some.
    ///
    /// Of the options, only the limits on time and memory apply. A word of another file is matched
    /// by names, and it is an error if this file lacks one.
    pub fn evaluate(&self, word: &Word, options: &Options) -> Result<Evaluation, Error> {
        if !Arc::ptr_eq(&self.0, &word.formula.0) {
            return self.evaluate(&self.parse_word(&word.to_string())?, options);
        }
        let unknown = |reason: &str| {
            Evaluation::Unknown(Unknown {
                reason: reason.to_owned(),
                searched_length: 0,
            })
        };
        let violation = |reason, statements: &[usize], positions: &[u128]| {
            Evaluation::NotModel(Violation {
                reason,
                statements: Statement::all(self.problem(), statements),
                positions: positions.iter().map(|position| position + 1).collect(),
            })
        };
        let word = word.clone();
        let finding = Supervisor::new(options).run(move |budget, _| {
            Ok(word
                .formula
                .0
                .evaluate_word(&word.word, word.has_sets, budget)?)
        });
        let finding = match finding {
            Err(error) if error.stop.is_some() => return Ok(unknown(&error.to_string())),
            other => other?,
        };
        Ok(match finding {
            Finding::Formula(Membership::Model(model))
            | Finding::Automaton(Acceptance::Accepted(model, _)) => {
                Evaluation::Model(self.word(model, true))
            }
            Finding::Formula(Membership::Unknown) => unknown(Membership::WHY_UNKNOWN),
            Finding::Automaton(Acceptance::Unknown) => unknown(Acceptance::WHY_UNKNOWN),
            Finding::Formula(failed) => {
                let (statements, positions) = blamed(&failed);
                violation(objection(self.problem(), &failed), statements, positions)
            }
            Finding::Automaton(Acceptance::Rejected(blame)) => {
                violation(blame.why.to_string(), &blame.statements, &blame.positions)
            }
        })
    }

    /// The problem over which to read and show words.
    pub(super) fn vocabulary(&self) -> &Problem {
        self.0.vocabulary()
    }

    pub(super) fn problem(&self) -> &Problem {
        &self.0.problem
    }

    pub(super) fn word(&self, word: crate::model::word::Word, has_sets: bool) -> Word {
        Word {
            formula: self.clone(),
            word,
            has_sets,
        }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let file = self.problem().sources.first().map(|source| &source.name);
        let mut fields = f.debug_struct("Formula");
        fields.field("file", &file).finish_non_exhaustive()
    }
}
