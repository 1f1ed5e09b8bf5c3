//! The files of a regression suite: finding them, and recording their verdicts.

mod bless;
mod discover;

pub use bless::bless;
pub use discover::{discover, is_case};
