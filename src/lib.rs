//! Decides formulas of EMSO²(+1,~), two-variable logic with set variables, on finite and infinite
//! data words.

// Each module uses only those listed before it.
mod budget;

mod wording;

mod sat;

mod bdd;

mod logic;

mod word;

mod automata;

mod syntax;

mod wda;

mod translate;

mod arith;

mod search;

mod symbolic;

mod counting;

mod order;

mod solve;

mod questions;

mod input;

mod certificate;

mod export;

mod report;

mod suite;

mod explain;

mod api;

mod cli;

pub use api::*;

/// The entry point of the `emso` binary. It is not part of the library's API.
#[doc(hidden)]
pub use cli::run as run_command_line;
