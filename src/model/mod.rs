//! Formulas, words and automata, and the evaluator that says what they mean.

pub mod automata;
pub mod logic;
pub mod wda;
pub mod word;
