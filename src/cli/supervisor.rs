//! Runs a job on a thread of its own, and keeps the limits even if the job doesn't.
//!
//! A job normally stops by itself when its budget says so. One that doesn't, because it is blocked
//! on input or busy freeing memory, is left behind after a short grace.

use std::any::Any;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::{Failure, Limits};
use crate::budget::{Budget, STACK_SIZE, Stop, resident_memory};
use crate::report::printable;
use crate::solve::Progress;

const TICK: Duration = Duration::from_millis(10);
const GRACE: Duration = Duration::from_millis(150);
/// An engine that runs out of memory frees it, and another may then still finish.
const MEMORY_GRACE: Duration = Duration::from_secs(1);
/// There is no grace once the limit is passed by this part of it.
const OVERDRAFT_DIVISOR: u64 = 8;
const QUIET_START: Duration = Duration::from_secs(1);
const LONGEST_CLEAN_UP: Duration = Duration::from_secs(3);
const KILLED_BY_INTERRUPT: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Whether the user has pressed Ctrl-C.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

/// The handler needs a thread, so a quick run on one file does without it.
pub fn catch_interrupts() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // Without the handler Ctrl-C still ends the process, only without a report.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Relaxed) {
                std::process::exit(KILLED_BY_INTERRUPT);
            }
        });
    });
}

pub struct Supervisor {
    budget: Budget,
    memory: u64,
    /// Shared with the running job, and with nothing else.
    progress: Arc<Progress>,
    label: Option<String>,
}

impl Supervisor {
    /// The clock starts now.
    pub fn new(limits: &Limits) -> Self {
        Self {
            budget: Budget::new(limits.timeout, Some(limits.memory)),
            memory: limits.memory,
            progress: Arc::default(),
            label: None,
        }
    }

    /// Shows a line of progress under this name, on a terminal and after a second.
    pub fn labelled(mut self, label: &str) -> Self {
        self.label = Some(printable(label));
        self
    }

    /// What the job has established, even if it was left behind.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn elapsed(&self) -> Duration {
        self.budget.elapsed()
    }

    /// Runs the job with a deep stack. A passed limit or Ctrl-C gives [`Failure::Stopped`] unless
    /// the job returns in time, and a panic gives [`Failure::Bug`].
    pub fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Budget, &Progress) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let (budget, progress) = (self.budget.child(), self.progress.clone());
        let (sender, receiver) = mpsc::channel();
        let worker = std::thread::Builder::new()
            .stack_size(STACK_SIZE)
            .spawn(move || drop(sender.send(job(&budget, &progress))))
            .or(Err(Stop::Memory))?;
        let (mut line, mut overdue_since) = (None, None);
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => return Err(panicked(worker.join().err())),
                Err(RecvTimeoutError::Timeout) => catch_interrupts(),
            }
            if is_interrupted() {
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
            self.show_progress(&mut line);
        }
    }

    /// Waits a while for a job that was left behind, so that its memory isn't held against the next.
    pub fn clean_up(self) {
        let started = Instant::now();
        let is_running = || Arc::strong_count(&self.progress) > 1;
        let is_heavy = || resident_memory() > self.memory / 4;
        while is_running() && is_heavy() && started.elapsed() < LONGEST_CLEAN_UP {
            std::thread::sleep(TICK);
        }
    }

    fn grace(&self, stop: Stop) -> Duration {
        let overdraft = resident_memory().saturating_sub(self.memory);
        match stop {
            Stop::Memory if overdraft > self.memory / OVERDRAFT_DIVISOR => Duration::ZERO,
            Stop::Memory => MEMORY_GRACE,
            _ => GRACE,
        }
    }

    /// The line clears itself when it is dropped.
    fn show_progress(&self, line: &mut Option<ProgressBar>) {
        let Some(label) = &self.label else { return };
        if self.elapsed() < QUIET_START || !std::io::stderr().is_terminal() {
            return;
        }
        let line = line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_msg}");
            ProgressBar::new_spinner().with_style(style.expect("the template is valid"))
        });
        let mut message = format!("{label}: {} s", self.elapsed().as_secs());
        if !self.progress.activity().is_empty() {
            message += &format!(", {}", self.progress.activity());
        }
        if self.progress.refuted_length() > 0 {
            message += &format!(", no model up to length {}", self.progress.refuted_length());
        }
        if line.message() != message {
            line.set_message(message);
        }
    }
}

/// The failure that a panic with this payload stands for.
pub fn panicked(payload: Option<Box<dyn Any + Send>>) -> Failure {
    let message = payload.as_ref().and_then(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        formatted.or_else(|| payload.downcast_ref::<&str>().copied())
    });
    Failure::Bug(message.unwrap_or("a panic").to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::Exit;

    fn supervisor(timeout: Option<Duration>) -> Supervisor {
        let memory = u64::MAX;
        Supervisor::new(&Limits { timeout, memory })
    }

    #[test]
    fn a_job_that_ignores_its_budget_is_left_behind() {
        let (_never_sends, receiver) = mpsc::channel::<()>();
        let supervisor = supervisor(Some(TICK));
        let result = supervisor.run(move |_, _| Ok(receiver.recv()));
        assert!(matches!(result, Err(Failure::Stopped(Stop::Timeout))));
    }

    #[test]
    fn a_panic_is_a_bug() {
        let result = supervisor(None).run::<()>(|_, _| panic!("{} is odd", 3));
        let failure = result.unwrap_err();
        assert_eq!(failure.exit(), Exit::Bug);
        assert_eq!(failure.to_string(), "internal error: 3 is odd");
    }
}
