//! Runs files side by side, and reports them in their order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock, mpsc};

use super::case::Trial;
use super::{Case, Entry, Suite};
use crate::api::{Activity, Error, ErrorKind, Options};
use crate::base::budget::Stop;
use crate::present::suite::Outcome;

/// A file's outcome comes before those of its questions. The last files may have none.
pub fn run_all(
    suite: &Suite,
    options: &Options,
    mut report: impl FnMut(&Case) -> ControlFlow<()>,
) -> Result<Vec<Outcome>, Error> {
    let (files, has_ended) = (&suite.files, AtomicBool::new(false));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = suite.jobs.unwrap_or(cores).min(files.len());
    let (next, machine) = (AtomicUsize::new(0), RwLock::new(()));
    let run = |(path, cause): &Entry| {
        if let Some(cause) = cause {
            return Trial::failed(path, &Error::new(ErrorKind::Io, cause));
        }
        let shared = machine.read().unwrap_or_else(PoisonError::into_inner);
        let case = Trial::run(path, suite.may_bless, options, cores.div_ceil(jobs));
        drop(shared);
        if !case.lacked_memory || jobs == 1 {
            return case;
        }
        let _alone = machine.write().unwrap_or_else(PoisonError::into_inner);
        Trial::run(path, suite.may_bless, options, cores)
    };
    let should_stop = || has_ended.load(Relaxed) || options.is_cancelled(&Activity::default());

    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let start = |sender: mpsc::Sender<_>| {
            let (next, run, should_stop) = (&next, &run, &should_stop);
            std::thread::Builder::new().spawn_scoped(scope, move || {
                while !should_stop() {
                    let index = next.fetch_add(1, Relaxed);
                    let Some(file) = files.get(index) else { break };
                    if sender.send((index, run(file).outcomes())).is_err() {
                        break;
                    }
                }
            })
        };
        // Fewer workers than were asked for still run every file.
        let workers = std::iter::repeat_n(sender, jobs).flat_map(start).count();
        if workers == 0 && jobs > 0 {
            return Err(Stop::Memory.into());
        }
        let (mut outcomes, mut waiting, mut reported) = (Vec::new(), BTreeMap::new(), 0);
        for (index, outcome) in receiver {
            waiting.insert(index, outcome);
            while let Some(of_file) = waiting.remove(&reported) {
                reported += 1;
                for mut case in of_file.into_iter().map(Case) {
                    has_ended.fetch_or(report(&case).is_break(), Relaxed);
                    case.0.answer.clear();
                    outcomes.push(case.0);
                }
            }
        }
        Ok(outcomes)
    })
}
