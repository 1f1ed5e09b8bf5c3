//! The limits on input, which docs/language.md states.

/// Bytes in a formula file and all that it includes.
pub const FILE_SIZE: usize = 64 << 20;

/// Bytes in a file that holds a word.
pub const WORD_FILE_SIZE: usize = 1 << 30;

/// Levels of connectives, quantifiers and macro calls inside one another.
pub const NESTING: usize = 10_000;

/// Atoms, connectives, quantifiers and arguments that macro calls add to a file.
pub const EXPANSION: usize = 5_000_000;

/// Files that include one another in a chain.
pub const INCLUDE_DEPTH: usize = 100;

/// Enough for the passes that recurse to reach [`NESTING`], also without optimisation.
const STACK_SIZE: usize = 64 << 20;

/// Runs a recursive pass, however small the caller's stack is.
pub fn with_deep_stack<T: Send>(pass: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
        let running = thread.spawn_scoped(scope, pass).expect("a thread can start");
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
