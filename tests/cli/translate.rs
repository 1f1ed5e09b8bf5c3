//! `emso translate`.

use crate::automata::paper;
use crate::{Scratch, emso};

#[track_caller]
fn translated(text: &str, format: &str) -> String {
    let run = Scratch::new().emso_with_input(&["translate", "-", "--to", format], text);
    run.exits(0);
    run.stdout
}

fn read(path: &str) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn every_stage_of_the_round_trip_keeps_the_verdict() {
    for (name, verdict) in [
        ("counting/ratio-1-2", "unsat"),
        ("omega/ratio-1-2", "sat"),
        ("counting/catalogue-2-2", "sat"),
        ("counting/catalogue-2-3", "unsat"),
        ("basics/transitivity", "unsat"),
        ("basics/split-pair", "unsat"),
        ("omega/two-infinite-sets", "unsat"),
    ] {
        let original = read(&format!(
            "{}/tests/regressions/{name}.emso",
            env!("CARGO_MANIFEST_DIR")
        ));
        let automaton = translated(&original, "wda");
        for stage in [
            translated(&original, "snf"),
            translated(&automaton, "formula"),
            automaton,
        ] {
            let run = Scratch::new().emso_with_input(&["check", "--json", "-"], stage);
            assert_eq!(run.exits(0).json()["verdict"], verdict, "{name}");
        }
    }
}

#[test]
fn all_values_differ_fits_on_a_slide() {
    let automaton = translated(&read(&paper("all-different.emso")), "wda");
    assert!(automaton.starts_with("# 2 states, 4 transitions, 1 output and 1 constraint\n"));
    assert!(
        automaton.lines().count() < 15 && automaton.ends_with("key a;\n"),
        "{automaton}"
    );
}

#[test]
fn translations_accept_the_words_of_the_original() {
    for name in [
        "constraints.emso",
        "disjunctive.wda",
        "profile.wda",
        "a-star-b-attempt.emso",
    ] {
        let (original, scratch) = (read(&paper(name)), Scratch::new());
        let is_sample = |line: &&str| line.starts_with("accept ") || line.starts_with("reject ");
        let samples: String = original.lines().filter(is_sample).collect();
        for (format, file) in [
            ("snf", "1.emso"),
            ("formula", "2.emso"),
            ("wda", "3.wda"),
            ("da", "4.wda"),
        ] {
            scratch.write(file, translated(&original, format) + &samples);
        }
        scratch.emso(&["test", "."]).exits(0).prints("4 passed");
    }
}

#[test]
fn lemma_1_leaves_no_disjunctive_constraint() {
    let file = paper("disjunctive.wda");
    let plain = "key a;\ndenial a, b;\nkey b;\ninclusion a in c;\ninclusion b in c;\n";
    emso(&["translate", &file, "--to", "wda"])
        .exits(0)
        .prints(plain);
    emso(&["translate", &file, "--to", "wda", "--extended"])
        .exits(0)
        .prints("key {a, b};");
}

#[test]
fn every_kind_of_file_has_a_picture() {
    for name in [
        "all-different.emso",
        "singular-witness.wda",
        "a-star-b.wda",
        "a-star-b-data.wda",
    ] {
        let text = read(&paper(name));
        let svg = translated(&text, "svg");
        assert!(
            roxmltree::Document::parse(&svg)
                .unwrap()
                .root_element()
                .has_tag_name("svg")
        );
        assert!(translated(&text, "dot").starts_with("digraph"));
    }
}

#[test]
fn a_large_automaton_is_refused_with_its_size() {
    let letters: Vec<_> = (0..40).map(|i| format!("a{i}")).collect();
    let each_occurs: String = letters
        .iter()
        .map(|a| format!("exists x. {a}(x);"))
        .collect();
    let text = format!("alphabet {}; {each_occurs}", letters.join(", "));
    let run = emso(&["translate", "--to", "wda", "-e", &text]);
    run.exits(2).complains("too large").complains(" states");
    assert_eq!(run.stdout, "");
}

#[test]
fn what_has_no_translation_is_refused_with_the_reason() {
    for (name, flags, reason) in [
        ("a-before-b.emso", "wda", "Corollary 1"),
        ("a-before-b.wda", "wda", "Theorem 1"),
        ("a-star-b.wda", "wda", "register automaton"),
        ("infinitely-often.emso", "da", "finite words"),
        (
            "infinitely-often.emso",
            "smtlib --max-length 3",
            "--to dimacs",
        ),
        ("far.emso", "dimacs", "--max-length"),
        ("far.emso", "wda --max-length 3", "--max-length goes with"),
        ("far.emso", "svg --extended", "--extended goes with"),
    ] {
        let file = paper(name);
        let arguments = ["translate", &file, "--to"]
            .into_iter()
            .chain(flags.split(' '));
        emso(&Vec::from_iter(arguments)).exits(2).complains(reason);
    }
}
