//! `emso test`, and the suites of this repository.

use crate::order::NO_LASSO;
use crate::{Scratch, emso, formulas};

const SAT: &str = "alphabet a, b; some(a) & some(b);\n";
const UNSAT: &str = "alphabet a, b; some(a); never(a);\n";

fn expecting(verdict: &str, text: &str) -> String {
    format!("expect {verdict};\n{text}")
}

fn mixed() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("s/a-broken.emso", "expect sat; exists x. c(x);")
        .write("s/b-good.emso", expecting("sat", SAT))
        .write("s/c-wrong.emso", expecting("unsat", SAT))
        .write("s/d/good.emso", expecting("unsat", UNSAT))
        .write("s/d/macros.emso", "def both(A, B) = some(A) & some(B);")
        .write("s/e-bare.emso", SAT)
        .write("s/notes.txt", "not a formula")
        .write("s/.hidden/ignored.emso", "not a formula");
    scratch
}

fn column(scratch: &Scratch, arguments: &[&str], key: &str) -> Vec<String> {
    let lines = scratch
        .emso(&[&["test", "--json"], arguments].concat())
        .json_lines();
    Vec::from_iter(
        lines
            .iter()
            .map(|line| line[key].as_str().unwrap().replace('\\', "/")),
    )
}

#[test]
fn the_examples_pass() {
    emso(&["test", formulas().to_str().unwrap()])
        .exits(0)
        .prints("library.emso: unsat");
}

#[test]
fn the_regressions_pass() {
    let folder = formulas().with_file_name("tests").join("regressions");
    emso(&["test", "--timeout", "600", folder.to_str().unwrap()])
        .exits(0)
        .prints(" 0 failed");
}

#[test]
fn counting_alone_passes_the_regressions_written_for_it() {
    let root = formulas().with_file_name("tests").join("regressions");
    for folder in ["counting", "traps", "omega", "long"] {
        let folder = root.join(folder).display().to_string();
        emso(&["test", "--engine", "counting", "--timeout", "600", &folder])
            .exits(0)
            .prints(" 0 failed");
    }
}

#[test]
fn the_engine_for_order_alone_passes_its_regressions() {
    let folder = formulas().with_file_name("tests").join("regressions/order");
    emso(&[
        "test",
        "--engine",
        "order",
        "--timeout",
        "600",
        folder.to_str().unwrap(),
    ])
    .exits(0)
    .prints(" 0 failed");
}

#[test]
fn every_file_is_run_and_failures_are_explained() {
    let run = mixed().emso(&["test", "s"]);
    run.exits(2)
        .prints("c-wrong.emso: expected unsat, found sat")
        .prints("word: ")
        .prints("`c` is not declared")
        .prints("e-bare.emso: no `expect` line")
        .prints("2 passed, 2 failed, 1 broken, 1 skipped in ");
    assert!(!run.stdout.contains('\u{1b}'));
}

#[test]
fn json_has_a_line_for_each_file_in_order() {
    let scratch = mixed();
    let statuses = ["error", "passed", "failed", "passed", "skipped", "failed"];
    assert_eq!(
        column(&scratch, &["s", "-j", "4", "s/b-good.emso"], "status"),
        statuses
    );
    let wrong = scratch
        .emso(&["test", "--json", "s/c-wrong.emso"])
        .exits(1)
        .json();
    assert_eq!([&wrong["expect"], &wrong["verdict"]], ["unsat", "sat"]);
    assert_eq!(wrong["word"].as_array().unwrap().len(), 2);
}

#[test]
fn filters_and_shards_select_files() {
    let scratch = mixed();
    let files = |arguments: &[&str]| column(&scratch, arguments, "file");
    assert_eq!(
        files(&["s", "--filter", "good"]),
        ["s/b-good.emso", "s/d/good.emso"]
    );
    assert_eq!(
        files(&["s", "--filter", "good", "--shard", "2/2"]),
        ["s/d/good.emso"]
    );
    let mut shards = ["1/4", "2/4", "3/4", "4/4"]
        .map(|shard| files(&["s", "--shard", shard]))
        .concat();
    shards.sort();
    assert_eq!(shards, files(&["s"]));
    scratch
        .emso(&["test", "s", "--shard", "9/9"])
        .exits(0)
        .prints("0 passed");
    for shard in ["0/2", "3/2", "1/0", "2"] {
        scratch
            .emso(&["test", "s", "--shard", shard])
            .exits(2)
            .complains("I from 1 to N");
    }
}

