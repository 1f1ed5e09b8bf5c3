//! Runs one file of a suite.

use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use serde_json::{Map, Value};

use crate::api::supervisor::Supervisor;
use crate::api::{self, Error, Options, write_file};
use crate::base::budget::{Budget, Stop};
use crate::engines::Observer;
use crate::model::logic::Expectation;
use crate::present::reasons;
use crate::present::report::{Answer, Claim, Detail, undecided_reason};
use crate::present::suite::{Outcome, Status, check_samples};
use crate::solve::input::{Input, Loaded};
use crate::solve::questions::{Automaton, Replies, Reply, Standing};
use crate::solve::suite::bless;
use crate::solve::{self, Progress, Undecided, Verdict};
use crate::syntax::limits::FILE_SIZE;

pub struct Trial {
    outcome: Outcome,
    of_questions: Vec<Outcome>,
    /// The limit on memory is for the whole process, so other files may be to blame.
    pub lacked_memory: bool,
    /// The verdict that `--bless` is to write, and the content that it is the verdict of.
    blessing: Option<(Expectation, Vec<u8>)>,
}

impl Trial {
    fn new(path: &Path) -> Self {
        Self {
            outcome: Outcome::new(path.display().to_string()),
            of_questions: Vec::new(),
            lacked_memory: false,
            blessing: None,
        }
    }

    pub fn outcomes(self) -> Vec<Outcome> {
        [self.outcome]
            .into_iter()
            .chain(self.of_questions)
            .collect()
    }

    /// `threads` is how many engines may run at once, unless the user said so.
    pub fn run(path: &Path, may_bless: bool, options: &Options, threads: usize) -> Self {
        let (supervisor, owned, mut options) = (
            Supervisor::new(options),
            path.to_owned(),
            options.solver.clone(),
        );
        options.threads.get_or_insert(threads);
        let timeout = supervisor.options.timeout;
        let result = supervisor.run(move |budget, progress| {
            judge(&owned, &options, timeout, may_bless, budget, progress)
        });
        let mut case = result.unwrap_or_else(|failure| Self::failed(path, &failure));
        // Here and not in the job, which may be left behind while it writes.
        if let Some((verdict, content)) = case.blessing.take() {
            match write_expectation(path, verdict, &content) {
                Ok(()) => case
                    .outcome
                    .note(Status::Blessed, "wrote the `expect` line"),
                Err(failure) => case.outcome.note(Status::Error, &failure.to_string()),
            }
        }
        let on_questions = case
            .of_questions
            .iter()
            .map(|outcome| outcome.elapsed)
            .sum();
        case.outcome.elapsed = supervisor.budget.elapsed().saturating_sub(on_questions);
        supervisor.clean_up();
        case
    }

    pub fn failed(path: &Path, failure: &Error) -> Self {
        let mut case = Self::new(path);
        case.lacked_memory = failure.stop == Some(Stop::Memory);
        let outcome = &mut case.outcome;
        let status = match failure.status() {
            api::Status::Unknown => Status::Unknown,
            api::Status::Bug => Status::Bug,
            _ => Status::Error,
        };
        outcome.note(status, &failure.to_string());
        outcome.details = format!("{:#}", failure.in_full());
        outcome.answer = keys(failure);
        case
    }

    fn ask(&mut self, claim: &Claim, reply: &Reply) {
        let mut outcome = Outcome::new(self.outcome.file.clone());
        let status = match claim.standing {
            Standing::Holds => Status::Passed,
            Standing::Fails | Standing::Vacuous => Status::Failed,
            Standing::Unknown | Standing::PerhapsVacuous => Status::Unknown,
        };
        let summary = claim.summary(Detail::Abridged);
        outcome.note(status, &anstream::adapter::strip_str(&summary).to_string());
        if status != Status::Passed {
            outcome.details = claim.details(Detail::Abridged);
        }
        (outcome.question, outcome.elapsed) = (Some(claim.title()), reply.elapsed);
        outcome.answer = keys(&claim.json());
        outcome.answer.remove("file");
        self.lacked_memory |= status == Status::Unknown
            && matches!(
                reply.verdict,
                Verdict::Unknown(Undecided::Stopped(Stop::Memory))
            );
        self.of_questions.push(outcome);
    }

