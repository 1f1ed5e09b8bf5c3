//! From a path or a text to a [`Problem`]. Every command and the library load files here.

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::model::automata::{Machine, RunTable};
use crate::model::logic::{Problem, Question};
use crate::model::word::{Breach, Word};
use crate::solve::questions::{
    Acceptance, Automaton, Inquiry, Membership, Replies, Sets, Side, all_breaches, first_breach,
    membership, solve_with, with_values,
};
use crate::solve::{Options, Progress, Verdict};
use crate::syntax::word::WrittenWord;
use crate::syntax::{Buffers, Diagnostics, Document, Sample, automaton, limits, read_document};
use crate::translate::explicit::{MOST_REGISTERS, Register};

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    /// A file that is read from the buffers if it is there, as are those that it includes.
    Buffer(PathBuf, Buffers),
    Stdin,
    Text {
        name: String,
        text: String,
    },
}

#[derive(Debug)]
pub struct Loaded {
    /// For an automaton, its formula, with spans in the automaton's file.
    pub problem: Problem,
    pub automaton: Option<Automaton>,
    pub questions: Vec<Question>,
    /// The file's `accept` and `reject` lines.
    pub samples: Vec<Sample>,
}

/// What a file makes of one word.
#[derive(Debug)]
pub enum Finding {
    Formula(Membership),
    Automaton(Acceptance),
}

impl Finding {
    /// `None` if it is unknown.
    pub fn is_model(&self) -> Option<bool> {
        match self {
            Self::Formula(Membership::Model(_)) | Self::Automaton(Acceptance::Accepted(..)) => {
                Some(true)
            }
            Self::Formula(Membership::Unknown) | Self::Automaton(Acceptance::Unknown) => None,
            _ => Some(false),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("{0}")]
    Unreadable(String),
    #[error("{0}")]
    Unsupported(String),
    #[error(transparent)]
    Invalid(#[from] Diagnostics),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Loaded {
    fn of_automaton(name: &str, bytes: &[u8], budget: &Budget) -> Result<Self, LoadError> {
        let file = automaton::read(name, bytes)?;
        let (automaton, problem) = Automaton::new(file.machine, &file.places, budget)?;
        Ok(Self {
            problem: Problem {
                expect: file.expect,
                sources: vec![file.source],
                ..problem
            },
            automaton: Some(automaton),
            questions: Vec::new(),
            samples: file.samples,
        })
    }

    pub fn machine(&self) -> Option<&Machine> {
        Some(&self.automaton.as_ref()?.machine)
    }

    /// The problem over which to read and show words. It hides the sets that stand for a run.
    pub fn vocabulary(&self) -> &Problem {
        (self.automaton.as_ref()).map_or(&self.problem, |automaton| &automaton.vocabulary)
    }

    /// Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn evaluate(&self, written: &WrittenWord, budget: &Budget) -> Result<Finding, Fault> {
        self.evaluate_word(&written.word, written.has_sets, budget)
    }

    pub fn evaluate_word(
        &self,
        word: &Word,
        has_sets: bool,
        budget: &Budget,
    ) -> Result<Finding, Fault> {
        let problem = &self.problem;
        let sets = Sets::of(has_sets);
        Ok(match &self.automaton {
            Some(automaton) => Finding::Automaton(automaton.acceptance(problem, word, budget)?),
            None => Finding::Formula(membership(problem, word, sets, budget)?),
        })
    }

    /// Where the statement that a rejection blames fails first, if it is false whatever is chosen.
    pub fn first_breach(
        &self,
        written: &WrittenWord,
        finding: &Finding,
        budget: &Budget,
    ) -> Result<Option<Breach>, Stop> {
        let blamed = match finding {
            Finding::Formula(Membership::Broken { statement, .. }) => {
                std::slice::from_ref(statement)
            }
            Finding::Formula(Membership::NoSets { statements, .. }) => statements,
            _ => return Ok(None),
        };
        first_breach(
            &self.problem,
            &written.word,
            Sets::of(written.has_sets),
            blamed,
            budget,
        )
    }

    pub fn all_breaches(
        &self,
        written: &WrittenWord,
        finding: &Finding,
        budget: &Budget,
    ) -> Result<Vec<Breach>, Fault> {
        match finding {
            Finding::Formula(rejection) if finding.is_model() == Some(false) => all_breaches(
                &self.problem,
                &written.word,
                Sets::of(written.has_sets),
                rejection,
                budget,
            ),
            Finding::Automaton(Acceptance::Rejected(blame)) => Ok(blame.all_breaches()),
            _ => Ok(Vec::new()),
        }
    }

    /// Refuses an automaton with too many registers to have a formula.
    pub fn require_formula(&self) -> Result<(), LoadError> {
        match &self.automaton {
            Some(automaton) if !automaton.has_formula() => Err(LoadError::Unsupported(format!(
                "{} has more than {MOST_REGISTERS} registers, which is the limit for a question \
                 about all words; `emso eval` and `emso test` run it on given words",
                self.problem.sources[0].name,
            ))),
            _ => Ok(()),
        }
    }

    pub fn side(&self) -> Side<'_> {
        Side {
            problem: &self.problem,
            automaton: self.automaton.as_ref(),
        }
    }

