//! Reading and printing files.
