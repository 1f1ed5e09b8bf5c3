//! Limits on time, memory and work, and cancellation.
//!
//! Every long loop calls [`Budget::spend`]. Work is counted in units of very roughly ten
//! nanoseconds and never read from a clock, so a limit on work stops at the same point on every run.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
use std::time::Instant;

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
use web_time::Instant;

/// In a browser there are none, so jobs run on the caller's stack and are ended from outside.
pub const HAS_THREADS: bool = !cfg!(target_arch = "wasm32");

/// The stack that recursion over a formula at the nesting limit needs, with room to spare.
pub const STACK_SIZE: usize = 256 << 20;

const WORK_BETWEEN_POLLS: u64 = 1 << 14;
const MILLISECONDS_BETWEEN_MEMORY_POLLS: u64 = 4;
const TIME_SLICE: Duration = Duration::from_millis(3);

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("timeout")]
    Timeout,
    #[error("out of memory")]
    Memory,
    #[error("cancelled")]
    Cancelled,
    #[error("out of work")]
    Work,
    /// The named structure, such as "the zone graph", passed a fixed limit on its size.
    #[error("{0} is too large")]
    TooLarge(&'static str),
}

/// A handle on a set of limits. Clones share them; children add their own.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Scope>);

#[derive(Debug)]
struct Scope {
    parent: Option<Budget>,
    started: Instant,
    timeout: Option<Duration>,
    memory: Option<u64>,
    work_limit: u64,
    work: AtomicU64,
    next_memory_poll: AtomicU64,
    cancelled: AtomicBool,
    turn: Option<Turn>,
}

impl Scope {
    fn under(parent: Option<Budget>) -> Self {
        Self {
            parent,
            started: Instant::now(),
            timeout: None,
            memory: None,
            work_limit: u64::MAX,
            work: AtomicU64::new(0),
            next_memory_poll: AtomicU64::new(MILLISECONDS_BETWEEN_MEMORY_POLLS),
            cancelled: AtomicBool::new(false),
            turn: None,
        }
    }

    fn check(&self) -> Result<(), Stop> {
        if self.cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        if self.timeout.is_some_and(|t| self.started.elapsed() >= t) {
            return Err(Stop::Timeout);
        }
        if let Some(limit) = self.memory {
            let now = self.started.elapsed().as_millis() as u64;
            if now >= self.next_memory_poll.load(Relaxed) {
                if resident_memory() > limit {
                    return Err(Stop::Memory);
                }
                self.next_memory_poll
                    .store(now + MILLISECONDS_BETWEEN_MEMORY_POLLS, Relaxed);
            }
        }
        if self.work.load(Relaxed) > self.work_limit {
            return Err(Stop::Work);
        }
        Ok(())
    }
}

impl Budget {
    /// The clock starts now. `memory` limits the bytes resident in the whole process.
    pub fn new(timeout: Option<Duration>, memory: Option<u64>) -> Self {
        Self(Arc::new(Scope {
            timeout,
            memory,
            ..Scope::under(None)
        }))
    }

    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// A budget within this one that can be cancelled on its own.
    pub fn child(&self) -> Self {
        self.with_work_limit(u64::MAX)
    }

    /// A child that also stops after so much work.
    pub fn with_work_limit(&self, work_limit: u64) -> Self {
        Self(Arc::new(Scope {
            work_limit,
            ..Scope::under(Some(self.clone()))
        }))
    }

    /// A child that also stops after so much time.
    pub fn with_timeout(&self, timeout: Option<Duration>) -> Self {
        Self(Arc::new(Scope {
            timeout,
            ..Scope::under(Some(self.clone()))
        }))
    }

    /// A child that stops once this percentage of the memory that is still free is in use. What it
    /// then gives back is left to the others.
    pub fn with_memory_share(&self, percent: u64) -> Self {
        let share = |limit: u64| {
            let used = resident_memory().min(limit);
            used + (limit - used) / 100 * percent
        };
        Self(Arc::new(Scope {
            memory: self.memory_limit().map(share),
            ..Scope::under(Some(self.clone()))
        }))
    }

    fn memory_limit(&self) -> Option<u64> {
        self.scopes().filter_map(|scope| scope.memory).min()
    }

