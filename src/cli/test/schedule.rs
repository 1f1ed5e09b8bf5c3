//! Runs files side by side, and reports them in their order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock, mpsc};

use super::case::Case;
use super::{Arguments, Entry};
use crate::budget::Stop;
use crate::cli::supervisor::{catch_interrupts, is_interrupted};
use crate::cli::{Failure, output};
use crate::suite::Outcome;

/// After Ctrl-C no further file starts, so there may be fewer outcomes than files.
pub fn run_all(
    files: &[Entry],
    arguments: &Arguments,
    mut report: impl FnMut(&Outcome) -> Result<(), Failure>,
) -> Result<Vec<Outcome>, Failure> {
    catch_interrupts();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = arguments.jobs.map_or(cores, usize::from).min(files.len());
    let (next, machine) = (AtomicUsize::new(0), RwLock::new(()));
    let run = |(path, cause): &Entry| {
        if let Some(cause) = cause {
            return Case::failed(path, &Failure::Usage(cause.clone()));
        }
        let shared = machine.read().unwrap_or_else(PoisonError::into_inner);
        let case = Case::run(path, arguments, cores.div_ceil(jobs));
        drop(shared);
        if !case.lacked_memory || jobs == 1 {
            return case;
        }
        let _alone = machine.write().unwrap_or_else(PoisonError::into_inner);
        Case::run(path, arguments, cores)
    };
    let should_stop = || is_interrupted() || output::is_closed() && arguments.junit.is_none();

    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let start = |sender: mpsc::Sender<_>| {
            let (next, run, should_stop) = (&next, &run, &should_stop);
            std::thread::Builder::new().spawn_scoped(scope, move || {
                while !should_stop() {
                    let index = next.fetch_add(1, Relaxed);
                    let Some(file) = files.get(index) else { break };
                    if sender.send((index, run(file).outcome)).is_err() {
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
        let (mut outcomes, mut waiting) = (Vec::new(), BTreeMap::new());
        for (index, outcome) in receiver {
            waiting.insert(index, outcome);
            while let Some(mut outcome) = waiting.remove(&outcomes.len()) {
                report(&outcome)?;
                outcome.answer.clear();
                outcomes.push(outcome);
            }
        }
        Ok(outcomes)
    })
}
