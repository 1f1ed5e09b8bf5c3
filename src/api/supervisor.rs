//! Runs a job on a thread of its own, and keeps the limits even if the job doesn't.
//!
//! A job normally stops by itself when its budget says so. One that doesn't, because it is blocked
//! on input or busy freeing memory, is left behind after a short grace.

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::{Activity, Error, Options};
use crate::base::budget::{Budget, HAS_THREADS, STACK_SIZE, Stop, resident_memory};
use crate::engines::Observer;
use crate::solve::Progress;

const TICK: Duration = Duration::from_millis(10);
const GRACE: Duration = Duration::from_millis(150);
/// An engine that runs out of memory frees it, and another may then still finish.
const MEMORY_GRACE: Duration = Duration::from_secs(1);
/// There is no grace once the limit is passed by this part of it.
const OVERDRAFT_DIVISOR: u64 = 8;
const LONGEST_CLEAN_UP: Duration = Duration::from_secs(3);

pub struct Supervisor {
    pub options: Options,
    pub budget: Budget,
    /// What the job has established, even if it was left behind. Only the job shares it.
    pub progress: Arc<Progress>,
}

impl Supervisor {
    /// The clock starts now.
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            budget: Budget::new(options.timeout, options.memory),
            progress: Arc::new(Progress::of_job()),
        }
    }

    /// Runs the job with a deep stack. A passed limit or cancelling is an error unless the job
    /// returns in time, and so is a panic.
    pub fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Budget, &Progress) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let (budget, progress) = (self.budget.child(), self.progress.clone());
        if !HAS_THREADS {
            return job(&budget, &progress);
        }
        let (sender, receiver) = mpsc::channel();
        let worker = std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(move || drop(sender.send(job(&budget, &progress))))
            .or(Err(Stop::Memory))?;
        let mut overdue_since = None;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => return Err(panicked(worker.join().err())),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.options.is_cancelled(&self.activity()) {
                self.budget.cancel();
            }
            match self.budget.check() {
                Ok(()) => overdue_since = None,
                Err(stop) => {
                    if overdue_since.get_or_insert_with(Instant::now).elapsed() >= self.grace(stop)
                    {
                        self.budget.cancel();
                        return Err(stop.into());
                    }
                }
            }
        }
    }

    /// Waits a while for a job that was left behind, so that its memory isn't held against the next.
    pub fn clean_up(&self) {
        let started = Instant::now();
        let is_running = || Arc::strong_count(&self.progress) > 1;
        let is_heavy = || resident_memory() > self.memory() / 4;
        while is_running() && is_heavy() && started.elapsed() < LONGEST_CLEAN_UP {
            std::thread::sleep(TICK);
        }
    }

    fn grace(&self, stop: Stop) -> Duration {
        let overdraft = resident_memory().saturating_sub(self.memory());
        match stop {
            Stop::Memory if overdraft > self.memory() / OVERDRAFT_DIVISOR => Duration::ZERO,
            Stop::Memory => MEMORY_GRACE,
            _ => GRACE,
        }
    }

    fn memory(&self) -> u64 {
        self.options.memory.unwrap_or(u64::MAX)
    }

    fn activity(&self) -> Activity {
        Activity {
            elapsed: self.budget.elapsed(),
            phase: self.progress.activity(),
            searched_length: self.progress.refuted_length(),
        }
    }
}

/// The failure that a panic with this payload stands for.
fn panicked(payload: Option<Box<dyn Any + Send>>) -> Error {
    let message = payload.as_ref().and_then(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        formatted.or_else(|| payload.downcast_ref::<&str>().copied())
    });
    Error::internal(message.unwrap_or("a panic"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::Status;

    fn supervisor(timeout: Option<Duration>) -> Supervisor {
        Supervisor::new(&Options::new().timeout(timeout.unwrap_or(Duration::MAX)))
    }

    #[test]
    fn a_job_that_ignores_its_budget_is_left_behind() {
        let (_never_sends, receiver) = mpsc::channel::<()>();
        let supervisor = supervisor(Some(TICK));
        let result = supervisor.run(move |_, _| Ok(receiver.recv()));
        assert_eq!(result.unwrap_err().stop, Some(Stop::Timeout));
    }

    #[test]
    fn a_panic_is_a_bug() {
        let result = supervisor(None).run::<()>(|_, _| panic!("{} is odd", 3));
        let failure = result.unwrap_err();
        assert_eq!(failure.status(), Status::Bug);
        assert_eq!(failure.to_string(), "internal error: 3 is odd");
    }
}
