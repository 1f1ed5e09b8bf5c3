//! The command line: one file per subcommand.

use std::process::ExitCode;

pub fn run() -> ExitCode {
    ExitCode::from(2)
}
