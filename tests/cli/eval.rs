//! `emso eval`.

use serde_json::json;

use crate::check::PROTOCOL;
use crate::{Run, Scratch, emso};

const KEY: &str = "\
alphabet open, close;
forall x. open(x) -> exists y. x < y & x ~ y & close(y);
forall x, y. open(x) & open(y) & x ~ y -> x = y;
";

const EVEN_LENGTH: &str = "\
alphabet a;
sets Odd;
forall x. first(x) -> Odd(x);
forall x, y. y = x+1 -> (Odd(x) <-> !Odd(y));
forall x. last(x) -> !Odd(x);
";

fn eval(file: &str, word: &str) -> Run {
    emso(&["eval", "-e", file, "--word", word])
}

#[test]
fn a_model_is_exit_code_0() {
    eval(KEY, "open:k open:j close:j close:k")
        .exits(0)
        .prints("model\n");
}

#[test]
fn a_failure_names_the_statement_and_the_positions() {
    let word = "open:k7 close:other open:k7 close:k7";
    let run = eval(KEY, word);
    run.exits(1).prints("not a model\n");
    run.prints("positions 1 and 3").prints("x ~ y -> x = y");
    run.prints("3  open       k7\n");
    let answer = emso(&["eval", "--json", "-e", KEY, "--word", word]).json();
    assert_eq!(answer["verdict"], "not a model");
    assert_eq!(answer["statements"][0]["line"], 3);
    assert_eq!(answer["positions"], json!([1, 3]));
}

#[test]
fn a_log_is_blamed_by_its_rows() {
    let scratch = Scratch::new();
    let log = "Sessions\nletter;data\nopen;1\n\nclose;1\nopen;\"two words\"\n";
    scratch.write("log.csv", log).write("key.emso", KEY);
    let arguments = ["eval", "key.emso", "--word-file", "log.csv"];
    let run = scratch.emso(&arguments);
    run.exits(1).prints("position 3").prints("two words");
    let answer = scratch.emso(&[&arguments[..], &["--json"]].concat()).json();
    assert_eq!(answer["rows"], json!([6]));
}

#[test]
fn sets_are_searched_for_unless_given() {
    eval(EVEN_LENGTH, "a:x a:y").exits(0).prints("x  Odd\n");
    eval(EVEN_LENGTH, "a:1 a:1 a:1")
        .exits(1)
        .prints("No choice of sets");
    eval(EVEN_LENGTH, "a{Odd}:1 a:1").exits(0);
    eval(EVEN_LENGTH, "a:1 a{Odd}:1")
        .exits(1)
        .prints("position 1");
}

#[test]
fn a_lasso_is_blamed_in_any_round() {
    let file = format!("words infinite;\n{KEY}");
    eval(&file, "(open:0+1i close:0+1i)^w").exits(0);
    let run = eval(&file, "open:1000000 (open:0+1i close:0+1i)^w");
    run.exits(1).prints("positions 1 and 2000002");
}

#[test]
fn an_infinite_set_must_meet_the_loop() {
    let file = "words infinite; alphabet a; infinite sets Often; true;";
    eval(file, "a{Often}:0 (a:0)^w").exits(1).prints("Often");
}

#[test]
fn a_word_that_does_not_fit_the_file_is_bad_input() {
    eval(KEY, "(open:0)^w").exits(2).complains("words infinite");
    eval("words infinite; alphabet a; true;", "a:0")
        .exits(2)
        .complains("^w");
    eval(KEY, "opne:0").exits(2).complains("opne");
    eval(KEY, "").exits(2);
    emso(&["eval", "-", "--word-file", "-"])
        .exits(2)
        .complains("standard input");
    let answer = emso(&["eval", "--json", "-e", KEY, "--word", "a:0"]).json();
    assert_eq!(answer["verdict"], "error");
}

#[test]
fn a_file_given_as_the_word_points_to_the_other_flag() {
    let scratch = Scratch::new();
    scratch.write("log.csv", "letter,data\nopen,1\n");
    let run = scratch.emso(&["eval", "-e", KEY, "--word", "log.csv"]);
    run.exits(2).complains("--word-file");
}

#[test]
fn found_sets_keep_the_values_of_an_unrolled_lasso() {
    let file = "words infinite; alphabet a, b; sets P; forall x. P(x) <-> !P(x+1);";
    let run = eval(file, "b:k (a:-3+2i)^w");
    run.exits(0).prints("-3+4i  -3, 1, 5, 9, …").prints("-1+4i");
}

#[test]
fn what_check_prints_can_be_fed_back() {
    let lasso = "words infinite; alphabet a, b; forall x. a(x) <-> b(x+1);
        forall x, y. x ~ y & a(x) -> x = y;";
    for file in [PROTOCOL, lasso] {
        for form in ["--json", "--full", "--color=always"] {
            let printed = emso(&["check", form, "-e", file]).stdout;
            let arguments = ["eval", "-e", file, "--word-file", "-"];
            Scratch::new().emso_with_input(&arguments, printed).exits(0);
        }
    }
}

#[test]
fn a_long_log_is_checked_to_its_end() {
    let session = |id| format!("open,s{id}\nclose,s{id}\n");
    let log = String::from("letter,data\n") + &String::from_iter((0..50_000).map(session));
    let scratch = Scratch::new();
    scratch.write("log.csv", log + &session(7));
    let run = scratch.emso(&["eval", "-e", KEY, "--word-file", "log.csv"]);
    run.exits(1).prints("positions 15 and 100001");
}
