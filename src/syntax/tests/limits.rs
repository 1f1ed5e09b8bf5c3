//! Large input is read, and input past a limit is refused, whatever the caller's stack.

use super::refusal;
use crate::syntax::limits::NESTING;
use crate::syntax::{parse, print};

#[test]
fn long_files_and_long_chains_are_read() {
    let statements = parse(&"true;\n".repeat(100_000)).unwrap();
    assert_eq!(statements.statements.len(), 100_000);
    let chain = parse(&format!(
        "exists x. {} last(x)",
        "first(x) & ".repeat(100_000)
    ))
    .unwrap();
    assert_eq!(print::problem(&chain).matches('&').count(), 100_000);
    assert!(
        parse(&format!(
            "{}true{}",
            "(".repeat(100_000),
            ")".repeat(100_000)
        ))
        .is_ok()
    );
}

#[test]
fn nesting_is_read_up_to_the_limit_and_no_further() {
    for (before, after) in [
        ("!", ""),
        ("true -> ", ""),
        ("", " <-> true"),
        ("forall x. ", ""),
        ("(true & ", ")"),
    ] {
        let nested = |depth: usize| format!("{}true{}", before.repeat(depth), after.repeat(depth));
        let deepest = parse(&nested(NESTING)).unwrap();
        assert!(parse(&print::problem(&deepest)).is_ok());
        for depth in [NESTING + 1, 5 * NESTING] {
            assert!(
                refusal(&nested(depth)).contains("limit of 10000 levels"),
                "{before}{after}"
            );
        }
    }
    let variables = Vec::from_iter((0..2 * NESTING).map(|index| format!("v{index}")));
    assert!(refusal(&format!("forall {}. true", variables.join(","))).contains("limit of 10000"));
}

#[test]
fn macros_that_explode_or_nest_too_deep_are_refused() {
    let tower = |height: usize, body: &str| {
        let level = |n: usize| format!("def m{} = {};", n + 1, body.replace('m', &format!("m{n}")));
        format!(
            "def m0 = true; {} m{height}",
            String::from_iter((0..height).map(level))
        )
    };
    assert!(parse(&tower(10, "m & m")).is_ok());
    assert!(refusal(&tower(80, "m & m")).contains("macros expand to more than"));
    assert!(refusal(&tower(2 * NESTING, "m")).contains("limit of 10000 levels"));
}
