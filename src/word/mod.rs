//! Data words, lassos, and the evaluator, which shares no code with any engine.

mod data_word;
mod evaluate;

pub use data_word::Word;
pub use evaluate::{Evaluation, evaluate};
