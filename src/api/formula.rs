//! A loaded file, and the questions that it answers.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::{
    Contradiction, Error, Evaluation, Model, Options, Statement, Unknown, Verdict, Violation, Word,
};
use crate::budget::{Budget, with_deep_stack};
use crate::input::{Finding, Input, Loaded};
use crate::logic::Problem;
use crate::questions::{Acceptance, Fault, Membership};
use crate::report::{blamed, objection, stop_reason, undecided_reason};
use crate::solve::{self, Progress};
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
        Self::load(&Input::inline(text))
    }

    /// Reads a file, in any encoding that the command line accepts.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load(&Input::File(path.as_ref().to_owned()))
    }

    fn load(input: &Input) -> Result<Self, Error> {
        let loaded = with_deep_stack(|| input.load_any(&Budget::unlimited()));
        let loaded = loaded.unwrap_or_else(|stop| Err(stop.into()));
        Ok(Self(Arc::new(loaded.map_err(Error::of_load)?)))
    }

    /// Decides whether there is a model. A passed limit gives [`Verdict::Unknown`], not an error.
    ///
    /// An automaton with more than 64 registers can only be evaluated, so for it this is an error.
    pub fn solve(&self, options: &Options) -> Result<Verdict, Error> {
        self.0.require_formula().map_err(Error::of_load)?;
        let progress = Progress::default();
        let solve = || self.0.solve(&options.solver, &options.budget(), &progress);
        let verdict = match with_deep_stack(solve) {
            Ok(outcome) => outcome.verdict,
            Err(stop) => solve::Verdict::Unknown(stop.into()),
        };
        self.verdict(verdict, &progress)
    }

    pub(super) fn verdict(
        &self,
        verdict: solve::Verdict,
        progress: &Progress,
    ) -> Result<Verdict, Error> {
        let problem = self.problem();
        self.0
            .run_on(&verdict)
            .map_err(|fault| Error::internal(&fault.to_string()))?;
        Ok(match verdict {
            solve::Verdict::Sat {
                model,
                engine,
                shortest,
            } => Verdict::Sat(Model {
                word: self.word(model, true),
                is_shortest: shortest,
                engine: engine.name(),
            }),
            solve::Verdict::Unsat(refutation) => Verdict::Unsat(Contradiction {
                core: Statement::all(problem, &refutation.core),
                is_minimal: refutation.core_is_minimal,
                why: refutation.why,
                engine: refutation.engine.name(),
            }),
            solve::Verdict::Unknown(undecided) => Verdict::Unknown(Unknown {
                reason: undecided_reason(undecided),
                searched_length: progress.refuted_length(),
            }),
            solve::Verdict::SelfCheckFailed(fault) => return Err(Error::internal(&fault)),
        })
    }

    /// Reads a word over this file's letters and sets: as text, as JSON, or as a log.
    pub fn parse_word(&self, text: &str) -> Result<Word, Error> {
        let written = syntax::word::read(
            "<word>",
            text.as_bytes(),
            self.vocabulary(),
            &Default::default(),
        );
        let written = written.map_err(Error::of_diagnostics)?;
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
        let decide = || {
            self.0
                .evaluate_word(&word.word, word.has_sets, &options.budget())
        };
        let finding = match with_deep_stack(decide).unwrap_or_else(|stop| Err(stop.into())) {
            Ok(finding) => finding,
            Err(Fault::Stopped(stop)) => return Ok(unknown(&stop_reason(stop))),
            Err(Fault::SelfCheckFailed(fault)) => return Err(Error::internal(&fault)),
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

    fn word(&self, word: crate::word::Word, has_sets: bool) -> Word {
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
