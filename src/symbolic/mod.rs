//! Symbolic emptiness.
