//! What a caller can choose about a run.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use crate::present::report::Detail;
use crate::solve;

/// The procedure that decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// All engines side by side.
    #[default]
    Auto,
    /// SAT search by length. It finds short models, and seldom proves that there is none.
    Bounded,
    /// Integer arithmetic. It is complete unless the order inside a class matters.
    Counting,
    /// The procedure for `<` and the class successor. It is sound, and not complete.
    Order,
}

/// Settings and limits for a call. By default there is no limit.
///
/// ```
/// use std::time::Duration;
/// use emso::{Engine, Options};
///
/// let options = Options::new().engine(Engine::Counting).timeout(Duration::from_secs(10));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) solver: solve::Options,
    pub(super) timeout: Option<Duration>,
    pub(super) memory: Option<u64>,
    is_full: bool,
    watcher: Option<Watcher>,
}

/// How far a running call has got.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Activity {
    /// Since the call began.
    pub elapsed: Duration,
    /// A few words, such as "counting".
    pub phase: &'static str,
    /// As in [`Unknown`](super::Unknown).
    pub searched_length: usize,
}

type Watch = dyn Fn(&Activity) -> ControlFlow<()> + Send + Sync;

#[derive(Clone)]
struct Watcher(Arc<AssertUnwindSafe<Box<Watch>>>);

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Watcher")
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the procedure.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.solver.engines = match engine {
            Engine::Auto => solve::Engines::Auto,
            Engine::Bounded => solve::Engines::Bounded,
            Engine::Counting => solve::Engines::Counting,
            Engine::Order => solve::Engines::Order,
        };
        self
    }

    /// Gives up after so much time, counted from the start of each call.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Gives up when the whole process holds more than so many bytes in memory.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Looks for no model with more positions. In a lasso, prefix and loop count together.
    pub fn max_length(mut self, positions: usize) -> Self {
        self.solver.max_length = Some(positions);
        self
    }

    /// Lets so many engines run at once, at least one. The default is one per core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.solver.threads = Some(threads.max(1));
        self
    }

    /// Whether to search on until no shorter model can exist.
    pub fn shortest(mut self, shortest: bool) -> Self {
        self.solver.shortest = shortest;
        self
    }

    /// Whether to drop statements from a contradiction until each one left is needed.
    pub fn minimal_core(mut self, minimal: bool) -> Self {
        self.solver.minimal_core = minimal;
        self
    }

    /// Whether reports display long models, tables and lists in full.
    pub fn full(mut self, full: bool) -> Self {
        self.is_full = full;
        self
    }

    /// Calls `watch` every few milliseconds while a call runs. `Break` cancels the call, which then
    /// ends as it does at a limit.
    pub fn watch(
        mut self,
        watch: impl Fn(&Activity) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.watcher = Some(Watcher(Arc::new(AssertUnwindSafe(Box::new(watch)))));
        self
    }

    pub(super) fn is_cancelled(&self, activity: &Activity) -> bool {
        self.watcher
            .as_ref()
            .is_some_and(|watcher| (watcher.0.0)(activity).is_break())
    }

    pub(super) fn detail(&self) -> Detail {
        Detail::of_flag(self.is_full)
    }
}