    /// Runs `job` under a child budget that makes it share `cores` with other jobs. Its turns are
    /// as long as `weight` time slices.
    pub fn taking_turns<T>(
        &self,
        cores: &Arc<Cores>,
        weight: u32,
        job: impl FnOnce(&Budget) -> T,
    ) -> T {
        struct Held<'a>(&'a Cores);
        impl Drop for Held<'_> {
            fn drop(&mut self) {
                self.0.release();
            }
        }
        cores.acquire();
        let _held = Held(cores);
        job(&Self(Arc::new(Scope {
            turn: Some(Turn {
                cores: cores.clone(),
                length: TIME_SLICE * weight,
                since: Mutex::new(Instant::now()),
            }),
            ..Scope::under(Some(self.clone()))
        })))
    }

    /// Stops everything that runs under this budget, at its next poll.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Records work, and now and then checks the limits. Cheap enough for inner loops.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Stop> {
        // Each thread spends on a child of its own, so no atomic addition is needed.
        let before = self.0.work.load(Relaxed);
        let after = before + work as u64;
        self.0.work.store(after, Relaxed);
        match after / WORK_BETWEEN_POLLS - before / WORK_BETWEEN_POLLS {
            0 => Ok(()),
            polls => self.poll(polls * WORK_BETWEEN_POLLS),
        }
    }

    #[cold]
    fn poll(&self, work: u64) -> Result<(), Stop> {
        for scope in self.scopes().skip(1) {
            scope.work.fetch_add(work, Relaxed);
        }
        for turn in self.scopes().filter_map(|scope| scope.turn.as_ref()) {
            turn.give_way();
        }
        self.check()
    }

    /// Checks the limits now. The outermost one that is passed is reported.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(parent) = &self.0.parent {
            parent.check()?;
        }
        self.0.check()
    }

    /// Fails if allocating so many more bytes would pass the memory limit.
    pub fn reserve(&self, bytes: u64) -> Result<(), Stop> {
        match self.memory_limit() {
            Some(limit) if bytes > 1 << 20 && resident_memory().saturating_add(bytes) > limit => {
                Err(Stop::Memory)
            }
            _ => Ok(()),
        }
    }

    pub fn work(&self) -> u64 {
        self.0.work.load(Relaxed)
    }

    pub fn elapsed(&self) -> Duration {
        self.0.started.elapsed()
    }

    fn scopes(&self) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(&*self.0), |scope| Some(&*scope.parent.as_ref()?.0))
    }
}

/// The bytes that this process holds in memory, or 0 where the system doesn't tell.
pub fn resident_memory() -> u64 {
    #[cfg(target_arch = "wasm32")]
    return core::arch::wasm32::memory_size::<0>() as u64 * (64 << 10);
    #[cfg(not(target_arch = "wasm32"))]
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// Runs `job` on a thread whose stack is [`STACK_SIZE`], and passes on its panic. The system refuses
/// a thread when it has no room for the stack.
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> Result<T, Stop> {
    if !HAS_THREADS {
        return Ok(job());
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_SIZE);
        let thread = builder.spawn_scoped(scope, job).or(Err(Stop::Memory))?;
        Ok((thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// A fair queue that lets a fixed number of jobs run at once.
#[derive(Debug)]
pub struct Cores {
    /// Tickets handed out, and the first ticket that may not run yet.
    tickets: Mutex<(u64, u64)>,
    released: Condvar,
}

impl Cores {
    pub fn new(count: usize) -> Arc<Self> {
        Arc::new(Self {
            tickets: Mutex::new((0, count.max(1) as u64)),
            released: Condvar::new(),
        })
    }

    fn acquire(&self) {
        let mut tickets = self.tickets.lock().unwrap_or_else(PoisonError::into_inner);
        let mine = tickets.0;
        tickets.0 += 1;
        drop(self.released.wait_while(tickets, |t| mine >= t.1));
    }

    fn release(&self) {
        self.tickets
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .1 += 1;
        self.released.notify_all();
    }
}

#[derive(Debug)]
struct Turn {
    cores: Arc<Cores>,
    length: Duration,
    since: Mutex<Instant>,
}

impl Turn {
    fn give_way(&self) {
        let mut since = self.since.lock().unwrap_or_else(PoisonError::into_inner);
        if since.elapsed() >= self.length {
            self.cores.release();
            self.cores.acquire();
            *since = Instant::now();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exhaust(budget: &Budget) -> Stop {
        loop {
            if let Err(stop) = budget.spend(100) {
                return stop;
            }
        }
    }

    #[test]
    fn a_work_limit_stops_the_child_only() {
        let parent = Budget::unlimited();
        assert_eq!(exhaust(&parent.with_work_limit(50_000)), Stop::Work);
        assert_eq!(parent.check(), Ok(()));
        assert!(parent.work() >= 50_000);
    }

    #[test]
    fn outer_limits_reach_children() {
        let parent = Budget::unlimited();
        let child = parent.with_work_limit(0);
        parent.cancel();
        assert_eq!(exhaust(&child), Stop::Cancelled);
        let expired = Budget::new(Some(Duration::ZERO), None);
        assert_eq!(exhaust(&expired.child()), Stop::Timeout);
        let cramped = Budget::new(None, Some(1));
        assert_eq!(cramped.child().reserve(1 << 30), Err(Stop::Memory));
        assert_eq!(exhaust(&cramped.child()), Stop::Memory);
    }

    #[test]
    fn a_job_that_never_ends_lets_another_run() {
        let (budget, cores) = (Budget::unlimited(), Cores::new(1));
        let stop = budget.taking_turns(&cores, 1, |mine| {
            std::thread::scope(|scope| {
                scope.spawn(|| budget.taking_turns(&cores, 1, |_| budget.cancel()));
                exhaust(mine)
            })
        });
        assert_eq!(stop, Stop::Cancelled);
    }
}
