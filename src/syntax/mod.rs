//! Reading and printing files.

pub mod automaton;
