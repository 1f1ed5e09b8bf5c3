//! A file's rules, and its `assert` and `scenario` statements.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::turns::{in_turns, needs_time};
use crate::base::budget::{Budget, Stop};
use crate::base::fault::Fault;
use crate::engines::Observer;
use crate::model::logic::{Expectation, Problem, Question, QuestionKind};
use crate::solve::{Options, Progress, Verdict, solve};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Holds,
    Fails,
    Unknown,
    /// An assertion that follows from the rules, which may have no model.
    PerhapsVacuous,
    /// An assertion about rules that have no model.
    Vacuous,
}

impl Standing {
    /// From the verdicts of the rules, and of [`Problem::with_question`].
    pub fn of(kind: QuestionKind, rules: Option<Expectation>, own: Option<Expectation>) -> Self {
        use Expectation::{Sat, Unsat};
        match (kind, rules, own) {
            (QuestionKind::Assertion, Some(Unsat), _) => Self::Vacuous,
            (QuestionKind::Assertion, None, Some(Unsat)) => Self::PerhapsVacuous,
            (QuestionKind::Assertion, _, Some(Unsat)) | (QuestionKind::Scenario, _, Some(Sat)) => {
                Self::Holds
            }
            (_, Some(Unsat), _) | (_, _, Some(_)) => Self::Fails,
            (_, _, None) => Self::Unknown,
        }
    }

    /// Whether all of these hold; `None` if none is known not to.
    pub fn all_hold(standings: impl Iterator<Item = Self> + Clone) -> Option<bool> {
        match standings
            .clone()
            .any(|one| matches!(one, Self::Fails | Self::Vacuous))
        {
            true => Some(false),
            false => standings
                .into_iter()
                .all(|one| one == Self::Holds)
                .then_some(true),
        }
    }
}

/// What became of [`Problem::with_question`].
#[derive(Clone, Debug)]
pub struct Reply {
    pub verdict: Verdict,
    pub searched_length: usize,
    pub elapsed: Duration,
}

/// The replies so far, which another thread may read.
#[derive(Default)]
pub struct Replies(Mutex<Vec<Reply>>);

impl Replies {
    fn lock(&self) -> MutexGuard<'_, Vec<Reply>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// One for each of so many questions. Those without one were stopped for this reason.
    pub fn all(&self, count: usize, stop: Stop) -> Vec<Reply> {
        let mut replies = self.lock().clone();
        let missing = Reply {
            verdict: Fault::from(stop).into(),
            searched_length: 0,
            elapsed: Duration::ZERO,
        };
        replies.resize(count, missing);
        replies
    }
}

pub struct Inquiry<'a> {
    pub rules: &'a Problem,
    pub questions: &'a [Question],
    pub options: &'a Options,
    /// That of the budget.
    pub timeout: Option<Duration>,
}

impl Inquiry<'_> {
    /// Decides the rules, and then each question.
    pub fn answer(
        &self,
        replies: &Replies,
        budget: &Budget,
        progress: &Progress,
    ) -> Result<Verdict, Fault> {
        let mut of_rules = Verdict::from(Fault::from(Stop::Timeout));
        in_turns(
            1 + self.questions.len(),
            self.timeout,
            budget,
            |index, budget| {
                let Some(index) = index.checked_sub(1) else {
                    if of_rules.found().is_none() {
                        of_rules = solve(self.rules, self.options, budget, progress);
                        progress.offer(&of_rules);
                    }
                    return needs_time(&of_rules);
                };
                if let Verdict::Unsat(_) = of_rules {
                    return Ok(false);
                }
                progress.begin("answering the questions");
                let own = Progress::default();
                // With one more statement, no model is shorter.
                own.refute_length(progress.refuted_length());
                let problem = self.rules.with_question(&self.questions[index]);
                let verdict = solve(&problem, self.options, budget, &own);
                let elapsed = budget.elapsed();
                // A model of the rules and more is one of the rules.
                if let (Verdict::Sat { model, engine, .. }, Verdict::Unknown(_)) =
                    (&verdict, &of_rules)
                {
                    of_rules = Verdict::Sat {
                        model: model.clone(),
                        engine: *engine,
                        shortest: false,
                    };
                    progress.offer(&of_rules);
                }
                let goes_on = needs_time(&verdict)?;
                let reply = Reply {
                    verdict,
                    searched_length: own.refuted_length(),
                    elapsed,
                };
                let mut replies = replies.lock();
                match replies.get_mut(index) {
                    Some(earlier) => *earlier = reply,
                    None => replies.push(reply),
                }
                Ok(goes_on)
            },
        )?;
        Ok(of_rules)
    }
}