    pub fn registers(&self) -> Option<&[Register]> {
        self.automaton.as_ref()?.registers()
    }

    /// Decides the file. Needs a stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn solve(&self, options: &Options, budget: &Budget, progress: &Progress) -> Verdict {
        solve_with(&self.problem, self.registers(), options, budget, progress)
    }

    /// Decides the file, and then its questions. `timeout` is that of the budget.
    pub fn answer(
        &self,
        options: &Options,
        timeout: Option<Duration>,
        replies: &Replies,
        budget: &Budget,
        progress: &Progress,
    ) -> Verdict {
        if self.questions.is_empty() {
            return self.solve(options, budget, progress);
        }
        let inquiry = Inquiry {
            rules: &self.problem,
            questions: &self.questions,
            options,
            timeout,
        };
        inquiry
            .answer(replies, budget, progress)
            .unwrap_or_else(Verdict::from)
    }

    /// The verdict that [`Self::solve`] had reached when it was cut off.
    pub fn provisional(&self, progress: &Progress) -> Option<Verdict> {
        let verdict = progress.provisional()?;
        Some(match self.registers() {
            Some(registers) => with_values(&self.problem, registers, verdict),
            None => verdict,
        })
    }

    /// The run on the verdict's model, if there are an automaton and a model. This checks the model
    /// on the automaton itself, in time about linear in its length.
    pub fn run_on(&self, verdict: &Verdict) -> Result<Option<RunTable>, Fault> {
        match (&self.automaton, verdict) {
            (Some(automaton), Verdict::Sat { model, .. }) => {
                automaton.run_of(model, &Budget::unlimited()).map(Some)
            }
            _ => Ok(None),
        }
    }
}

impl Input {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) | Self::Buffer(path, _) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
            Self::Text { name, .. } => name.clone(),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Buffer(path, _) => Some(path),
            _ => None,
        }
    }

    /// The content. Past `limit` bytes it is cut after one more, for its reader to refuse.
    pub fn read(&self, limit: usize) -> Result<Vec<u8>, LoadError> {
        let mut bytes = Vec::new();
        let mut fill = |reader: &mut dyn Read| {
            reader
                .take((limit as u64).saturating_add(1))
                .read_to_end(&mut bytes)
        };
        let filled = match self {
            Self::Text { text, .. } => fill(&mut text.as_bytes()),
            Self::Buffer(path, buffers) => buffers.read(path).and_then(|own| fill(&mut &*own)),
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

    /// A formula or an automaton. If that has no formula, its problem has its letters only. Needs a
    /// stack of [`STACK_SIZE`](crate::base::budget::STACK_SIZE).
    pub fn load_any(&self, budget: &Budget) -> Result<Loaded, LoadError> {
        let bytes = self
            .read(limits::FILE_SIZE)
            .map_err(|error| self.with_advice(error))?;
        budget.check()?;
        let extension = self.path().and_then(Path::extension);
        if extension.is_some_and(|e| e.eq_ignore_ascii_case("wda"))
            || automaton::is_automaton(&bytes)
        {
            return Loaded::of_automaton(&self.name(), &bytes, budget);
        }
        let buffers = match self {
            Self::Buffer(_, buffers) => buffers.clone(),
            _ => Buffers::default(),
        };
        let Document {
            problem,
            questions,
            samples,
        } = read_document(&self.name(), &bytes, self.path(), buffers)?;
        Ok(Loaded {
            problem,
            automaton: None,
            questions,
            samples,
        })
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
