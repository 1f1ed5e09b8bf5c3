//! The formula language through the binary: includes, and how errors are shown.

use crate::{Scratch, emso};

#[test]
fn includes_start_at_the_including_file_and_count_once() {
    let scratch = Scratch::new();
    scratch
        .write(
            "spec/main.emso",
            "expect unsat; include \"lib/one.emso\"; include \"lib/two.emso\";",
        )
        .write(
            "spec/lib/one.emso",
            "expect sat; include \"../base.emso\"; some(a); accept a:1;",
        )
        .write("spec/lib/two.emso", "include \"..\\base.emso\"; absent;")
        .write("spec/base.emso", "alphabet a, b; def absent = never(a);");
    let run = scratch.emso(&["check", "spec/main.emso"]);
    run.exits(0).prints("unsat").prints("two.emso");
    let inline = scratch.emso(&["check", "-e", "include \"spec/base.emso\"; absent"]);
    inline.exits(0).prints("word: b:");
}

#[test]
fn errors_in_includes_name_the_included_file() {
    let scratch = Scratch::new();
    scratch
        .write("a.emso", "include \"b.emso\";")
        .write("b.emso", "\ninclude \"a.emso\";")
        .write("folder/typo.emso", "\n\nexists x. c(x);");
    let cycle = scratch.emso(&["check", "a.emso"]);
    cycle
        .exits(2)
        .complains("include cycle: a.emso -> b.emso -> a.emso")
        .complains("b.emso:2:9");
    let check = |text| scratch.emso(&["check", "-e", text]);
    check("include \"folder/typo.emso\";")
        .exits(2)
        .complains("typo.emso:3:11");
    check("include \"folder\";")
        .exits(2)
        .complains("it is not a file");
}

#[test]
fn a_chain_of_includes_has_a_limit() {
    let scratch = Scratch::new();
    for index in 0..101 {
        scratch.write(
            format!("{index}.emso"),
            format!("include \"{}.emso\";", index + 1),
        );
    }
    scratch.write("101.emso", "true;");
    scratch.emso(&["check", "1.emso"]).exits(0);
    scratch
        .emso(&["check", "0.emso"])
        .exits(2)
        .complains("limit of 100");
}

#[test]
fn errors_show_the_source_and_fit_one_line_of_json() {
    let text = "alphabet reply;\nexists x. repyl(x);\nforall x, y, z. x ~ y & y ~ z;";
    let run = emso(&["check", "-e", text]);
    run.exits(2)
        .complains("exists x. repyl(x);")
        .complains("did you mean `reply`?")
        .complains("the third");
    assert!(run.stdout.is_empty() && !run.stderr.contains('\u{1b}'));
    let json = emso(&["check", "--json", "-e", text]).exits(2).json();
    let reason = json["reason"].as_str().unwrap();
    assert!(reason.starts_with("<inline>:2:11: ") && reason.contains("; <inline>:3:29: "));
}

#[test]
fn printed_notation_and_order_are_decided() {
    let verdict = |text, code| {
        emso(&["check", "--json", "--max-length", "6", "-e", text])
            .exits(code)
            .json()["verdict"]
            .clone()
    };
    assert_eq!(verdict("∃R ∀x ∃y (x ∼ y ∧ (R(x) ↔ ¬R(y)))", 0), "sat");
    assert_eq!(verdict("∃R ∀x (R(x) → R(x+1)) ∧ ∃x R(x)", 0), "unsat");
    assert_eq!(verdict("exists x, y. x < y & x ~ y & far(x,y)", 0), "sat");
}

#[test]
fn the_deepest_formula_is_decided() {
    let text = format!("alphabet a, b; exists x. {}a(x)", "b(x) <-> ".repeat(9_999));
    Scratch::new()
        .emso_with_input(&["check", "-"], text)
        .exits(0);
}
