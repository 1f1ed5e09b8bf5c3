//! An automaton's run in JSON.

use serde::{Serialize, Serializer};

use crate::model::automata::RunTable;

/// The keys `initial` and `run`. Flatten it into a larger object.
#[derive(Debug, Serialize)]
pub struct RunJson<'a> {
    initial: &'a str,
    #[serde(serialize_with = "steps")]
    run: &'a RunTable,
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
        Self {
            initial: &run.initial,
            run,
        }
    }
}

fn steps<S: Serializer>(run: &&RunTable, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((0..run.states.len()).map(|slot| StepJson {
        state: &run.states[slot],
        output: run.outputs.get(slot),
        class_state: run.class_states.get(slot),
        store: run.store(slot),
    }))
}
