//! Where the parts of an automaton stand in its file.

use crate::model::logic::Span;

/// The default suits an automaton that no one wrote.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub outputs: Option<Span>,
    pub states: Option<Span>,
    pub initial: Option<Span>,
    pub accepting: Option<Span>,
    /// By state: the transitions that leave it, or its name if there are none.
    pub transitions: Vec<Span>,
    /// By constraint.
    pub constraints: Vec<Span>,
    pub registers: Option<Span>,
    pub class: Option<Box<Places>>,
}

impl Places {
    /// Those inside the `class` block.
    pub fn of_class(&self) -> &Self {
        self.class.as_deref().unwrap_or(self)
    }
}

/// The least span that holds both.
pub fn hull(one: Span, other: Span) -> Span {
    Span {
        start: one.start.min(other.start),
        end: one.end.max(other.end),
        ..one
    }
}
