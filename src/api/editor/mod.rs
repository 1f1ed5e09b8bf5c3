//! What the language server and the playground need beyond the API. Nothing here is promised.

mod answers;
mod file;
mod marks;
mod names;
mod place;
mod views;

pub use crate::syntax::Buffers;
pub use crate::syntax::index::Kind;
pub use answers::Answered;
pub use file::File;
pub use marks::{Mark, MarkKind};
pub use names::{Description, Heading};
pub use place::{Place, Point, Range};
pub use views::{Correspondence, Figure};
