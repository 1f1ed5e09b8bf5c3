//! What a caller can choose about a run. Limits on time and memory are in the budget.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engines {
    #[default]
    Auto,
    Bounded,
    Counting,
    Order,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub engines: Engines,
    /// No model with more slots is looked for or reported.
    pub max_length: Option<usize>,
    /// Keep going after the first model, until no shorter one can exist.
    pub shortest: bool,
    /// How many engines may run at once; by default, one per core.
    pub threads: Option<usize>,
    /// After `unsat`, drop statements from the core until none can go.
    pub minimal_core: bool,
}
