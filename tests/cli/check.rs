//! `emso check`: verdicts, and how they are shown.

use serde_json::{Value, json};

use crate::{Scratch, emso};

/// Its only shortest model is `request reply` with one value.
pub const PROTOCOL: &str = "\
alphabet request, reply;
sets Late;
forall x. first(x) -> request(x);
forall x. request(x) -> exists y. x ~ y & reply(y);
forall x. Late(x) <-> reply(x);
";

/// Lines 2, 4 and 5 contradict each other.
const CONTRADICTION: &str = "\
alphabet a, b, c;
exists x. a(x);
forall x. last(x) -> !c(x);
forall x. a(x) -> exists y. x ~ y & b(y);
forall x. !b(x);
";

const ALWAYS_FRESH: &str = "words infinite; alphabet a; forall x, y. x ~ y -> x = y;";

/// A file whose only models have exactly `length` positions.
fn chain(length: usize) -> String {
    let letters: Vec<String> = (0..length).map(|n| format!("a{n}")).collect();
    let step = |n| format!("forall x. a{}(x) -> a{n}(x+1);\n", n - 1);
    format!(
        "alphabet {};\nforall x. first(x) -> a0(x);\nforall x. a{}(x) -> last(x);\n{}",
        letters.join(", "),
        length - 1,
        (1..length).map(step).collect::<String>()
    )
}

fn field<'a>(objects: &'a Value, key: &str) -> Vec<&'a Value> {
    let objects = objects.as_array().unwrap().iter();
    objects.map(|object| &object[key]).collect()
}

#[test]
fn a_model_is_an_aligned_table() {
    let run = emso(&["check", "-e", PROTOCOL]);
    let expected = "\
sat
A shortest model has 2 positions and 1 value:

  position  letter   value  sets
         1  request      1
         2  reply        1  Late

word: request:1 reply{Late}:1
";
    assert_eq!(run.exits(0).stdout, expected);
    assert_eq!(run.stderr, "");
}

#[test]
fn wide_characters_keep_the_columns_aligned() {
    let file = "alphabet 请求请求, b; ∀x (first(x) ↔ 请求请求(x)); ∃x b(x); ∀x ∀y x ∼ y";
    let run = emso(&["check", "-e", file]);
    run.prints("1  请求请求      1\n")
        .prints("2  b             1\n");
}

#[test]
fn json_follows_the_documented_form() {
    let answer = emso(&["check", "--json", "-e", PROTOCOL]).exits(0).json();
    assert_eq!(answer["verdict"], "sat");
    let word = json!([
        {"letter": "request", "data": 1, "sets": []},
        {"letter": "reply", "data": 1, "sets": ["Late"]},
    ]);
    assert_eq!(answer["word"], word);
    assert_eq!(answer.get("loop"), None);
}

#[test]
fn a_lasso_shows_its_formula_and_first_rounds() {
    let run = emso(&["check", "-e", ALWAYS_FRESH]);
    run.exits(0).prints("a loop of 1 position");
    run.prints("1+i  1, 2, 3, 4, …");
    let answer = emso(&["check", "--json", "-e", ALWAYS_FRESH]).json();
    assert_eq!(answer["word"], json!([]));
    let slot = json!({"letter": "a", "data": 1, "step": 1, "sets": []});
    assert_eq!(answer["loop"], json!([slot]));
}

#[test]
fn a_long_model_is_abridged_unless_asked_for() {
    let short = emso(&["check", "-e", &chain(50)]);
    short.prints("⋮").prints("a49").prints("--full");
    assert!(!short.stdout.contains("a25"));
    let full = emso(&["check", "--full", "-e", &chain(50)]);
    full.prints("a25").prints("word: a0:");
}

#[test]
fn unsat_shows_the_core_in_the_source() {
    let run = emso(&["check", "--core", "-e", CONTRADICTION]);
    run.exits(0).prints("unsat\nThese 3 statements contradict");
    run.prints("each is needed").prints("forall x. !b(x)");
    let answer = emso(&["check", "--core", "--json", "-e", CONTRADICTION]).json();
    assert_eq!(field(&answer["core"], "line"), [2, 4, 5]);
    assert_eq!(answer["core_minimal"], true);
}

#[test]
fn a_long_core_is_abridged_unless_asked_for() {
    let sets: Vec<String> = (0..=39).map(|n| format!("P{n}")).collect();
    let step = |n| format!("forall x. P{}(x) -> P{n}(x);\n", n - 1);
    let steps: String = (1..=39).map(step).collect();
    let file = format!(
        "sets {};\nforall x. P0(x);\n{steps}forall x. !P39(x);",
        sets.join(", ")
    );
    let short = emso(&["check", "-e", &file]);
    short.prints("--full also shows 11 more statements, on lines 32 to 42.");
    emso(&["check", "--full", "-e", &file]).prints("42 │ forall x. !P39(x);");
}

#[test]
fn a_contradicted_expect_is_exit_code_1() {
    for (expect, file, code) in [
        ("sat", PROTOCOL, 0),
        ("unsat", PROTOCOL, 1),
        ("sat", CONTRADICTION, 1),
        ("unsat", CONTRADICTION, 0),
    ] {
        let run = emso(&["check", "-e", &format!("expect {expect};\n{file}")]);
        assert_eq!(run.exits(code).stderr.contains("mismatch"), code == 1);
    }
}

