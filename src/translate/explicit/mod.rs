//! Explicit automata to formulas and back.
