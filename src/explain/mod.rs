//! The route from formula to verdict.
