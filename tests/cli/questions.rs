//! `valid`, `implies`, `equiv` and `check --models`.

use serde_json::Value;

use crate::{Scratch, emso};

const KEY: &str = "alphabet a, b; forall x, y. a(x) & a(y) & x ~ y -> x = y;";
const ALL_DIFFERENT: &str = "alphabet a, b; forall x, y. x ~ y -> x = y;";
const EVEN: &str = "alphabet a; sets Odd;
    forall x. (first(x) -> Odd(x)) & (last(x) -> !Odd(x));
    forall x, y. y = x+1 -> (Odd(x) <-> !Odd(y));";
const PAIRS: &str = "alphabet a;
    forall x. exists y. x ~ y & x != y;
    forall x, y. x ~ y -> !far(x,y);";

fn ask(question: &str, first: &str, second: &str) -> Value {
    emso(&[question, "--json", "-e", first, "-e", second]).json()
}

fn letters(answer: &Value) -> String {
    let slots = answer["word"].as_array().unwrap().iter();
    slots.map(|slot| slot["letter"].as_str().unwrap()).collect()
}

#[test]
fn validity_comes_with_a_shortest_counterexample() {
    let run = emso(&["valid", "-e", "forall x. exists y. x ~ y;"]);
    assert_eq!(run.exits(0).stdout, "valid\n");
    emso(&["valid", "-e", KEY])
        .exits(1)
        .prints("not valid\nA shortest counterexample has 2 positions and 1 value")
        .prints("fails at positions 1 and 2");
}

#[test]
fn files_and_texts_keep_their_order() {
    let scratch = Scratch::new();
    scratch.write("key.emso", KEY);
    scratch
        .emso(&["implies", "-e", ALL_DIFFERENT, "key.emso"])
        .exits(0);
    scratch
        .emso(&["implies", "key.emso", "-e", ALL_DIFFERENT])
        .exits(1)
        .prints("It is a model of key.emso, but not of <inline>");
    scratch
        .emso_with_input(&["implies", "-", "key.emso"], ALL_DIFFERENT)
        .exits(0);
}

#[test]
fn a_counterexample_can_be_fed_back() {
    let scratch = Scratch::new();
    scratch.write("f.emso", ALL_DIFFERENT).write("g.emso", KEY);
    let run = scratch.emso(&["equiv", "--json", "f.emso", "g.emso"]);
    let answer = run.exits(1).json();
    assert_eq!(
        (&answer["verdict"], &answer["rejected_by"]),
        (&"fails".into(), &0.into())
    );
    assert_eq!(
        (&answer["shortest"], &answer["statements"][0]["line"]),
        (&true.into(), &1.into())
    );
    scratch.write("word.json", &run.stdout);
    scratch
        .emso(&["eval", "f.emso", "--word-file", "word.json"])
        .exits(1);
    scratch
        .emso(&["eval", "g.emso", "--word-file", "word.json"])
        .exits(0);
}

#[test]
fn an_implication_that_no_bound_shows_is_proved() {
    let one_each = "alphabet a, b;
        forall x, y. x ~ y & (a(x) <-> a(y)) -> x = y;
        forall x. exists y. x ~ y & x != y;
        forall x. first(x) -> a(x);
        forall x, y. y = x+1 -> (a(x) <-> b(y));";
    let ends_in_b = "alphabet a, b; forall x. last(x) -> b(x);";
    assert_eq!(ask("implies", one_each, ends_in_b)["verdict"], "holds");
}

#[test]
fn letters_are_matched_by_name() {
    let reordered = KEY.replace("a, b", "b, a");
    assert_eq!(ask("equiv", KEY, &reordered)["verdict"], "holds");
    let wider = KEY.replace("a, b", "c, a, b");
    assert_eq!(ask("implies", KEY, &wider)["verdict"], "holds");
    emso(&["equiv", "-e", KEY, "-e", &wider])
        .exits(1)
        .prints("not of the first file, whose alphabet has no letter c.");
    let without_alphabet = "forall x, y. x ~ y -> x = y;";
    assert_eq!(
        ask("equiv", ALL_DIFFERENT, without_alphabet)["verdict"],
        "holds"
    );
}

#[test]
fn a_counterexample_survives_every_choice_of_sets() {
    let long = "alphabet a; exists x. exists y. y = x+1;";
    let answer = ask("implies", long, EVEN);
    assert_eq!(
        (letters(&answer).as_str(), &answer["shortest"]),
        ("aaa", &true.into())
    );
    let run = emso(&["implies", "--max-length", "9", "-e", PAIRS, "-e", EVEN]);
    run.exits(3)
        .prints("unknown: negating a file with sets leaves the logic")
        .prints("no counterexample up to length 9");
}

#[test]
fn the_premise_may_supply_the_sets() {
    let renamed = EVEN
        .replace("Odd", "P")
        .replace("(P(x) <-> !P(y))", "!(P(x) <-> P(y))");
    assert_eq!(ask("equiv", EVEN, &renamed)["verdict"], "holds");
    let finite = "words infinite; alphabet a, b; sets P; forall x. P(x) <-> a(x);";
    let infinite = finite.replace("sets", "infinite sets");
    assert_eq!(ask("implies", &infinite, finite)["verdict"], "holds");
    let answer = ask("implies", finite, &infinite);
    assert_eq!(
        (&answer["verdict"], &answer["loop"][0]["letter"]),
        (&"fails".into(), &"b".into())
    );
}

#[test]
fn bad_comparisons_say_what_is_wrong() {
    emso(&["equiv", "-e", KEY])
        .exits(2)
        .complains("takes two files, but got 1");
    emso(&["valid", "-e", KEY, "-e", KEY])
        .exits(2)
        .complains("takes one file");
    emso(&["equiv", "-", "-"])
        .exits(2)
        .complains("standard input");
    let infinite = format!("words infinite; {KEY}");
    emso(&["implies", "-e", KEY, "-e", &infinite])
        .exits(2)
        .complains("`words infinite;` in both");
    assert_eq!(ask("equiv", KEY, "exists x. c(x)")["verdict"], "error");
}

#[test]
fn all_models_are_listed_when_only_counting_bounds_them() {
    let two_classes = "alphabet a, b;
        forall x, y. x ~ y & (a(x) <-> a(y)) -> x = y;
        forall x. exists y. x ~ y & x != y;
        forall x, y. a(x) & a(y) -> x = y;";
    let answer = emso(&["check", "--json", "--models", "9", "-e", two_classes]).json();
    let mut words: Vec<_> = answer["models"]
        .as_array()
        .unwrap()
        .iter()
        .map(letters)
        .collect();
    words.sort();
    assert_eq!(words, ["ab", "ba"]);
    assert_eq!(answer["all_models"], true);
}

#[test]
fn models_differ_in_more_than_their_sets_or_their_loops() {
    let one_class = "sets P; forall x, y. x ~ y;";
    let answer = emso(&["check", "--json", "--models", "3", "-e", one_class]).json();
    let words: Vec<_> = answer["models"]
        .as_array()
        .unwrap()
        .iter()
        .map(letters)
        .collect();
    assert_eq!(words, ["_", "__", "___"]);
    assert_eq!(answer["all_models"], false);
    let infinite = format!("words infinite; {one_class}");
    let run = emso(&[
        "check",
        "--models",
        "2",
        "--max-length",
        "6",
        "-e",
        &infinite,
    ]);
    run.exits(0).prints("found no other model up to length 6");
}
