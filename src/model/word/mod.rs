//! Data words, lassos, and the evaluator, which shares no code with any engine.

mod blame;
mod columns;
mod data_word;
mod evaluate;
mod finite;
mod lasso;
mod matrix;
mod scans;
mod space;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tighten;
mod violations;
mod witnesses;

pub use data_word::Word;
pub use evaluate::{Evaluation, Flaw, evaluate, members};
pub use space::Position;
pub use tighten::tighten;
pub use violations::{Breach, all_violations, first_violations};
