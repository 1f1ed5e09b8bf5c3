//! Generators and a reference evaluator, for seeded property tests throughout the crate.

mod naive;
mod problems;
mod words;

pub use naive::{holds_naively, is_model_naively};
pub use problems::{Shape, Style, planted_problem, random_problem};
pub use words::{all_words, random_lasso, random_word, with_all_sets};
