//! Whether a file has a model.

use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use serde::{Serialize, Serializer};

use super::report::OfFile;
use super::supervisor::Supervisor;
use super::{Error, Formula, Options, Question, Report, Source, Status, Verdict};
use crate::base::budget::{Stop, resident_memory};
use crate::base::fault::Fault;
use crate::engines::Observer;
use crate::model::automata::RunTable;
use crate::model::logic::{Expectation, Problem};
use crate::present::reasons;
use crate::present::report::{
    Align, Answer, AnswerJson, Cell, Claim, ClaimJson, Detail, Table, style,
};
use crate::solve::input::Loaded;
use crate::solve::questions::{Replies, Reply, Standing};
use crate::solve::{self, certificate};

/// A file's verdict. Its methods that do more work share the limits of the call that made it.
pub struct Check {
    name: String,
    /// `None` if a limit was passed while the file was read.
    pub(super) loaded: Option<Arc<Loaded>>,
    pub(super) verdict: solve::Verdict,
    /// Of an automaton, on the model.
    run: Option<RunTable>,
    searched_length: usize,
    /// By question, if they were asked.
    replies: Vec<Reply>,
    pub(super) supervisor: Supervisor,
}

/// Decides whether a formula or an automaton has a model, and answers the file's questions. A passed
/// limit gives `unknown`.
pub fn check(file: &Source, options: &Options) -> Result<Check, Error> {
    Check::of_file(file, options, true)
}

impl Check {
    pub(super) fn of_file(
        file: &Source,
        options: &Options,
        asks_questions: bool,
    ) -> Result<Self, Error> {
        let (loaded, replies) = (Arc::new(OnceLock::new()), Arc::new(Replies::default()));
        let (source, shared, given) = (file.clone(), loaded.clone(), replies.clone());
        let (supervisor, solver, timeout) = (
            Supervisor::new(options),
            options.solver.clone(),
            options.timeout,
        );
        let result = supervisor.run(move |budget, progress| {
            progress.begin("reading");
            let loaded = source.load(budget)?;
            shared.get_or_init(|| loaded.clone());
            let mut verdict = match asks_questions {
                true => loaded.answer(&solver, timeout, &given, budget, progress),
                false => loaded.solve(&solver, budget, progress),
            };
            progress.begin("wording the result");
            reasons::add(&loaded, &mut verdict, budget);
            Ok(verdict)
        });
        let stop = result.as_ref().err().and_then(|error| error.stop);
        let asked = loaded.get().filter(|_| asks_questions);
        let count = asked.map_or(0, |loaded| loaded.questions.len());
        Ok(Self {
            replies: replies.all(count, stop.unwrap_or(Stop::Timeout)),
            ..Self::of(file.name(), loaded.get().cloned(), result, supervisor)?
        })
    }

    /// If the job was cut off, what it had established stands.
    pub(super) fn of(
        name: String,
        loaded: Option<Arc<Loaded>>,
        result: Result<solve::Verdict, Error>,
        supervisor: Supervisor,
    ) -> Result<Self, Error> {
        let provisional = |loaded: &Arc<Loaded>| {
            let mut verdict = loaded.provisional(&supervisor.progress)?;
            reasons::add(loaded, &mut verdict, &supervisor.budget);
            Some(verdict)
        };
        let verdict = result.or_else(|error| match error.stop {
            Some(stop) => Ok(loaded
                .as_ref()
                .and_then(provisional)
                .unwrap_or(Fault::from(stop).into())),
            None => Err(error),
        })?;
        if let solve::Verdict::SelfCheckFailed(fault) = &verdict {
            return Err(Error::internal(fault));
        }
        let run = loaded
            .as_ref()
            .map_or(Ok(None), |loaded| loaded.run_on(&verdict))?;
        let searched_length = supervisor.progress.refuted_length();
        Ok(Self {
            name,
            loaded,
            verdict,
            run,
            searched_length,
            replies: Vec::new(),
            supervisor,
        })
    }

    fn problem(&self) -> &Problem {
        static UNREAD: LazyLock<Problem> = LazyLock::new(Problem::default);
        self.loaded
            .as_ref()
            .map_or(&UNREAD, |loaded| &loaded.problem)
    }

