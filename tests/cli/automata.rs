//! Automaton files in `check`, `eval` and `test`, and `emso swap`.

use serde_json::json;

use crate::{Run, Scratch, emso, formulas};

pub fn paper(name: &str) -> String {
    formulas().join("paper").join(name).display().to_string()
}

fn eval(name: &str, word: &str) -> Run {
    emso(&["eval", &paper(name), "--word", word])
}

#[test]
fn a_model_comes_with_its_run_and_can_be_fed_back() {
    for name in [
        "profile.wda",
        "denial-by-key.wda",
        "non-singular-witness.wda",
    ] {
        let file = paper(name);
        for flags in [&[][..], &["--json"], &["--engine", "counting"]] {
            let run = emso(&[&["check", &file], flags].concat());
            assert!(!run.exits(0).stdout.contains("State"), "{run:?}");
            let arguments = ["eval", &file, "--word-file", "-"];
            Scratch::new()
                .emso_with_input(&arguments, run.stdout)
                .exits(0);
        }
    }
    let answer = emso(&["check", "--json", &paper("profile.wda")]).json();
    assert_eq!(answer["initial"], "between");
    assert_eq!(
        answer["run"],
        json!([{"state": "inside", "output": "a"}, {"state": "between", "output": "a"}])
    );
}

#[test]
fn a_core_points_into_the_automaton() {
    let answer = emso(&["check", "--json", "--core", &paper("empty-by-counting.wda")]).json();
    let core = answer["core"].as_array().unwrap();
    for text in ["key a", "inclusion a in b", "one -> two: a"] {
        assert!(
            core.iter().any(|statement| statement["text"] == text),
            "{answer}"
        );
    }
    assert_eq!(answer["accepts_empty_word"], false);
}

#[test]
fn an_automaton_that_accepts_only_the_empty_word_is_said_to() {
    let file = paper("only-empty-word.wda");
    emso(&["check", &file])
        .exits(0)
        .prints("unsat\nThe automaton accepts only the empty word");
    assert_eq!(
        emso(&["check", "--json", &file]).json()["accepts_empty_word"],
        true
    );
}

#[test]
fn the_stronger_automata_are_decided_and_compared() {
    for file in ["a-before-b.wda", "a-star-b.wda"].map(paper) {
        emso(&["check", &file]).exits(0).prints("transition");
        emso(&["valid", &file]).exits(1);
        emso(&["swap", &file]).exits(2);
    }
    let (automaton, formula) = (paper("a-before-b.wda"), paper("a-before-b.emso"));
    emso(&["equiv", &automaton, &formula]).exits(0);
    let stuck = "automaton register; alphabet a; registers r; states 0, 1, 2;
        initial 0; accepting 2; 0 -> 1: a; 1 -> 2: a ~ r;";
    emso(&["check", "-e", stuck]).exits(0).prints("unsat");
}

#[test]
fn eval_shows_the_run_of_each_kind_of_automaton() {
    eval("denial-by-key.wda", "a:k b:j")
        .exits(0)
        .prints("q -> q")
        .prints("marked_b");
    eval("a-before-b.wda", "a:k b:k")
        .exits(0)
        .prints("class state")
        .prints("waiting");
    eval("singular-witness.wda", "b:0 (a:0)^w")
        .exits(0)
        .prints("after -> after");
    let arguments = [
        "eval",
        "--json",
        &paper("a-star-b.wda"),
        "--word",
        "a:1 b:2 b:1",
    ];
    let run = json!([{"state": "a", "store": "r"}, {"state": "ab"}, {"state": "idle"}]);
    assert_eq!(emso(&arguments).json()["run"], run);
}

#[test]
fn eval_says_why_there_is_no_run() {
    eval("profile.wda", "a:1 a:1 a:2 a:3")
        .exits(1)
        .prints("No run gets past position 3");
    eval("a-before-b-attempt.wda", "a:1")
        .exits(1)
        .prints("No run ends in an accepting state");
    eval("a-before-b.wda", "b:1 a:1")
        .exits(1)
        .prints("the class automaton rejects");
    eval("singular-witness.wda", "(a:0)^w")
        .exits(1)
        .prints("inclusion a in b");
    let arguments = [
        "eval",
        "--json",
        &paper("constraints.wda"),
        "--word",
        "b:1 c:2 c:1",
    ];
    let answer = emso(&arguments).json();
    assert_eq!(answer["statements"][0]["text"], "V(b) ∩ V(c) = ∅");
    assert_eq!(answer["positions"], json!([1, 3]));
}

#[test]
fn a_suite_checks_the_words_of_every_kind_of_automaton() {
    let scratch = Scratch::new();
    let machine = "alphabet a; states q; initial q; accepting q; q -> q: a;\n";
    let register = format!("automaton register; {machine} accept a:1;");
    scratch
        .write("weak.wda", machine)
        .write("register.wda", &register);
    scratch.emso(&["test", "--bless", "."]).exits(0);
    assert!(scratch.read("weak.wda").starts_with("expect sat;"));
    assert!(scratch.read("register.wda").contains("expect sat;"));
    scratch.emso(&["test", "."]).exits(0).prints("2 passed");
    scratch.write("register.wda", register + " reject a:2;");
    scratch
        .emso(&["test", "."])
        .exits(1)
        .prints("1 of 2 words wrong");
}

#[test]
fn an_automaton_is_known_by_its_content_or_its_extension() {
    let text = "alphabet a; states q; initial q; accepting q; q -> q: a; key a;";
    emso(&["check", "-e", text]).exits(0).prints("q -> q");
    let scratch = Scratch::new();
    scratch.write("bare.wda", "alphabet a;");
    scratch
        .emso(&["check", "bare.wda"])
        .exits(2)
        .complains("no `states` statement");
}

#[test]
fn a_swapped_word_is_accepted_but_in_neither_language() {
    for file in ["a-before-b-attempt.wda", "a-star-b-attempt.emso"].map(paper) {
        let run = emso(&["swap", &file]);
        run.exits(1).prints("wrongly accepted");
        let code = |file: &str, report: &str| {
            let arguments = ["eval", file, "--word-file", "-"];
            Scratch::new().emso_with_input(&arguments, report).code
        };
        assert_eq!(code(&file, &run.stdout), 0);
        assert_eq!(code(&file, &emso(&["swap", "--json", &file]).stdout), 0);
        assert_eq!(code(&paper("a-before-b.emso"), &run.stdout), 1);
        assert_eq!(code(&paper("a-star-b.wda"), &run.stdout), 1);
    }
}

#[test]
fn swap_also_finds_a_word_that_is_wrongly_rejected() {
    let text = "alphabet ask, tell; forall x. ask(x) -> tell(x+1);";
    let run = emso(&["swap", "--letters", "ask,tell", "-e", text]);
    run.exits(1)
        .prints("wrongly rejected")
        .prints("word: ask:1 ask:2 tell:1 tell:2");
    emso(&["swap", "-e", text]).exits(2).complains("--letters");
    emso(&["swap", &paper("a-before-b.emso")])
        .exits(2)
        .complains("Corollary 1");
    emso(&["swap", &paper("singular-witness.wda")])
        .exits(2)
        .complains("finite words");
}
