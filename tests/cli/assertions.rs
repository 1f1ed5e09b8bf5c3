//! `assert`, `scenario` and `lint`.

use emso::{FindingKind, Options, QuestionKind, Source};
use serde_json::{Value, json};

use crate::{Scratch, emso};

const FILES: &str = "alphabet open, read, close;
rule protocol: per id matches /(open read* close)*/;
rule unrelated: !last;
assert closed: always (open -> own eventually close);
assert \"one <id>\": forall x, y. x ~ y;
scenario reopened: some id eventually (close & eventually open);
scenario some id read;
";

fn each(list: &Value, key: &str) -> Value {
    Value::from_iter(
        list.as_array()
            .unwrap()
            .iter()
            .map(|entry| entry[key].clone()),
    )
}

#[test]
fn each_question_has_its_verdict_with_a_word_or_the_rules_it_needs() {
    let answer = emso(&["check", "--json", "--core", "-e", FILES])
        .exits(1)
        .json();
    let questions = &answer["questions"];
    assert_eq!(answer["verdict"], "sat");
    assert_eq!(
        each(questions, "name"),
        json!(["closed", "one <id>", "reopened", null])
    );
    assert_eq!(
        each(questions, "verdict"),
        json!(["holds", "fails", "holds", "fails"])
    );
    assert_eq!(each(&questions[0]["needs"], "name"), json!(["protocol"]));
    assert_eq!(each(&questions[1]["word"], "sets"), json!([[], [], [], []]));
    assert_eq!(
        each(&questions[2]["word"], "letter"),
        json!(["open", "close", "open", "close"])
    );
    emso(&["check", "--core", "-e", FILES])
        .prints("assert closed: holds, by protocol\n")
        .prints("id 1   id 2\n")
        .prints("scenario on line 7: fails, ruled out by protocol\n");
}

#[test]
fn an_assertion_holds_for_every_choice_of_sets() {
    let check = |question: &str| {
        emso(&[
            "check",
            "-e",
            &format!("alphabet a, b; sets P; always (P -> a); {question}"),
        ])
    };
    check("assert always (b -> !P)").exits(0);
    check("assert always !P").exits(1).prints("a{P}:1");
    check("assert exists R. forall x. R(x)")
        .exits(2)
        .complains("cannot quantify over sets");
}

#[test]
fn rules_without_a_model_make_no_assertion_pass() {
    let text = "expect unsat; alphabet a, b; a; b; assert true; scenario true;";
    let answer = emso(&["check", "--json", "-e", text]).exits(1).json();
    assert_eq!(
        each(&answer["questions"], "verdict"),
        json!(["unknown", "fails"])
    );
    Scratch::new()
        .write("f.emso", text)
        .emso(&["test", "f.emso"])
        .exits(1)
        .prints("vacuous");
    // The rules have a model, but none that short.
    let run = emso(&["check", "--max-length", "1", "-e", "!last; assert true;"]);
    run.exits(3).prints("may have no model");
}

#[test]
fn other_commands_and_includes_leave_questions_out() {
    let scratch = Scratch::new();
    scratch.write("f.emso", "alphabet a, b; always a; assert false;");
    scratch
        .emso(&["check", "-e", "include \"f.emso\"; assert !eventually b;"])
        .exits(0);
    scratch.emso(&["eval", "f.emso", "--word", "a:1"]).exits(0);
    scratch
        .emso(&["equiv", "f.emso", "-e", "!eventually b"])
        .exits(0);
}

#[test]
fn each_question_is_a_case_of_a_suite() {
    let scratch = Scratch::new();
    scratch
        .write("a.emso", FILES)
        .write("b.emso", "expect sat; true;");
    let run = scratch.emso(&["test", ".", "--junit", "out.xml"]);
    run.exits(1).prints("4 passed, 2 failed in");
    let report = scratch.read("out.xml");
    let report = roxmltree::Document::parse(&report).unwrap();
    let failed = report
        .descendants()
        .filter(|node| node.has_tag_name("failure"));
    let failed =
        Vec::from_iter(failed.map(|node| node.parent().unwrap().attribute("name").unwrap()));
    assert_eq!(failed.len(), 2);
    assert!(
        failed[0].ends_with("a.emso: assert \"one <id>\""),
        "{failed:?}"
    );
}

#[test]
fn a_certificate_proves_each_answer_and_no_other_question() {
    let (scratch, rules) = (Scratch::new(), "alphabet a, b; per id matches /a b/;");
    scratch.write(
        "f.emso",
        format!("{rules} assert response(a, b); scenario a & next a;"),
    );
    scratch
        .emso(&["check", "f.emso", "--certificate", "c.json"])
        .exits(0);
    let verified = scratch
        .emso(&["verify", "f.emso", "c.json", "--json"])
        .exits(0)
        .json();
    assert_eq!(
        each(&verified["questions"], "verdict"),
        json!(["holds", "holds"])
    );
    for questions in [
        "assert response(b, a); scenario a & next a;",
        "assert response(a, b); scenario b;",
        "assert false;",
    ] {
        scratch.write("g.emso", format!("{rules} {questions}"));
        scratch
            .emso(&["verify", "g.emso", "c.json"])
            .exits(1)
            .prints("rejected");
    }
    scratch
        .emso(&["check", "-e", rules, "--certificate", "rules.json"])
        .exits(0);
    scratch.emso(&["verify", "f.emso", "rules.json"]).exits(3);
}

#[test]
fn lint_proves_each_kind_of_finding_and_reports_nothing_else() {
    let findings = |text: &str, code| {
        let answer = emso(&["lint", "--json", "-e", text]).exits(code).json();
        assert_eq!(answer["undecided"], json!([]));
        [
            each(&answer["findings"], "kind"),
            each(&answer["findings"], "text"),
        ]
    };
    assert_eq!(
        findings(
            "alphabet a, b, c; per id matches /a b/; response(a, b); assert always (c -> b);",
            1
        ),
        [
            json!(["dead_letter", "redundant_rule", "idle_premise"]),
            json!(["c", "response(a, b)", "c"])
        ]
    );
    // `b` occurs, but not at the start, of which the premise speaks.
    assert_eq!(
        findings("alphabet a, b; a & (b -> last);", 1),
        [json!(["idle_premise"]), json!(["b"])]
    );
    assert_eq!(findings("alphabet a, b; a; b;", 1)[0], json!(["no_model"]));
    let clean = "alphabet a, b; sets P; key(a); succession(a, b); always (P <-> a); always (b & next b -> false);";
    assert_eq!(findings(clean, 0)[0], json!([]));
}

#[test]
fn the_library_gives_questions_and_findings_with_their_places() {
    let (source, options) = (Source::text("files", FILES), Options::new());
    let questions = emso::check(&source, &options).unwrap().questions();
    let failed = &questions[1];
    assert_eq!(
        (failed.kind, failed.holds),
        (QuestionKind::Assertion, Some(false))
    );
    assert_eq!(failed.statement.name.as_deref(), Some("one <id>"));
    assert_eq!(
        &FILES[failed.statement.bytes.clone()],
        "assert \"one <id>\": forall x, y. x ~ y"
    );
    assert_eq!(failed.word.as_ref().unwrap().positions().len(), 4);
    let findings = emso::lint(&source, &options).unwrap().findings();
    assert_eq!(
        Vec::from_iter(findings.iter().map(|f| f.kind)),
        [FindingKind::RedundantRule]
    );
    assert_eq!(
        (
            findings[0].place.as_ref().unwrap().line,
            findings[0].needs[0].line
        ),
        (3, 2)
    );
}
