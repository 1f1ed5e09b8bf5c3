//! Decides formulas of two-variable logic with set variables on finite and infinite data words.
//!
//! [`Formula`] is the short way in. For each command of the `emso` binary there is also a function,
//! such as [`check`], whose [`Report`] prints and serialises as that command does.

// Each module uses only those listed before it.
mod base;

mod model;

mod syntax;

mod translate;

mod proof;

mod engines;

mod solve;

mod present;

mod api;

pub use api::*;