    pub(super) fn answer(&self) -> Answer<'_> {
        Answer {
            problem: self.problem(),
            automaton: self
                .loaded
                .as_ref()
                .and_then(|loaded| loaded.automaton.as_ref()),
            run: self.run.as_ref(),
            verdict: &self.verdict,
            searched_length: self.searched_length,
        }
    }

    /// The verdict as data.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(
            self.loaded.as_ref(),
            self.verdict.clone(),
            self.searched_length,
        )
    }

    pub(super) fn claims(&self) -> Vec<Claim<'_>> {
        let questions = self.loaded.iter().flat_map(|loaded| &loaded.questions);
        let claim =
            |(question, reply)| Claim::solved(self.problem(), &self.verdict, question, reply);
        questions.zip(&self.replies).map(claim).collect()
    }

    /// The file's `assert` and `scenario` statements, in order, with their answers.
    pub fn questions(&self) -> Vec<Question> {
        let Some(formula) = self.loaded.clone().map(Formula) else {
            return Vec::new();
        };
        Vec::from_iter(
            self.claims()
                .into_iter()
                .map(|claim| Question::of(&formula, claim)),
        )
    }

    /// The first line of the text, with colours.
    pub fn headline(&self) -> String {
        self.answer().headline()
    }

    /// If the verdict contradicts the file's `expect`, a line that says so, with colours.
    pub fn mismatch(&self) -> Option<String> {
        self.answer().mismatch()
    }

    /// The file that was read, and those that it includes.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.problem().sources.iter().map(|source| &*source.name)
    }

    /// The text of a certificate, which [`verify`](super::verify) accepts. `None` without a verdict.
    pub fn certificate(&self) -> Result<Option<String>, Error> {
        let (Some(loaded), Some(_)) = (self.loaded.clone(), self.answer().found()) else {
            return Ok(None);
        };
        let (verdict, replies) = (self.verdict.clone(), self.replies.clone());
        self.supervisor.run(move |budget, progress| {
            progress.begin("writing the certificate");
            Ok(certificate::produce_all(
                &loaded.problem,
                &verdict,
                &loaded.questions,
                &replies,
                budget,
            )?)
        })
    }

    /// Time, memory and the sizes of the solver's structures, as they are now.
    pub fn statistics(&self) -> impl fmt::Display + Serialize + use<> {
        let general = [
            (
                "milliseconds",
                self.supervisor.budget.elapsed().as_millis() as u64,
            ),
            ("resident bytes", resident_memory()),
            ("statements", self.problem().statements.len() as u64),
        ];
        Statistics {
            engine: self.answer().engine().map(|engine| engine.name()),
            counts: [&general[..], &self.supervisor.progress.statistics()].concat(),
        }
    }

    /// Waits a while for a search that was cut off to free its memory, so that the next call is not
    /// charged for it.
    pub fn finish(self) {
        self.supervisor.clean_up();
    }
}

impl Report for Check {
    fn status(&self) -> Status {
        let of_rules = self.answer().found().map(|_| self.mismatch().is_none());
        let of_questions = Standing::all_hold(self.claims().iter().map(|claim| claim.standing));
        Status::of_both(of_rules, of_questions)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (answer, detail) = (self.answer(), self.supervisor.options.detail());
        style::write(out, format_args!("{}\n", answer.headline()))?;
        // With questions, just any model of the rules is of little interest.
        if self.replies.is_empty()
            || answer.found() != Some(Expectation::Sat)
            || detail == Detail::Full
        {
            style::write(out, answer.details(detail))?;
        }
        (self.claims().iter()).try_for_each(|claim| style::write(out, claim.text(detail)))
    }
}

impl Serialize for Check {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            #[serde(flatten)]
            answer: AnswerJson<'a>,
            #[serde(skip_serializing_if = "Option::is_none")]
            expect: Option<&'static str>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            questions: Vec<ClaimJson<'a>>,
        }
        let (answer, expect) = (
            self.answer().json(),
            self.problem().expect.map(Expectation::name),
        );
        let questions = self.claims().iter().map(Claim::json).collect();
        OfFile::new(
            &self.name,
            Json {
                answer,
                expect,
                questions,
            },
        )
        .serialize(serializer)
    }
}

struct Statistics {
    engine: Option<&'static str>,
    counts: Vec<(&'static str, u64)>,
}

impl fmt::Display for Statistics {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut table = Table::new(&[("statistic", Align::Left), ("value", Align::Right)]);
        if let Some(engine) = self.engine {
            table.push([Cell::new("engine"), Cell::new(engine)]);
        }
        for &(name, count) in &self.counts {
            table.push([Cell::new(name), Cell::new(count)]);
        }
        style::write(out, table.render())
    }
}

impl Serialize for Statistics {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.counts
                .iter()
                .map(|(name, count)| (name.replace(' ', "_"), count)),
        )
    }
}