#[test]
fn every_file_is_processed_and_the_highest_code_wins() {
    let scratch = Scratch::new();
    scratch.write("good.emso", PROTOCOL).write("bad.emso", "a(");
    let files = ["bad.emso", "missing.emso", "-", "good.emso"];
    let arguments = [&["check", "--json"][..], &files].concat();
    let run = scratch.emso_with_input(&arguments, CONTRADICTION);
    let answers = Value::from(run.exits(2).json_lines());
    let verdicts = field(&answers, "verdict");
    assert_eq!(verdicts, ["error", "error", "unsat", "sat"]);
    assert_eq!(answers[3]["file"], "good.emso");
    run.complains("bad.emso").complains("missing.emso");
    let text = scratch.emso(&["check", "good.emso", "bad.emso"]);
    text.prints("good.emso: sat\n").prints("bad.emso: error\n");
}

#[test]
fn a_folder_points_to_the_test_command() {
    let scratch = Scratch::new();
    scratch.write("suite/a.emso", PROTOCOL);
    let run = scratch.emso(&["check", "suite"]);
    run.exits(2).complains("folder").complains("emso test");
}

#[test]
fn a_missing_command_or_flag_is_suggested() {
    let scratch = Scratch::new();
    scratch.write("a.emso", PROTOCOL);
    scratch
        .emso(&["a.emso"])
        .exits(2)
        .complains("emso check a.emso");
    emso(&["check", "exists x. a(x)"]).exits(2).complains("-e");
    emso(&["check", "-", "-"]).exits(2).complains("only once");
}

#[test]
fn lines_are_counted_with_any_line_ending() {
    for ending in ["\r\n", "\r"] {
        let file = CONTRADICTION.replace('\n', ending);
        let answer = emso(&["check", "--core", "--json", "-e", &file]).json();
        assert_eq!(field(&answer["core"], "line"), [2, 4, 5]);
    }
}

#[test]
fn a_statement_of_several_lines_is_shown_whole() {
    let file = "alphabet a;\nexists x.\n  a(x) &\n  first(x) &\n  !a(x);";
    emso(&["check", "-e", file]).prints("4 │   first(x) &\n");
}

#[test]
fn unknown_says_what_was_established() {
    let bounded = ["check", "--engine", "bounded", "--max-length", "4", "-e"];
    let run = emso(&[&bounded[..], &[&chain(9)]].concat());
    run.exits(3).prints("unknown: ");
    run.prints("no model up to length 4");
}

#[test]
fn several_models_differ_beyond_the_names_of_values() {
    let two_positions = "alphabet a; exists x, y. first(x) & last(y) & y = x+1;";
    let arguments = ["check", "--models", "5", "-e", two_positions];
    let answer = emso(&[&arguments[..], &["--json"]].concat()).json();
    let models = field(&answer["models"], "word");
    let is_one_class = |word: &&Value| word[0]["data"] == word[1]["data"];
    assert_eq!(models.len(), 2);
    assert_ne!(is_one_class(&models[0]), is_one_class(&models[1]));
    emso(&arguments).exits(0).prints("Model 2 has 2 positions");
}

#[test]
fn statistics_leave_the_result_alone() {
    let run = emso(&["check", "--stats", "-e", PROTOCOL]);
    run.complains("engine").complains("milliseconds");
    assert_eq!(run.stdout, emso(&["check", "-e", PROTOCOL]).stdout);
    let answer = emso(&["check", "--stats", "--json", "-e", PROTOCOL]).json();
    assert_eq!(answer["stats"]["statements"], 3);
}

#[test]
fn bad_usage_is_exit_code_2() {
    emso(&["check"]).exits(2).complains("FILE");
    for (flag, value) in [
        ("--timeout", "-1"),
        ("--memory", "lots"),
        ("--engine", "magic"),
        ("--threads", "0"),
        ("--models", "0"),
        ("--max-length", "1.5"),
    ] {
        let run = emso(&["check", flag, value, "-e", PROTOCOL]);
        assert_eq!(run.exits(2).complains(flag).stdout, "");
    }
}

#[test]
fn a_certificate_is_written_for_either_verdict() {
    for file in [PROTOCOL, CONTRADICTION] {
        let scratch = Scratch::new();
        scratch.write("a.emso", file).write("proof.json", "stale");
        let run = scratch.emso(&["check", "a.emso", "--certificate", "proof.json"]);
        assert_eq!(
            run.exits(0).stdout,
            scratch.emso(&["check", "a.emso"]).stdout
        );
        scratch.emso(&["verify", "a.emso", "proof.json"]).exits(0);
    }
}

#[test]
fn no_file_is_touched_when_there_is_no_certificate() {
    let scratch = Scratch::new();
    scratch.write("a.emso", chain(9)).write("old.json", "old");
    let check =
        |more: &[&str]| scratch.emso(&[&["check", "a.emso", "--certificate"], more].concat());
    check(&["./a.emso"]).exits(2).complains("it is the input");
    check(&["nowhere/new.json"]).exits(2).complains("folder");
    check(&["old.json", "a.emso"])
        .exits(2)
        .complains("one file");
    check(&["-"]).exits(2).complains("needs a file");
    let unknown = check(&["old.json", "--engine", "bounded", "--max-length", "2"]);
    unknown.exits(3).complains("old.json was not written");
    assert_eq!(scratch.read("a.emso"), chain(9));
    assert_eq!(scratch.read("old.json"), "old");
}
