//! Reads and solves one file, within the limits.

use std::sync::{Arc, LazyLock, OnceLock};

use super::Arguments;
use crate::automata::RunTable;
use crate::cli::{Failure, Supervisor};
use crate::input::{Input, Loaded};
use crate::logic::Problem;
use crate::report::Answer;
use crate::solve::{Options, Outcome, Verdict};

pub struct Decision {
    /// Empty if a limit was passed while the file was read.
    pub loaded: Arc<OnceLock<Loaded>>,
    pub outcome: Outcome,
    /// Of an automaton, on the model.
    run: Option<RunTable>,
    searched_length: usize,
}

pub fn decide(
    input: &Input,
    arguments: &Arguments,
    supervisor: &Supervisor,
) -> Result<Decision, Failure> {
    let options = Options {
        shortest: arguments.shortest,
        minimal_core: arguments.core,
        ..arguments.solver.options()
    };
    let loaded = Arc::new(OnceLock::new());
    let (input, shared) = (input.clone(), loaded.clone());
    let result = supervisor.run(move |budget, progress| {
        progress.begin("reading");
        let loaded = input.load(budget)?;
        Ok((shared.get_or_init(|| loaded)).solve(&options, budget, progress))
    });
    let progress = supervisor.progress();
    let outcome = match result {
        Err(Failure::Stopped(stop)) => Outcome {
            verdict: (loaded.get().and_then(|loaded| loaded.provisional(progress)))
                .unwrap_or(Verdict::Unknown(stop.into())),
            statistics: progress.statistics(),
        },
        result => result?,
    };
    if let Verdict::SelfCheckFailed(fault) = outcome.verdict {
        return Err(Failure::Bug(fault));
    }
    let run = loaded
        .get()
        .map_or(Ok(None), |loaded| loaded.run_on(&outcome.verdict))?;
    Ok(Decision {
        loaded,
        outcome,
        run,
        searched_length: progress.refuted_length(),
    })
}

impl Decision {
    pub fn problem(&self) -> &Problem {
        static UNREAD: LazyLock<Problem> = LazyLock::new(Problem::default);
        (self.loaded.get()).map_or(&UNREAD, |loaded| &loaded.problem)
    }

    pub fn answer(&self) -> Answer<'_> {
        Answer {
            problem: self.problem(),
            automaton: self
                .loaded
                .get()
                .and_then(|loaded| loaded.automaton.as_ref()),
            run: self.run.as_ref(),
            verdict: &self.outcome.verdict,
            searched_length: self.searched_length,
        }
    }
}
