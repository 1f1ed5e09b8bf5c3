//! Rules without variables, guards and counting quantifiers.

use serde_json::json;

use crate::{Scratch, emso};

fn over_abc(text: &str) -> String {
    format!("alphabet a, b, c; {text}")
}

#[test]
fn each_form_says_what_its_longhand_says() {
    for (short, long) in [
        ("a until b & c | b", "((a until b) & c) | b"),
        ("!a U b U c", "(!a) U (b U c)"),
        ("always a -> b", "(always a) -> b"),
        ("a xor F b | F c", "!(a <-> F b) | F c"),
        ("a unless b", "a until b | always a"),
        ("matches /a* b .*/", "a until b"),
        ("matches /.{2,3}/", "X true & !X X X true"),
        ("G(c -> !a S b)", "matches /(a | b c*)*/"),
        ("forall x, y in a. x ~ y", "same_value(a)"),
        ("forall x in a | b. exists y > x in c. true", "G(!c -> F c)"),
        ("forall x in a. b(x+3)", "G(a -> X X X b)"),
        ("exists! x. a(x)", "exactly_one(a)"),
        ("exists=3 x. a(x)", "matches /!a* (a !a*){3}/"),
        ("forall x. exists<=1 y ~ x. !c(y)", "key(a | b)"),
        ("per id G(a -> !X F a)", "key(a)"),
        ("responded_existence(a, b)", "inclusion(a, b)"),
        ("per id matches /a b/", "per id (a & X(b & !X true))"),
        (
            "def each(A) = per id always A; def r(B) = each(a -> F B); r(b | c)",
            "response(a, !a)",
        ),
        (
            "def done = own F b; forall x in a. done(x)",
            "response(a, b)",
        ),
        (
            "alternate_succession(a, b) & never(c)",
            "per id matches /(a b)*/",
        ),
        (
            "chain_precedence(a, b)",
            "forall x in b. exists y. class_next(y, x) & a(y)",
        ),
    ] {
        let run = emso(&["equiv", "-e", &over_abc(short), "-e", &over_abc(long)]);
        assert_eq!(run.code, 0, "{short}: {run:?}");
    }
}

#[test]
fn on_infinite_words_a_goal_cannot_be_put_off_and_a_pattern_can() {
    let check = |text: &str| emso(&["check", "-e", &over_abc(&format!("words infinite; {text}"))]);
    check("expect unsat; a until b; never(b)").exits(0);
    check("expect unsat; !(a unless b); always a").exits(0);
    check("expect unsat; some id (a until b); never(b)").exits(0);
    check("expect sat; matches /a* b/").exits(0).prints("(a:");
    check("expect unsat; matches /a* [b & c]/").exits(0);
}

#[test]
fn lassos_are_judged_in_all_their_rounds() {
    for (rule, word, code) in [
        ("per id matches /(a b)*/", "(a:0+i b:0+i)^w", 0),
        ("per id matches /a b/", "(a:0+2i a:1+2i b:0+i)^w", 0),
        ("per id matches /a b/", "(a:0+2i b:0+2i a:1+2i)^w", 1),
        ("some id matches /(a a)* b a*/ & a", "(a:6 b:0+i)^w", 1),
        ("some id matches /(a a)* b a*/ & a", "(a:7 b:0+i)^w", 0),
        ("always (a since b)", "b:0 (a:0)^w", 0),
        ("a until !own X true", "(a:1000000000000 a:0+i)^w", 0),
        (
            "forall x. exists<=3 y ~ x. true",
            "(a:0+i a:0+2i a:0+3i a:0+5i)^w",
            1,
        ),
    ] {
        let run = emso(&[
            "eval",
            "-e",
            &over_abc(&format!("words infinite; {rule}")),
            "--word",
            word,
        ]);
        assert_eq!(run.code, code, "{rule} on {word}: {run:?}");
    }
}

