//! Other solvers' formats.
