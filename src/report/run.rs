//! An automaton's run in JSON.

use serde::Serialize;

use crate::automata::RunTable;

/// The keys `initial` and `run`. Flatten it into a larger object.
#[derive(Debug, Serialize)]
pub struct RunJson<'a> {
    initial: &'a str,
    run: Vec<StepJson<'a>>,
}

#[derive(Debug, Serialize)]
struct StepJson<'a> {
    state: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class_state: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    store: Option<&'a String>,
}

impl<'a> RunJson<'a> {
    pub fn new(run: &'a RunTable) -> Self {
        let step = |slot: usize| StepJson {
            state: &run.states[slot],
            output: run.outputs.get(slot),
            class_state: run.class_states.get(slot),
            store: run.store(slot),
        };
        Self {
            initial: &run.initial,
            run: (0..run.states.len()).map(step).collect(),
        }
    }
}
