//! What a caller can choose about a run.

use std::time::Duration;

use crate::budget::Budget;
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

/// Settings and limits for [`Formula::solve`](super::Formula::solve). By default there is no limit.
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
    timeout: Option<Duration>,
    memory: Option<u64>,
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

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.timeout, self.memory)
    }
}
