//! The route from a file to its verdict, stage by stage, for a terminal or as a page.
//!
//! The verdict comes from the solver, as in `check`. The other stages are built only to be shown.
//! Each has a limit of its own, and one that passes it says so and leaves the rest alone.

mod automaton;
mod conditions;
mod counting;
mod describe;
mod document;
mod draft;
mod extent;
mod formula;
mod html;
mod messages;
mod route;
mod rules;
mod run;
mod stepping;
mod terminal;
mod verdict;

pub use document::Document;
pub use draft::Draft;
pub use extent::Extent;
pub use html::{fragment, page};
pub use route::Route;
pub use stepping::Stepped;
pub use terminal::text;

/// The symbolic automaton, ready to be shown.
struct Translation<'a> {
    conditions: conditions::Conditions<'a>,
    /// By bit, the statements that read it.
    readers: Vec<Vec<usize>>,
}