    fn decide(
        &mut self,
        answer: Answer,
        expect: Option<Expectation>,
        content: Option<Vec<u8>>,
    ) -> Result<(), Error> {
        let outcome = &mut self.outcome;
        outcome.answer = keys(&answer.json());
        let verdict = match answer.verdict {
            Verdict::Sat { .. } => Expectation::Sat,
            Verdict::Unsat(_) => Expectation::Unsat,
            Verdict::SelfCheckFailed(fault) => return Err(Error::internal(fault)),
            &Verdict::Unknown(undecided) => {
                self.lacked_memory = undecided == Undecided::Stopped(Stop::Memory);
                outcome.note(Status::Unknown, &undecided_reason(undecided));
                outcome.details += &format!(
                    "{}\n{}",
                    answer.headline(),
                    answer.details(Detail::Abridged)
                );
                return Ok(());
            }
        };
        let found = verdict.name();
        match (expect, content) {
            (Some(expected), _) if expected == verdict => outcome.note(Status::Passed, found),
            (Some(expected), _) => {
                outcome.note(
                    Status::Failed,
                    &format!("expected {}, found {found}", expected.name()),
                );
                outcome.details += &answer.details(Detail::Abridged).to_string();
            }
            (None, content) => {
                outcome.note(Status::Passed, found);
                self.blessing = content.map(|content| (verdict, content));
            }
        }
        Ok(())
    }
}

fn judge(
    path: &Path,
    options: &solve::Options,
    timeout: Option<Duration>,
    may_bless: bool,
    budget: &Budget,
    progress: &Progress,
) -> Result<Trial, Error> {
    let input = Input::File(path.to_owned());
    let content = may_bless.then(|| input.read(FILE_SIZE)).transpose()?;
    let loaded = &input.load_any(budget)?;
    let Loaded {
        problem,
        automaton,
        questions,
        samples,
    } = loaded;
    let is_decidable = automaton.as_ref().is_none_or(Automaton::has_formula);
    let mut case = Trial::new(path);
    let outcome = &mut case.outcome;
    (outcome.expect, outcome.samples) = (problem.expect.map(Expectation::name), samples.len());
    outcome.sources = Vec::from_iter(problem.sources.iter().map(|source| source.name.clone()));
    if problem.expect.is_none() && samples.is_empty() && questions.is_empty() {
        if !is_decidable {
            outcome.note(Status::Failed, "no `accept` or `reject` line");
            return Ok(case);
        } else if problem.statements.is_empty() && automaton.is_none() {
            outcome.note(Status::Skipped, "no statement to test");
            return Ok(case);
        } else if !may_bless {
            outcome.note(Status::Failed, "no `expect` line; --bless writes one");
            return Ok(case);
        }
    }
    check_samples(loaded, budget, outcome)?;
    // A file that its own words contradict has no verdict worth recording.
    let may_bless = may_bless && is_decidable && outcome.status == Status::Passed;
    if problem.expect.is_some() || may_bless || !questions.is_empty() {
        loaded.require_formula()?;
        let replies = Replies::default();
        let verdict = &mut loaded.answer(options, timeout, &replies, budget, progress);
        reasons::add(loaded, verdict, budget);
        let searched_length = progress.refuted_length();
        case.decide(
            Answer {
                problem,
                automaton: automaton.as_ref(),
                run: loaded.run_on(verdict)?.as_ref(),
                verdict,
                searched_length,
            },
            // Questions are about the models of the rules, so there must be one.
            problem
                .expect
                .or((!questions.is_empty()).then_some(Expectation::Sat)),
            content.filter(|_| may_bless),
        )?;
        for (question, reply) in questions
            .iter()
            .zip(replies.all(questions.len(), Stop::Timeout))
        {
            case.ask(&Claim::solved(problem, verdict, question, &reply), &reply);
        }
    }
    Ok(case)
}

fn write_expectation(path: &Path, verdict: Expectation, content: &[u8]) -> Result<(), Error> {
    let cause = if path
        .metadata()
        .is_ok_and(|file| file.permissions().readonly())
    {
        "it is read-only"
    } else if !std::fs::read(path).is_ok_and(|now| now == content) {
        "it changed during the run"
    } else {
        return write_file(path, &bless(content, verdict));
    };
    Err(Error::usage(format!("cannot bless the file: {cause}")))
}

fn keys(object: &impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(object) {
        Ok(Value::Object(keys)) => keys,
        _ => unreachable!("answers are JSON objects"),
    }
}