#[test]
fn testing_nothing_is_an_error() {
    let scratch = mixed();
    scratch.write("empty/notes.txt", "");
    scratch
        .emso(&["test", "empty"])
        .exits(2)
        .complains("found no .emso or .wda file");
    scratch
        .emso(&["test", "s", "--filter", "zebra"])
        .exits(2)
        .complains("matches no path");
    scratch
        .emso(&["test", "s/d/macros.emso"])
        .exits(2)
        .complains("nothing was tested");
    let mistyped = scratch.emso(&["test", "s", "typo", "--filter", "good"]);
    mistyped.exits(2).prints("no such file").prints("2 passed");
}

#[test]
fn unknown_never_passes_and_is_never_blessed() {
    let scratch = Scratch::new();
    scratch
        .write("a.emso", expecting("unsat", NO_LASSO))
        .write("b.emso", NO_LASSO);
    let run = scratch.emso(&["test", ".", "--bless", "--timeout", "0.3"]);
    run.exits(3).prints("0 passed, 0 failed, 2 unknown");
    assert_eq!(scratch.read("b.emso"), NO_LASSO);
}

#[test]
fn listed_words_are_checked() {
    let scratch = Scratch::new();
    let rules = "alphabet a, b; sets P;\nkey(a);\nforall x. P(x) <-> a(x);\n";
    scratch
        .write(
            "good.emso",
            format!("{rules}accept a:1 b:1; reject a:1 a:1; reject a{{}}:1;"),
        )
        .write(
            "bad.emso",
            format!("{rules}accept a:1 b:2 a:1;\nreject a:1;\naccept b:1;"),
        );
    scratch
        .emso(&["test", "good.emso"])
        .exits(0)
        .prints("good.emso: 3 words");
    let run = scratch.emso(&["test", "bad.emso", "--bless"]);
    run.exits(1)
        .prints("2 of 3 words wrong")
        .prints("positions 1 and 3")
        .prints("key(a);")
        .prints("Every statement holds with these sets");
    assert!(!scratch.read("bad.emso").contains("expect"));
}

#[test]
fn bless_adds_missing_lines_and_changes_nothing_else() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let scratch = mixed();
    scratch.write("s/windows.emso", utf16("\u{feff}# é\r\n∃x ⊥"));
    scratch
        .emso(&["test", "s", "--bless"])
        .exits(2)
        .prints("1 failed, 1 broken, 2 blessed");
    assert_eq!(scratch.read("s/e-bare.emso"), expecting("sat", SAT));
    assert_eq!(scratch.read("s/c-wrong.emso"), expecting("unsat", SAT));
    assert!(!scratch.read("s/d/macros.emso").contains("expect"));
    let blessed = std::fs::read(scratch.path("s/windows.emso")).unwrap();
    assert_eq!(blessed, utf16("\u{feff}# é\r\nexpect unsat;\r\n∃x ⊥"));
    scratch
        .emso(&["test", "s/windows.emso", "s/e-bare.emso"])
        .exits(0);
}

#[test]
fn junit_is_well_formed_whatever_the_files_contain() {
    let scratch = mixed();
    scratch.write("s/r&d's.emso", "expect sat; ]]> <b> \u{1} \u{ffff}");
    scratch.emso(&["test", "s", "--junit", "out.xml"]).exits(2);
    let xml = scratch.read("out.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let totals = ["tests", "failures", "errors", "skipped"];
    let totals = totals.map(|name| document.root_element().attribute(name).unwrap());
    assert_eq!(totals, ["7", "2", "2", "1"]);
    let last = document
        .descendants()
        .rfind(|node| node.has_tag_name("testcase"))
        .unwrap();
    assert!(last.attribute("name").unwrap().ends_with("r&d's.emso"));
    assert!(
        last.first_child()
            .unwrap()
            .text()
            .unwrap()
            .contains("]]> <b>")
    );

    let swallowed = scratch.emso(&["test", "--junit", "s/e-bare.emso", "s/b-good.emso"]);
    swallowed.exits(2).complains("would overwrite");
    assert_eq!(scratch.read("s/e-bare.emso"), SAT);
}