#[test]
fn a_rule_that_needs_no_order_in_a_class_is_a_weak_automaton() {
    for rule in [
        "G(a -> X(!a U b))",
        "coexistence(a, b) & not_coexistence(a, c)",
        "some id (F a & G !b)",
        "G(a -> own (O b | F b))",
        "per id matches /(a | b)*/",
        "forall x in a. exists=3 y ~ x. b(y)",
    ] {
        let run = emso(&[
            "translate",
            "--to",
            "wda",
            "--extended",
            "-e",
            &over_abc(rule),
        ]);
        assert_eq!(run.code, 0, "{rule}: {run:?}");
    }
}

#[test]
fn helper_sets_show_in_a_translation_and_in_no_model() {
    let (scratch, text) = (
        Scratch::new(),
        over_abc("sets Until1; a U (b & Until1); matches /a{2} .*/"),
    );
    let answer = scratch.emso(&["check", "--json", "-e", &text]).json();
    assert_eq!(answer["word"][2]["sets"], json!(["Until1"]));
    assert!(!answer.to_string().contains("State") && !answer.to_string().contains("Until2"));
    scratch.write(
        "plain.emso",
        scratch
            .emso(&["translate", "--to", "formula", "-e", &text])
            .stdout,
    );
    scratch
        .emso(&["eval", "plain.emso", "--word", "a:1 a:1 b:1"])
        .exits(0);
    scratch
        .emso(&["eval", "plain.emso", "--word", "a:1 b:1"])
        .exits(1);
    scratch
        .emso(&["translate", "--to", "smtlib", "-e", &text])
        .exits(0)
        .prints("set.Until2");
    scratch.emso(&["explain", "-e", &text]).exits(0);
}

#[test]
fn a_violation_names_its_rule_and_each_id_once() {
    let text = over_abc("rule life: per id matches /a b* c/;");
    let run = emso(&[
        "eval",
        "-e",
        &text,
        "--all",
        "--json",
        "--word",
        "a:1 b:2 a:3 b:2 b:1 c:3",
    ]);
    let violations = &run.exits(1).json()["violations"];
    assert_eq!(
        [
            &violations[0]["positions"],
            &violations[1]["positions"],
            &violations[2]
        ],
        [&json!([2]), &json!([5]), &json!(null)]
    );
    assert_eq!(violations[0]["statements"][0]["name"], "life");
}

#[test]
fn a_name_that_a_file_declares_or_binds_is_no_operator() {
    let scratch = Scratch::new();
    scratch.write(
        "letters.emso",
        "alphabet next, rule, G, until, in, id, response, xor;",
    );
    for (text, word) in [
        ("exists x. next(x) & G(x+1)", "next:1 G:1"),
        ("∀x in(x)", "in:1"),
        ("forall x in in. rule(x+1)", "in:1 rule:1"),
        ("rule next: next & X always G", "next:1 G:1"),
        ("rule & X (until U xor)", "rule:1 until:1 xor:1"),
        ("response(id, response)", "id:1 response:1"),
        ("∃F ∃S ∀X (F(X) ∧ ¬S(X))", "G:1"),
        (
            "def assert(F, Y) = F(Y); def scenario = true; scenario; exists own. assert(G, own)",
            "G:1",
        ),
    ] {
        let text = format!("{text}; include \"letters.emso\";");
        let run = scratch.emso(&["eval", "-e", &text, "--word", word]);
        assert_eq!(run.code, 0, "{text}: {run:?}");
    }
}

#[test]
fn a_model_with_several_ids_has_a_lane_for_each() {
    let (scratch, text) = (
        Scratch::new(),
        "alphabet a, \"<b>\"; matches /a a . ./; per id matches /a \"<b>\"/; exists x in a. x ~ x+1;",
    );
    let lanes = "     id 1  id 2\n  1  a\n  2  │     a\n  3  │     <b>\n  4  <b>\n";
    scratch.emso(&["check", "-e", text]).prints(lanes);
    scratch.emso(&["explain", "-e", text]).prints(lanes);
    scratch
        .emso(&["explain", "-e", text, "--html", "page.html"])
        .exits(0);
    assert!(
        scratch
            .read("page.html")
            .contains("data-colour=\"1\"><span>&lt;b&gt;</span>")
    );
    assert!(
        !emso(&["check", "-e", "!last; same_value(_)"])
            .stdout
            .contains("id 1")
    );
}
