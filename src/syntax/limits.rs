//! The limits on input, which docs/reference/language.md states.

/// Bytes in a formula file and all that it includes.
pub const FILE_SIZE: usize = 64 << 20;

/// Bytes in a file that holds a word.
pub const WORD_FILE_SIZE: usize = 1 << 30;

/// Levels of connectives, quantifiers and macro calls inside one another.
pub const NESTING: usize = 10_000;

/// Atoms, connectives, quantifiers and arguments that macro calls add to a file.
pub const EXPANSION: usize = 5_000_000;

/// The number in `exists>=N`, and the steps in `a(x+N)`.
pub const NUMBER: u32 = 1_000;

/// Conditions in a pattern, with its repetitions written out.
pub const PATTERN: usize = 2_000;

/// Work on all counting quantifiers and patterns of a file.
pub const ANALYSIS: u64 = 100_000_000;

/// Files that include one another in a chain.
pub const INCLUDE_DEPTH: usize = 100;

pub fn check_file_size(bytes: usize) -> Result<(), String> {
    match bytes > FILE_SIZE {
        true => Err(format!(
            "the input is larger than the limit of {} MiB",
            FILE_SIZE >> 20
        )),
        false => Ok(()),
    }
}
