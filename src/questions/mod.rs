//! Questions about formulas.
