//! Tests of the formula language.

mod errors;
mod limits;
mod meaning;
mod properties;

use super::{parse, print};

/// The statements of a file over the letters a, b and c, as they print.
#[track_caller]
fn lowered(text: &str) -> String {
    let problem = parse(&format!("alphabet a, b, c; {text}")).unwrap();
    let statements = problem.statements.iter();
    Vec::from_iter(statements.map(|s| print::formula(&problem, s.formula))).join("; ")
}

/// The errors of a file, on one line. They must also render.
#[track_caller]
fn refusal(text: &str) -> String {
    let diagnostics = parse(text).map(|_| ()).expect_err(text);
    assert!(diagnostics.render(false).starts_with("error: "));
    diagnostics.to_string()
}
